"""One point of the search, and the `Model` that it stands for."""

from typing import Any, NamedTuple

import numpy as np

from objspace.model.autoregression import leading_counts
from objspace.model.history import Predictor
from objspace.model.terms.cycle import Period
from objspace.model.terms.memory import Memory
from objspace.model.terms.trend import USUAL_DEGREES
from objspace.series.time.timeline import Timeline

SHORTEST_SEARCHED = 12
FEW_COMPONENTS = 10  # over all the predictors; the default is then kept, as the plainer model


class Shape(NamedTuple):
    """One season."""

    period: Period
    harmonics: int | None


class Level(NamedTuple):
    """The terms that do not depend on the values. `breaks`, `kinks` and `outliers` are positions."""

    trend: int = 0
    breaks: tuple[int, ...] = ()
    seasons: tuple[Shape, ...] = ()
    kinks: tuple[int, ...] = ()
    outliers: tuple[int, ...] = ()

    def having(self, other: "Level") -> "Level":
        """With the other's breaks, kinks and outliers too."""
        names = ("breaks", "kinks", "outliers")
        places: dict[str, Any] = {name: tuple(sorted({*getattr(self, name), *getattr(other, name)})) for name in names}
        return self._replace(**places)


class Past(NamedTuple):
    lags: tuple[int, ...] = ()
    memory: bool = False
    components: int = 0

    @property
    def predictors(self) -> list[Predictor]:
        return [Predictor(lag, lag) for lag in self.lags] + Memory(()).predictors * self.memory


class Description(NamedTuple):
    level: Level = Level()
    past: Past = Past()
    volatility: bool = False

    @property
    def kind(self) -> frozenset[str]:
        """The names of its terms."""
        terms = self.level._asdict() | {"order": self.past.lags, "memory": self.past.memory}
        return frozenset(name for name, value in (terms | {"volatility": self.volatility}).items() if value)

    def arguments(self, timeline: Timeline, dimension: int) -> dict[str, Any]:
        """Those of `Model` that are not at their defaults, in their plainest form."""
        (trend, breaks, seasons, kinks, outliers), (lags, memory, components) = self.level, self.past
        usual = leading_counts(timeline.n, dimension, self.past.predictors, None)
        is_usual = usual.sum() <= FEW_COMPONENTS and (usual >= components).all()
        arguments = {
            "trend": True if trend == USUAL_DEGREES else trend or None,
            **season_arguments(seasons, timeline),
            "breaks": _as_read(breaks, timeline) or None,
            "kinks": _as_read(kinks, timeline) or None,
            "outliers": _as_read(outliers, timeline) or None,
            "order": (len(lags) if lags[-1] == len(lags) else list(lags)) if lags else None,
            "memory": memory or None,
            "components": None if is_usual or (usual == components).all() else components,
            "volatility": self.volatility or None,
        }
        return {name: value for name, value in arguments.items() if value is not None}


def season_arguments(seasons: tuple[Shape, ...], timeline: Timeline) -> dict[str, Any]:
    """A whole number alone would not count the steps that are missing."""
    periods, harmonics = [each.period for each in seasons], [each.harmonics for each in seasons]
    has_gaps = timeline.slots is not None and timeline.slots[-1] >= timeline.n
    is_alone = len(seasons) == 1 and not (has_gaps and isinstance(periods[0], int) and harmonics == [None])
    return {
        "period": periods[0] if is_alone else periods or None,
        "harmonics": harmonics if len(set(harmonics)) > 1 else next(iter(harmonics), None),
    }


def _as_read(breaks: tuple[int, ...], timeline: Timeline) -> list[Any]:
    """So that `Model` finds these positions again, where it would take a number for something else."""
    if timeline.is_numbered and np.all(np.diff(timeline.labels) > 0):
        return list(timeline.labels[list(breaks)].tolist())
    if timeline.is_numbered and timeline.labels.is_unique:
        return list(map(str, timeline.labels[list(breaks)].tolist()))
    has_years = timeline.dates is not None and np.isin(breaks, 1970 + timeline.dates.months // 12).any()
    return list(breaks) if timeline.rows is None and not has_years else list(map(timeline.text, breaks))
