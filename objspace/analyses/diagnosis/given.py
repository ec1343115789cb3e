"""The terms that the user already knows of, which every description keeps."""

from typing import Any, Self

import attrs

from objspace.model.design import Design
from objspace.model.fitting import design_of
from objspace.model.model import Model
from objspace.model.search.description import Description, Shape, season_arguments
from objspace.model.search.scores import changes_of
from objspace.model.search.search import terms_with_columns
from objspace.model.terms.base import Term
from objspace.model.terms.lags import Lags
from objspace.model.terms.season import paired
from objspace.series.time.timeline import Timeline


@attrs.frozen(eq=False)
class Given:
    model: Model
    design: Design

    @classmethod
    def of(cls, model: Any, timeline: Timeline) -> Self:
        """Breaks are searched for anyway."""
        if model is not None and not isinstance(model, Model):
            raise TypeError(f"given must be an objspace.Model, not {model!r:.60}")
        model = Model() if model is None else attrs.evolve(model, breaks=None) if model.breaks == "auto" else model
        return cls(model, design_of(model, timeline))

    @property
    def terms(self) -> list[Term]:
        """Those that the search fits beside its own."""
        return terms_with_columns(self.design)

    def arguments(self, found: Description, dimension: int) -> dict[str, Any]:
        """Those of a `Model` with both, but for the covariates."""
        model, timeline = self.model, self.design.timeline
        lags = {*found.past.lags, *(lag for term in self.design.having(Lags) for lag in term.lags)}
        past = found.past._replace(lags=tuple(sorted(lags)))
        both = Description(found.level.having(changes_of(self.design)), past, found.volatility or model.volatility)
        kept = {name: getattr(model, name) for name in ("trend", "memory")}
        arguments = both.arguments(timeline, dimension) | {name: value for name, value in kept.items() if value}
        if model.period is not None:
            seasons = {each.period: each for each in found.level.seasons}
            seasons |= {period: Shape(period, harmonics) for period, harmonics in paired(model.period, model.harmonics)}
            own = {"period": model.period, "harmonics": model.harmonics}
            arguments |= season_arguments(tuple(seasons.values()), timeline) if found.level.seasons else own
        if model.components is not None:
            arguments["components"] = model.components
        return {
            name: list(each) if isinstance(each, tuple) else each
            for name, each in arguments.items()
            if each is not None
        }
