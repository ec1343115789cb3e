"""Series -> validated objects -> distances: the first half of every analysis."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.errors import muted, warn
from objspace.runtime.blas import serial_blas
from objspace.runtime.memory import require_memory
from objspace.runtime.parallel import Workers
from objspace.series.containers import container_of
from objspace.series.containers.base import Container
from objspace.series.conversion import Series, as_series
from objspace.series.time.timeline import Timeline
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.cache import DistanceCache
from objspace.space.matrix.sources import ask, checked_rows, source_of
from objspace.space.matrix.whole import whole_matrix
from objspace.space.measuring import validated
from objspace.space.measuring.checks import warnings_about
from objspace.space.measuring.landmarks import Landmarks, ToLandmarks, distances_among
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

SHORTEN = (
    "Memory grows with the square of the length. test and adcv need no such matrix with landmarks=256 "
    "(--landmarks 256). Or test a shorter period, aggregate to a coarser time step, or use a larger machine."
)
COPIES = 3  # of the series, at the peak of validating it


def distances(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    *,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> Floats:
    """The matrix of distances between the observations.

    Parameters
    ----------
    series, space, workers, progress
        As for `objspace.test`.

    Returns
    -------
    numpy.ndarray
        Of shape (n, n). The space "precomputed" takes it back.

    Examples
    --------
    >>> import objspace
    >>> objspace.distances([[0, 0], [3, 4]]).tolist()
    [[0.0, 5.0], [5.0, 0.0]]
    """
    return sample_of(as_series(series, reorder=False), resolve(space)).matrix(Workers(workers, progress))


@attrs.frozen(eq=False, slots=False)
class Sample:
    """A series, and the objects that its space has validated, in time order. A `cache` keeps their distances."""

    series: Series
    space: ConfiguredSpace
    objects: Any
    warnings: tuple[str, ...] = ()  # those that the data gave
    landmarks: Landmarks | None = None
    cache: DistanceCache | None = attrs.field(default=None, kw_only=True)
    n: int = attrs.field()  # a series that is read in chunks has only its first `objects` here

    @n.default
    def _count(self) -> int:
        return len(self.objects)

    @property
    def timeline(self) -> Timeline:
        """The series' own, unless its space has read another number of objects from it."""
        return self.series.timeline if self.series.timeline.n == self.n else Timeline(self.n)

    @property
    def given(self) -> Any:
        """What `validate` made the objects of."""
        as_it_came = _can_be_reordered(self.objects, self.series.timeline)
        return (self.series.source if as_it_came else self.series.container).given

    def as_given(self) -> tuple[Any, Any]:
        """The objects in the order of `given`, and that."""
        rows = self.timeline.rows
        if rows is None or not _can_be_reordered(self.objects, self.series.timeline):
            return self.objects, self.given
        return container_of(self.objects).take(np.argsort(rows)), self.given

    def ordered_by(self, timeline: Timeline) -> "Sample":
        """The same observations, which had no times of their own, at those of this timeline."""
        series = Series(self.series.source, timeline)
        if timeline.rows is None:
            return attrs.evolve(self, series=series)
        return Sample(series, self.space, _reordered(self.objects, series, self.space))

    @property
    def negative_type(self) -> str:
        return self.space.negative_type_of(self.objects)

    @cached_property
    def embedding(self) -> Floats | None:
        """The rows of the space's `embed`, which is given all the objects, since it may depend on which it sees."""
        with self.timeline.naming(), serial_blas():
            rows = ask(self.space, "embed", self.objects)
            return None if rows is None else checked_rows(self.space, "embed", rows, self.n)

    def in_parts(self, rows: Ints | None = None) -> tuple[Container, ConfiguredSpace]:
        """The objects, or those at some `rows`, and a space that can measure any part of them."""
        if self.embedding is not None:
            return validated.of_rows(self.embedding if rows is None else self.embedding[rows], self.space.power)
        objects, space = validated.of_objects(self.objects, self.space)
        if rows is None:
            return objects, attrs.evolve(space, cache=self.cache)
        cache = self.cache and attrs.evolve(self.cache, positions=rows)
        return container_of(objects.take(rows)), attrs.evolve(space, cache=cache)

    def matrix(self, workers: Workers) -> Floats:
        """A new distance matrix."""
        if self.cache is not None and self.cache.matrix is not None:
            return self.cache.matrix.copy()
        with self.timeline.naming():
            if self.embedding is not None:
                return whole_matrix(source_of(validated.euclidean(self.space), self.embedding), workers)
            matrix = whole_matrix(source_of(self.space, self.objects), workers)
        if self.cache is not None:
            self.cache.matrix = matrix.copy()
        return matrix

    def fill_cache(self, workers: Workers) -> None:
        """For an analysis that will come to every pair, a few at a time."""
        if self.cache is not None and self.embedding is None:
            self.matrix(workers)

    def distances(self, workers: Workers, rows: Ints | None = None) -> Floats | ToLandmarks:
        """A new matrix, or else the distances to its landmarks: of all the objects, or of those at some `rows`."""
        if self.landmarks is not None:
            return ToLandmarks.of(*self.in_parts(rows), self.landmarks, workers)
        return self.matrix(workers) if rows is None else distances_among(*self.in_parts(), rows, workers)


def sample_of(
    series: Series,
    space: ConfiguredSpace,
    reserve: Callable[[int], int] = lambda n: 0,
    landmarks: Landmarks | None = None,
) -> Sample:
    """Validate a series, and refuse it if its distances cannot fit in memory.

    `reserve(n)` gives the number of floats that the caller will need beside the matrix, and may refuse n.
    """
    container = series.source
    # Validation can be slow too. A condensed matrix is longer than its series, and has its own message.
    if container.n and space.reads != "distances":
        if landmarks is None:
            admit(container.n, container.n**2)
        if not container.in_memory:
            advice = "With landmarks and no model, most spaces read it in chunks. Or test a shorter period."
            require_memory(COPIES * container.n * container.size, f"Loading all {container.n:,} observations", advice)
    series = series.loaded()
    objects = _in_time_order(series, space)
    n = len(objects)
    if landmarks is None:
        admit(n, (2 if hasattr(space.base, "pairwise") else 1) * n**2, reserve(n))
    else:
        admit_with_landmarks(n, reserve(n))
    warnings = warnings_about(series, space)
    for warning in warnings:
        warn(warning)
    return Sample(series, space, objects, tuple(warnings), landmarks)


def _in_time_order(series: Series, space: ConfiguredSpace) -> Any:
    """The space gets the rows as they were given, since it may have an option with something for each of them."""
    with series.timeline.naming(by_row=True):
        objects = space.validate(series.source.given)
    return _reordered(objects, series, space)


def _reordered(objects: Any, series: Series, space: ConfiguredSpace) -> Any:
    timeline = series.timeline
    if timeline.rows is None:
        return objects
    if _can_be_reordered(objects, timeline):
        return container_of(objects).take(timeline.rows)
    with muted(), timeline.naming():
        return space.validate(series.container.given)


def _can_be_reordered(objects: Any, timeline: Timeline) -> bool:
    return isinstance(objects, list | tuple | np.ndarray) and len(objects) == timeline.n


def admit_with_landmarks(n: int, floats: int) -> None:
    advice = (
        "Ask for fewer landmarks, lags, resamples or workers. Permutation and models keep some numbers for each "
        "observation, and the limit law keeps none."
    )
    require_memory(floats, f"This job on {n:,} observations", advice)


def admit(n: int, matrices: int, rest: int = 0) -> None:
    """Refuse a job that needs this many floats for its matrices, and this many for the rest of its work."""
    job = f"This job on {n:,} observations"
    require_memory(matrices, job, SHORTEN)
    require_memory(
        matrices + rest, job, f"Its distances alone would fit: ask for fewer resamples, lags or workers. {SHORTEN}"
    )
