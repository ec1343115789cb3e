"""A series in its space. Every analysis starts here, and gets objects, coordinates or residuals on demand."""

import time
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, Self

import attrs

from objspace._utils.text import sentence
from objspace.analyses.shared.chunked import measured_in_chunks
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.tested import ModelResiduals, Residuals, Tested
from objspace.engine.nulls.refit import Refit
from objspace.engine.xi import Xi
from objspace.errors import blaming, warned
from objspace.model import ties
from objspace.model.fitting import Fit, design_of, fit_design, with_found_breaks
from objspace.model.model import Model
from objspace.model.own import PROTOCOL, TIED, OwnFit, OwnRefitter
from objspace.model.record import FittedModel
from objspace.model.scaling import coordinates_by_landmarks
from objspace.runtime.memory import has_room
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.cache import DistanceCache
from objspace.space.measuring.coordinates import Coordinates, coordinates_of
from objspace.space.measuring.distances import Sample, admit_with_landmarks, sample_of
from objspace.space.measuring.landmarks import Landmarks

QUICK_FIT = 0.002  # seconds; starting other processes would take longer than a thousand such fits
SCALING_LANDMARKS = 256
ALWAYS_CACHED = 1000  # observations; beyond that, a bundled space's distances are quicker to compute than to keep
LOADED = "The series was not read in chunks, because {} needs all of it at once."


def checked_model(model: Any) -> Any:
    """Whatever was passed as `model=`, or None for the plain test."""
    if model is None or (isinstance(model, Model) and model == Model()):
        return None
    if isinstance(model, type):
        raise TypeError(f"model is the class {model.__name__}; pass an instance of it")
    if not isinstance(model, Model) and not hasattr(model, "fit"):
        raise TypeError(f"model must be an objspace.Model, or your own, whose {PROTOCOL}; not {model!r:.60}")
    return model


@attrs.frozen(eq=False, slots=False)  # with slots, a warning from a cached property would point into attrs
class PreparedSeries:
    """`reserve(n)` is the number of floats that the analysis needs beside the distances, and may refuse n.

    An analysis that `revisits` pairs has their distances kept. One that measures only part of a long series gives
    the `longest_whole` that it takes without landmarks, and a longer one has landmarks for its coordinates alone.
    """

    series: Series
    space: ConfiguredSpace
    seed: int
    workers: Workers
    reserve: Callable[[int], int]
    landmark_count: int | None = None
    revisits: bool = False
    longest_whole: int | None = None

    @classmethod
    def for_plan(cls, series: Series, space: ConfiguredSpace, plan: Plan, seed: int, workers: Workers) -> Self:
        return cls(series, space, seed, workers, partial(plan.floats_needed, threads=workers.threads), plan.landmarks)

    def measured(self, model: Any, plan: Plan) -> tuple[Tested, Xi]:
        """What is `tested`, with the plan's terms. With landmarks, the series is read in chunks if it can be."""
        if self.landmarks is None:
            return self.tested(model).measured(plan)
        with self.series.timeline.naming():
            if model is None and not self._is_better_whole():
                found = measured_in_chunks(self.series, self.space, self.landmarks, plan, self.workers)
                if found is not None:
                    return found
            tested = self.tested(model)
            if not self.series.container.in_memory:
                note = LOADED.format(self.space.title if model is None else "the model")
                tested = attrs.evolve(tested, notes=(*tested.notes, note))
            return tested.measured(plan)

    def tested(self, model: Any) -> Tested:
        """The observations, or the residuals of a `checked_model`."""
        if model is None:
            return Tested(sample=self.sample, n=self.sample.n, distances=partial(self.sample.distances, self.workers))
        if not isinstance(model, Model):
            return self._own_residuals(model)
        fit = self.fit(model)
        warned(fit.warnings)
        return ModelResiduals.of(self.sample, fit)

    def fit(self, model: Model) -> Fit:
        design = design_of(model, self.sample.timeline)  # first, since it refuses a model without any work
        n, dimension = self.coordinates.values.shape
        if self.landmarks is not None:
            columns = design.count + (len(design.history.predictors) + 2) * dimension
            admit_with_landmarks(n, (1 + self.workers.threads) * (self.reserve(n) + 3 * n * columns))
        design = with_found_breaks(model, design, self.coordinates)
        return fit_design(model, design, self.coordinates, self.landmarks)

    @cached_property
    def coordinates(self) -> Coordinates:
        if (landmarks := self._scaling_landmarks(self.sample.n)) is None:
            return coordinates_of(self.sample, self.workers)
        return coordinates_by_landmarks(self.sample, landmarks, self.workers)

    @cached_property
    def sample(self) -> Sample:
        return self._sample_of(self.series)

    @property
    def landmarks(self) -> Landmarks | None:
        return None if self.landmark_count is None else Landmarks(self.landmark_count, self.seed)

    def _scaling_landmarks(self, n: int) -> Landmarks | None:
        is_long = self.longest_whole is not None and n > self.longest_whole
        return self.landmarks or (Landmarks(SCALING_LANDMARKS, self.seed) if is_long else None)

    def _sample_of(self, series: Series) -> Sample:
        sample = sample_of(series, self.space, self.reserve, self._scaling_landmarks(series.timeline.n))
        cache = DistanceCache() if self._keeps_distances(sample.n) else None
        return attrs.evolve(sample, landmarks=self.landmarks, cache=cache)

    def _keeps_distances(self, n: int) -> bool:
        if self.space.is_bundled:
            return self.revisits and n <= ALWAYS_CACHED
        return (self.revisits or self.landmarks is not None) and has_room(2 * n**2)

    def _is_better_whole(self) -> bool:
        """Each chunk measures the landmarks again, which a distance that is asked for pair by pair should be spared."""
        source = self.series.source
        return self.space.is_pair_by_pair and source.in_memory and self._keeps_distances(source.n)

    def _own_residuals(self, model: Any) -> Residuals:
        series, workers = self.series, self.workers
        if self.space.reads == "distances":
            raise ValueError("your own model needs the objects themselves; with a distance matrix, use objspace.Model")
        started = time.perf_counter()
        fit = OwnFit.of(model, series)
        notes = warned([*map(sentence, series.timeline.warnings), *fit.warnings(series)]) + series.timeline.notes
        quick = time.perf_counter() - started < QUICK_FIT and workers.count is None and workers.share_memory
        with blaming("the model's residuals"):
            sample = self._sample_of(fit.residuals)
        refitter = OwnRefitter(fit, self.space, self.landmarks)
        if size := fit.jitter_size(series):
            jittered = refitter.with_jitter(sample, size)
            notes += [ties.NOTE.format(size)] if jittered else warned([TIED])
            refitter = jittered or refitter
        return Residuals(
            sample=sample,
            n=sample.n,
            distances=partial(refitter.distances, sample, workers),
            model=FittedModel(description=type(model).__name__, exact=False),
            notes=tuple(notes),
            own_null=Refit(refitter=refitter, foreign=True, serial=quick or not workers.can_send(refitter)),
            values=lambda: fit.residuals.source.given,
        )
