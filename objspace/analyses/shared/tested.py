"""What a test is of: the observations of a series, or the residuals of a model."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from objspace._utils.strict_json import plain
from objspace._utils.text import sentence
from objspace._utils.types import Floats, Ints, Marks
from objspace.analyses.shared.parts import Parts, residuals_of, trace_of_fit
from objspace.analyses.shared.plan import Plan
from objspace.engine.centred.base import Centred
from objspace.engine.nulls.base import Null
from objspace.engine.nulls.refit import ResidualPermutation
from objspace.engine.xi import Distances, FeatureValues, Xi
from objspace.errors import NegativeTypeWarning, warned
from objspace.model.fitting import Fit
from objspace.model.record import FittedModel
from objspace.model.scaling import coordinates_for_features
from objspace.plot.of_objects import Shown
from objspace.plot.tracing import trace_of_projection
from objspace.results.trace import Trace
from objspace.runtime.parallel import Workers
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.features import Features
from objspace.space.measuring.landmarks import ToLandmarks
from objspace.space.measuring.projection import Projection

WEAKER_TYPES = {
    "negative": "is of negative type but not of strong negative type (the option power=0.5 makes it strong)",
    "no": "is not of negative type, let alone of strong negative type",
    "unknown": "is not known to be of strong negative type",
}
MAPPED = "The test sees only what the function keeps of each object, and misses any dependence in the rest."
SMALLEST_SHARE = 0.5
MOST_FAILED = 0.5
EQUIDISTANT = (
    "The distances are constant once they are centred, so no order differs from another, and p = 1. "
    "The observations may be all equally far apart, or all equal but one, or dwarfed by one outlier."
)


@attrs.frozen(eq=False, kw_only=True)
class Tested:
    """The observations themselves. Each call of `distances` gives new ones, between n of them.

    `features` are there if they were asked for, with their `labels`.
    """

    name: ClassVar[str] = "series"
    if_constant: ClassVar[str] = "the series is constant"

    sample: Sample
    n: int
    distances: Callable[[], Distances]
    features: FeatureValues | None = None
    labels: Sequence[Any] = ()
    model: FittedModel | None = None
    notes: tuple[str, ...] = ()
    trace: Trace | None = None

    @property
    def rows(self) -> Ints:
        """The positions in the sample that have something to test."""
        return np.arange(self.sample.n)

    @property
    def negative_type(self) -> str:
        return self.sample.negative_type

    def null(self, plan: Plan) -> Null:
        return plan.null_for(self.n)

    def having(self, features: Features, unranked: Marks | None = None) -> Self:
        return attrs.evolve(self, features=FeatureValues(features.values, unranked), labels=features.labels)

    def coordinates(self, count: int, workers: Workers) -> Floats:
        """So many leading ones, in any unit."""
        return coordinates_for_features(self.sample, workers).leading(count)

    def part(self, kept: Ints, workers: Workers) -> "Tested":
        """The same with only some of the n. The residuals of a user's own model are then taken for observations."""
        features = None if self.features is None else self.features._replace(values=self.features.values[kept])
        distances = partial(self.sample.distances, workers, kept)
        return Tested(sample=self.sample, n=len(kept), distances=distances, features=features, trace=self.trace)

    def measured(self, plan: Plan) -> tuple[Self, Xi]:
        """The same with its picture, and the plan's terms."""
        distances, kind, max_lag = self.distances(), plan.terms_for(self.n), plan.max_lag_for(self.n)
        if isinstance(distances, np.ndarray):  # the terms overwrite it
            projection = Projection.of_matrix(distances, self.sample.objects)
            terms = kind.of(distances, max_lag, self.features)
        else:
            assert isinstance(distances, ToLandmarks)
            terms, projection = kind.of(distances, max_lag, self.features), distances.seen.projection
        return attrs.evolve(self, trace=self.trace or trace_of_projection(self.sample, projection, self.name)), terms

    def after_draws(self, count: int) -> Self:
        """The same with what its null has to report of so many draws."""
        return self

    def data_notes(self) -> list[str]:
        return list(dict.fromkeys([*map(sentence, self.sample.warnings), *self.notes, *self.sample.timeline.notes]))

    def caveats(self, centred: Centred, *, uses_uncentred: bool = False) -> list[str]:
        """The notes on the data and the model, with warnings of the serious ones."""
        notes = self.data_notes()
        if centred.constant:
            notes += warned([sentence(f"{self.if_constant}, so there is nothing to test, and p = 1")])
        elif centred.variance == 0 and not uses_uncentred:
            notes += warned([EQUIDISTANT])
        elif centred.share < SMALLEST_SHARE:
            note = (
                f"The landmarks keep only {centred.share:.0%} of the variation. The test keeps its level, but misses "
                "dependence that lies in the rest. More landmarks keep more."
            )
            notes += warned([note])
        if self.sample.space.sees_only_part and self.negative_type in ("negative", "strong"):
            notes.append(MAPPED)
        elif weaker := WEAKER_TYPES.get(self.negative_type):
            note = f"Space {self.sample.space.name!r} {weaker}. The test keeps its level, but can miss dependence."
            notes += warned([note], NegativeTypeWarning)
        return notes

    def record(self, centred: Centred) -> dict[str, Any]:
        """The fields of a result that say what was measured."""
        fields = {
            "n": self.n,
            "model": self.model,
            "trace": self.trace,
            "shown": Shown.of(self.sample),
            "space": self.sample.space.name,
            "options": plain(self.sample.space.options),
            "negative_type": self.sample.negative_type,
        }
        if self.sample.landmarks is None:
            return fields
        positions = self.sample.landmarks.positions(self.n)[0].tolist()
        return fields | {"landmarks": len(positions), "landmark_positions": positions, "landmark_share": centred.share}


@attrs.frozen(eq=False, kw_only=True)
class Residuals(Tested):
    """Those of any model, which brings its own null. The `sample` is of the residuals, if it is the user's own."""

    name = "residuals"
    if_constant = "the model leaves nothing but a constant"

    model: FittedModel
    own_null: ResidualPermutation
    values: Callable[[], Any]

    def null(self, plan: Plan) -> Null:
        return self.own_null

    def after_draws(self, count: int) -> Self:
        if not (failures := self.own_null.failures):
            return self
        failed = f"{len(failures):,} of {count:,} refits of the model failed, the first with {failures[0]}"
        if len(failures) > MOST_FAILED * count:
            raise ValueError(f"{failed}. Too few are left for a p-value")
        notes = warned([f"{failed}. The p-value comes from the others, and is biased if they differ from these."])
        return attrs.evolve(self, model=attrs.evolve(self.model, failed=len(failures)), notes=(*self.notes, *notes))

    def record(self, centred: Centred) -> dict[str, Any]:
        return super().record(centred) | {"residuals": self.values()}


@attrs.frozen(eq=False, kw_only=True)
class ModelResiduals(Residuals):
    """Those of an `objspace.Model`, in coordinates of the series' `sample`."""

    fit: Fit

    @classmethod
    def of(cls, sample: Sample, fit: Fit) -> Self:
        return cls(
            sample=sample,
            n=fit.n_checked,
            distances=fit.distances,
            features=fit.features(),
            model=fit.record,
            notes=(*fit.notes, *fit.warnings),
            trace=trace_of_fit(sample, fit),
            own_null=fit.null(),
            values=partial(residuals_of, sample, fit),
            fit=fit,
        )

    @property
    def rows(self) -> Ints:
        return self.fit.rows

    @property
    def negative_type(self) -> str:
        return "strong"  # the distance between coordinates is Euclidean

    def coordinates(self, count: int, workers: Workers) -> Floats:
        return self.fit.refitter.residuals[:, :count]

    def part(self, kept: Ints, workers: Workers) -> Tested:
        return self.of(self.sample, self.fit.checking(kept))

    def record(self, centred: Centred) -> dict[str, Any]:
        return super().record(centred) | {"parts": Parts(self.sample, self.fit)}
