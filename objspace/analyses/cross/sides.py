"""One of the two series, without its own trend, seasons and memory."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

import attrs
import numpy as np
from scipy.special import chdtri

from objspace._utils.strict_json import plain
from objspace._utils.types import Floats, Ints
from objspace.analyses.cross import standstill
from objspace.analyses.cross.result import OneSeries
from objspace.analyses.diagnosis.words import drifts, in_plain_words
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.analyses.shared.tested import ModelResiduals, Tested
from objspace.engine.landmarks.features import feature_count
from objspace.engine.views.transforms import Transforms
from objspace.engine.xi import Distances
from objspace.errors import InvalidSeriesError, blaming, warned
from objspace.model.columns import left_by, orthonormal
from objspace.model.fitting import Fit
from objspace.model.model import Model
from objspace.model.search.search import Search
from objspace.model.terms.base import UnfitModelError
from objspace.plot.tracing import trace_of_sample
from objspace.runtime.parallel import Workers
from objspace.series.time.timeline import Timeline
from objspace.space.measuring.landmarks import ToLandmarks, distances_among

AUTO = "auto"
BY_CHANCE = 0.01
SMALLEST_SIZE = 0.02  # of the mean one


@attrs.frozen(eq=False)
class Side:
    """What is left of a series at these `positions` of its `timeline`. `words` say what was taken out."""

    name: str
    tested: Tested
    timeline: Timeline
    positions: Ints
    words: str = ""
    fit: Fit | None = None
    sizes: Floats | None = None

    @classmethod
    def of(cls, name: str, prepared: PreparedSeries, model: Any) -> Self:
        if model is not None and not isinstance(model, Model | str):  # the user's own, which may use up a start
            tested, timeline = prepared.tested(model), prepared.series.timeline
            positions = np.arange(timeline.n - tested.n, timeline.n)
            return cls(name, tested, timeline, positions, f"what {type(model).__name__} fits")
        sample = prepared.sample
        if (fit := None if model is None else _fit(prepared, model)) is None:
            return cls(name, prepared.tested(None), sample.timeline, np.arange(sample.n))
        warned(fit.warnings)
        tested, sizes = ModelResiduals.of(sample, attrs.evolve(fit, notes=[])), _steady_sizes(fit)
        words = in_plain_words(fit) + "; and the slow changes in its spread" * (sizes is not None)
        return cls(name, tested, sample.timeline, fit.rows, words, fit, sizes)

    def views(self, positions: Ints, workers: Workers) -> Transforms:
        with naming(self.name), self.tested.sample.timeline.naming():
            views = Transforms.of(self._distances(positions, workers))
            if not views.distance.variance:
                what = "the model leaves nothing that varies" if self.words else "the series is constant, or nearly so"
                raise InvalidSeriesError(f"{what} over the common times, so nothing can move with it")
        return views

    def standstills(self, positions: Ints) -> list[range]:
        sample = self.tested.sample
        return standstill.standstills(sample, positions - (self.timeline.n - sample.n))

    def record(self, workers: Workers) -> OneSeries:
        tested, space = self.tested, self.tested.sample.space
        trace = tested.trace or trace_of_sample(tested.sample, workers)
        return OneSeries(self.name, space.name, plain(space.options), self.timeline.n, self.words, tested.model, trace)

    def _distances(self, positions: Ints, workers: Workers) -> Distances:
        rows, sample = np.searchsorted(self.positions, positions), self.tested.sample
        if self.fit is not None:
            residuals = self.fit.estimation.residuals if self.sizes is None else _evened(self.fit, self.sizes)
            return attrs.evolve(self.fit.refitter.measure, checked=rows)(residuals)
        if len(rows) == sample.n:
            return sample.distances(workers)
        if sample.landmarks is None:
            return distances_among(*sample.in_parts(), rows, workers)
        return ToLandmarks.of(*sample.in_parts(rows), sample.landmarks, workers)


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


def floats_needed(landmarks: int | None, common: int | None, n: int) -> int:
    """For the views of both series, which have only their `common` times, if those are known."""
    n = common or n
    return 7 * n**2 if landmarks is None else 8 * n * feature_count(landmarks)


def _fit(prepared: PreparedSeries, model: Model | str) -> Fit | None:
    """Volatility stays in what a search leaves, or shared bursts would be lost."""
    if isinstance(model, Model):
        return _fitted(prepared, model)
    values, timeline = prepared.coordinates.values, prepared.sample.timeline
    if not values.any():
        return None
    for description in Search.of(values, timeline).with_changes(prepared.features.values, searching=True).ranked():
        terms = description._replace(volatility=False).arguments(timeline, values.shape[1])
        if not terms:
            return None
        with suppress(UnfitModelError):  # it explodes, or its lags leave too few rows
            return _fitted(prepared, Model(**terms))
    return None


def _fitted(prepared: PreparedSeries, model: Model) -> Fit:
    fit = prepared.fit(model)
    if (measure := fit.refitter.measure).jitter is not None:
        measure = attrs.evolve(measure, jitter=np.random.default_rng(prepared.seed).permutation(measure.jitter))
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
