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
from objspace.engine.views.scores import floats_for_scores
from objspace.engine.xi import Xi
from objspace.errors import blaming, warned
from objspace.model import ties
from objspace.model.fitting import Fit, design_of, fit_design, with_found_breaks
from objspace.model.model import Model
from objspace.model.own import PROTOCOL, TIED, OwnFit, OwnRefitter
from objspace.model.record import FittedModel
from objspace.model.scaling import SCALING_LANDMARKS, coordinates_by_landmarks, coordinates_for_features
from objspace.runtime.memory import has_room, require_memory
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.cache import DistanceCache
from objspace.space.measuring.coordinates import Coordinates, coordinates_of, warnings_about_jumps
from objspace.space.measuring.distances import Sample, admit_with_landmarks, sample_of
from objspace.space.measuring.features import Features
from objspace.space.measuring.landmarks import Landmarks

QUICK_FIT = 0.002  # seconds; starting other processes would take longer than a thousand such fits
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
    validated: Sample | None = None

    @classmethod
    def for_plan(cls, series: Series, space: ConfiguredSpace, plan: Plan, seed: int, workers: Workers) -> Self:
        reserve = partial(plan.floats_needed, threads=workers.threads)
        return cls(
            series, space, seed, workers, reserve, plan.landmarks, revisits=plan.uses_features and not space.is_bundled
        )

    def measured(self, model: Any, plan: Plan) -> tuple[Tested, Xi]:
        """What is `tested`, with the plan's terms. With landmarks, the series is read in chunks if it can be."""
        if self.landmarks is None:
            return self.tested(model, with_features=plan.uses_features).measured(plan)
        with self.series.timeline.naming():
            if model is None and not plan.uses_features and not self._is_better_whole():
                found = measured_in_chunks(self.series, self.space, self.landmarks, plan, self.workers)
                if found is not None:
                    return found
            tested = self.tested(model, with_features=plan.uses_features)
            if not self.series.container.in_memory:
                needs_all = f"the {plan.statistic} statistic" if plan.uses_features else self.space.title
                note = LOADED.format(needs_all if model is None else "the model")
                tested = attrs.evolve(tested, notes=(*tested.notes, note))
            return tested.measured(plan)

    def tested(self, model: Any, *, with_features: bool = False) -> Tested:
        """The observations, or the residuals of a `checked_model`."""
        if model is not None and not isinstance(model, Model):
            return self._own_residuals(model, with_features)
        features = self._features_of(self.sample) if with_features else None
        if model is None:
            tested = Tested(sample=self.sample, n=self.sample.n, distances=partial(self.sample.distances, self.workers))
            return tested if features is None else tested.having(features)
        fit = self.fit(model)
        warned(fit.warnings)
        if features is None:
            return ModelResiduals.of(self.sample, fit)
        return attrs.evolve(ModelResiduals.of(self.sample, fit.with_features(features.values)), labels=features.labels)

    def fit(self, model: Model) -> Fit:
        design = design_of(model, self.sample.timeline)  # first, since it refuses a model without any work
        n, dimension = self.coordinates.values.shape
        if self.landmarks is not None:
            columns = design.count + (len(design.history.predictors) + 2) * dimension
            admit_with_landmarks(n, (1 + self.workers.threads) * (self.reserve(n) + 3 * n * columns))
        if model.breaks == "auto":
            design = with_found_breaks(design, self.coordinates, self.features.values)
        fit = fit_design(model, design, self.coordinates, self.landmarks)
        return attrs.evolve(fit, warnings=[*fit.warnings, *warnings_about_jumps(self.sample, self.coordinates)])

    @cached_property
    def coordinates(self) -> Coordinates:
        if (landmarks := self._scaling_landmarks(self.sample.n)) is None:
            return coordinates_of(self.sample, self.workers)
        return coordinates_by_landmarks(self.sample, landmarks, self.workers)

    @cached_property
    def features(self) -> Features:
        return Features.of(self.sample, lambda: self.coordinates)

    @cached_property
    def sample(self) -> Sample:
        return self.validated or self._sample_of(self.series)

    def of_part(self, part: Sample) -> Self:
        """One part of each object, to be analysed in the same way."""
        validated = attrs.evolve(part, landmarks=self.landmarks)
        return attrs.evolve(self, series=part.series, space=part.space, validated=validated)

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

    def _features_of(self, sample: Sample) -> Features:
        features = Features.of(sample, partial(coordinates_for_features, sample, self.workers))
        count = len(features.labels)
        require_memory(
            self.reserve(sample.n) + floats_for_scores(sample.n, count, self.workers.threads),
            f"This job on {sample.n:,} observations of {count:,} features",
            "Give fewer columns or a shorter period, or test with the omnibus statistic, which needs no features.",
        )
        return features

    def _keeps_distances(self, n: int) -> bool:
        if self.space.is_bundled:
            return self.revisits and n <= ALWAYS_CACHED
        return (self.revisits or self.landmarks is not None) and has_room(2 * n**2)

    def _is_better_whole(self) -> bool:
        """Each chunk measures the landmarks again, which a distance that is asked for pair by pair should be spared."""
        source = self.series.source
        return self.space.is_pair_by_pair and source.in_memory and self._keeps_distances(source.n)

    def _own_residuals(self, model: Any, with_features: bool) -> Residuals:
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
        features = self._features_of(sample) if with_features else None
        refitter = refitter if features is None else refitter.with_features(features, series)
        if size := fit.jitter_size(series):
            jittered = refitter.with_jitter(sample, size)
            notes += [ties.NOTE.format(size)] if jittered else warned([TIED])
            refitter = jittered or refitter
        residuals = Residuals(
            sample=sample,
            n=sample.n,
            distances=partial(refitter.distances, sample, workers),
            model=FittedModel(description=type(model).__name__, exact=False),
            notes=tuple(notes),
            own_null=Refit(refitter=refitter, foreign=True, serial=quick or not workers.can_send(refitter)),
            values=lambda: fit.residuals.source.given,
        )
        return residuals if features is None else residuals.having(features, refitter.unranked)
