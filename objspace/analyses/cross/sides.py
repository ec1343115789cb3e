"""One of the two series, without its own trend, seasons and memory."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Self

import attrs
import numpy as np
from scipy.special import chdtri

from objspace._utils.strict_json import plain
from objspace._utils.types import Floats, Ints
from objspace.analyses.cross.result import OneSeries
from objspace.analyses.diagnosis.words import drifts, in_plain_words
from objspace.analyses.shared.subject import Subject, fitted_subject, plain_subject, subject_of
from objspace.analyses.shared.tracing import trace_of_sample
from objspace.engine.landmarks.features import feature_count
from objspace.engine.views.transforms import Transforms
from objspace.engine.xi import Distances
from objspace.errors import InvalidSeriesError, blaming, warned
from objspace.model.columns import left_by, orthonormal
from objspace.model.fitting import Fit, design_of, fit_design, with_found_breaks
from objspace.model.model import Model
from objspace.model.scaling import coordinates_by_landmarks
from objspace.model.search.search import Search
from objspace.model.terms.base import UnfitModelError
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.series.conversion import Series
from objspace.series.time.timeline import Timeline
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring import validated
from objspace.space.measuring.coordinates import Coordinates, coordinates_of
from objspace.space.measuring.distances import Sample, sample_of
from objspace.space.measuring.landmarks import Landmarks, ToLandmarks, distances_among

AUTO = "auto"
BY_CHANCE = 0.01
SMALLEST_SIZE = 0.02  # of the mean one


@attrs.frozen(eq=False)
class Side:
    """What is left of a series at these `positions` of its `timeline`. `words` say what was taken out."""

    name: str
    subject: Subject
    timeline: Timeline
    positions: Ints
    words: str = ""
    fit: Fit | None = None
    sizes: Floats | None = None

    @classmethod
    def of(
        cls,
        name: str,
        series: Series,
        space: ConfiguredSpace,
        model: Any,
        count: int | None,
        seed: int,
        workers: Workers,
    ) -> Self:
        """With `count` landmarks."""
        landmarks = None if count is None else Landmarks(count, seed)
        reserve = partial(_floats_needed, landmarks)
        if model is not None and not isinstance(model, Model | str):  # the user's own, which may use up a start
            subject, n = subject_of(series, space, model, reserve, seed, workers, landmarks), series.timeline.n
            return cls(name, subject, series.timeline, np.arange(n - subject.n, n), f"what {type(model).__name__} fits")
        sample = sample_of(series, space, reserve, landmarks)
        if (fit := None if model is None else _fit(sample, model, seed, workers)) is None:
            return cls(name, plain_subject(sample, workers), sample.timeline, np.arange(sample.n))
        warned(fit.warnings)
        subject, sizes = fitted_subject(sample, attrs.evolve(fit, notes=[])), _steady_sizes(fit)
        words = in_plain_words(fit) + "; and the slow changes in its spread" * (sizes is not None)
        return cls(name, subject, sample.timeline, fit.rows, words, fit, sizes)

    def views(self, positions: Ints, workers: Workers) -> Transforms:
        with naming(self.name), self.subject.sample.timeline.naming():
            views = Transforms.of(self._distances(positions, workers))
            if not views.distance.variance:
                what = "the model leaves nothing that varies" if self.words else "the series is constant, or nearly so"
                raise InvalidSeriesError(f"{what} over the common times, so nothing can move with it")
        return views

    def record(self, workers: Workers) -> OneSeries:
        subject, space = self.subject, self.subject.sample.space
        trace = subject.trace or trace_of_sample(subject.sample, workers)
        return OneSeries(self.name, space.name, plain(space.options), self.timeline.n, self.words, subject.model, trace)

    def _distances(self, positions: Ints, workers: Workers) -> Distances:
        rows, sample = np.searchsorted(self.positions, positions), self.subject.sample
        if self.fit is not None:
            residuals = self.fit.estimation.residuals if self.sizes is None else _evened(self.fit, self.sizes)
            return attrs.evolve(self.fit.refitter.measure, checked=rows)(residuals)
        if len(rows) == sample.n:
            return sample.distances(workers)
        objects, space = validated.of_objects(sample.objects, sample.space)
        if sample.landmarks is None:
            return distances_among(objects, space, rows, workers)
        return ToLandmarks.of(container_of(objects.take(rows)), space, sample.landmarks, workers)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Say which of the two series an error is in."""
    try:
        with blaming(name):
            yield
    except InvalidSeriesError:
        raise  # it keeps its class and position
    except ValueError as error:
        raise ValueError(f"for {name}, {error}") from error


def _floats_needed(landmarks: Landmarks | None, n: int) -> int:
    """For the views of both series."""
    return 7 * n**2 if landmarks is None else 8 * n * feature_count(landmarks.count)


def _fit(sample: Sample, model: Model | str, seed: int, workers: Workers) -> Fit | None:
    """Volatility stays in what a search leaves, or shared bursts would be lost."""
    coordinates = (coordinates_of if sample.landmarks is None else coordinates_by_landmarks)(sample, workers)
    if isinstance(model, Model):
        return _fitted(model, sample, coordinates, seed)
    if not coordinates.values.any():
        return None
    for description in Search.of(coordinates.values, sample.timeline).ranked():
        terms = description._replace(volatility=False).arguments(sample.timeline, coordinates.values.shape[1])
        if not terms:
            return None
        with suppress(UnfitModelError):  # it explodes, or its lags leave too few rows
            return _fitted(Model(**terms), sample, coordinates, seed)
    return None


def _fitted(model: Model, sample: Sample, coordinates: Coordinates, seed: int) -> Fit:
    design = with_found_breaks(model, design_of(model, sample.timeline), coordinates, seed)
    fit = fit_design(model, design, coordinates, sample.landmarks)
    if (measure := fit.refitter.measure).jitter is not None:
        measure = attrs.evolve(measure, jitter=np.random.default_rng(seed).permutation(measure.jitter))
    return attrs.evolve(fit, refitter=attrs.evolve(fit.refitter, measure=measure))


def _steady_sizes(fit: Fit) -> Floats | None:
    """The errors' sizes by the same trend, breaks and seasons, if they vary so: by a gamma regression on a log scale.

    Otherwise two series that both grow, or that are both calm in summer, would seem to share their bursts.
    """
    lengths, line = np.linalg.norm(fit.estimation.residuals, axis=1), fit.design.timeline.axis()[fit.rows]
    basis = orthonormal(fit.design.basis[fit.rows], *[line, line**2] * drifts(fit))
    if basis.shape[1] == 1 or not lengths.any():
        return None
    lengths, logs = lengths / lengths.mean(), np.zeros(len(lengths))
    for _ in range(10):
        step = basis @ (basis.T @ (lengths / np.exp(logs) - 1))
        logs = np.maximum(logs + step / max(1, np.abs(step).max()), np.log(SMALLEST_SIZE))
    ratios = lengths / np.exp(logs)
    gain = 2 * (lengths - ratios - logs).sum() / max(float(ratios.var()), 1e-6)
    return np.exp(logs) if gain > chdtri(basis.shape[1] - 1, BY_CHANCE) else None


def _evened(fit: Fit, sizes: Floats) -> Floats:
    """The level is fitted again with these weights, or its own error would stand out wherever the errors are small."""
    basis = orthonormal(fit.design.basis[fit.rows] / sizes[:, None])
    return left_by(basis, fit.estimation.residuals / sizes[:, None])
