"""Sources of distances between validated objects. Each gives any block of the matrix, with its values checked."""

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any, ClassVar, Protocol

import attrs
import numpy as np

from objspace import kit
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.runtime.blas import serial_blas
from objspace.runtime.locks import Lock
from objspace.series.containers import joined
from objspace.space.builtin.precomputed import check_distances
from objspace.space.matrix.cache import DistanceCache
from objspace.space.matrix.euclidean import Points
from objspace.space.protocol import missing_library

SPOT_CHECKS = 8
ROUNDING = 1e-4  # of the largest distance; single precision leaves so much of 1 - cosine between near vectors
APPROXIMATE = 0.02  # the share by which a solver's two directions may differ


class Space(Protocol):
    """What a source needs of a `ConfiguredSpace`."""

    @property
    def base(self) -> Any: ...
    @property
    def title(self) -> str: ...
    @property
    def power(self) -> float: ...
    @property
    def one_at_a_time(self) -> Lock: ...
    @property
    def cache(self) -> DistanceCache | None: ...


def source_of(space: Space, objects: Any, places: Ints | None = None, *, whole: bool = True) -> "Source":
    """The first path that the space answers: `embed`, `cross`, `pairwise`, or else `distance`.

    `places` are the objects' positions in the series, if they are only part of it. Unless the `whole` matrix is
    wanted, `pairwise` is given a few objects at a time.
    """
    n = len(objects)
    places = np.arange(n) if places is None else places
    if space.cache is not None and space.cache.matrix is not None:
        return Cached(space, places, space.cache.matrix, space.cache.in_series(places))
    with serial_blas(), placed(places):
        if (rows := ask(space, "embed", objects)) is not None:
            return Embedded(space, places, Points.of(checked_rows(space, "embed", rows, n)))
        if hasattr(space.base, "cross") and ask(space, "cross", objects[:1], objects[-1:]) is not None:
            return Crossed(space, places, objects)
        if not whole and hasattr(space.base, "pairwise") and isinstance(objects, list | tuple | np.ndarray):
            return Grouped(space, places, objects)
        if whole and (matrix := ask(space, "pairwise", objects)) is not None:
            return Stored.of(space, matrix, places)
    return Pairs(space, places, objects)


@contextmanager
def placed(places: Ints) -> Iterator[None]:
    """Turn a position among some objects, in an `InvalidSeriesError`, into the position in the series."""
    try:
        yield
    except InvalidSeriesError as error:
        if error.position is not None and error.position < len(places):
            error.position = int(places[error.position])
        raise


@attrs.frozen(eq=False)
class Source(ABC):
    cheap: ClassVar[bool] = True  # too cheap to be worth sending to another process
    threaded: ClassVar[bool] = True
    band_height: ClassVar[int] = 16  # rows of a block that is cut to a band; the more, the more distances are wasted

    space: Space
    places: Ints  # each object's position in the series, by which messages name it

    @property
    def n(self) -> int:
        return len(self.places)

    @property
    def block_size(self) -> int:
        return 256

    @abstractmethod
    def unchecked(self, rows: slice, columns: slice) -> Floats:
        """A new array of the base space's distances. The two slices are equal, or the rows come first."""

    def block(self, rows: slice, columns: slice) -> Floats:
        """The same, checked and raised to the space's power."""
        values = self.unchecked(rows, columns)
        lowest, highest = values.min(), values.max()
        if -ROUNDING * highest <= lowest < 0 and highest < np.inf:  # as 1 - cosine can be
            np.maximum(values, 0, out=values)
        elif not (lowest >= 0 and highest < np.inf):
            bad = ~((values >= 0) & (values < np.inf))
            i, j = np.argwhere(bad)[0]
            pair = [self.places[rows.start + i], self.places[columns.start + j]]
            blamed, other = pair[::-1] if bad[:, j].sum() > bad[i].sum() else pair
            value = "NaN" if np.isnan(values[i, j]) else f"{values[i, j]:g}"
            raise InvalidSeriesError(
                f"{self.space.title} gives {value} as its distance to observation {other}; "
                "a distance is finite and not negative",
                blamed,
            )
        if self.space.power != 1:
            values **= self.space.power
        return values

    def band(self, rows: slice, lags: range) -> Floats:
        """The distances from these rows to the objects so much later, one lag a row. Past the end they are 0."""
        band, height = np.zeros((len(lags), rows.stop - rows.start)), self.band_height
        for start in range(rows.start, min(rows.stop, self.n - lags[0]), height):
            stop = min(start + height, rows.stop)
            block = self.block(slice(start, stop), slice(start + lags[0], min(stop + lags[-1], self.n)))
            for place, row in enumerate(block):
                own = row[place : place + len(lags)]
                band[: len(own), start - rows.start + place] = own
        return band

    def check_symmetry(self, matrix: Floats) -> None:  # noqa: B027  only a source that can fail overrides it
        """Only one triangle was computed. If d(a, b) != d(b, a), it would hold the time order itself."""


@attrs.frozen(eq=False)
class Embedded(Source):
    """Euclidean distances between the rows that the space's `embed` gave."""

    points: Points

    def unchecked(self, rows: slice, columns: slice) -> Floats:
        return self.points.between(rows, columns)

    def band(self, rows: slice, lags: range) -> Floats:
        band = self.points.band(rows, lags)
        if not band.max() < np.inf:
            return super().band(rows, lags)  # which names the pair
        return band if self.space.power == 1 else band**self.space.power


@attrs.frozen(eq=False)
class Stored(Source):
    """The matrix that the space's `pairwise` gave, which was checked whole."""

    matrix: Floats

    @classmethod
    def of(cls, space: Space, given: Any, places: Ints) -> "Stored":
        with blaming(space, "pairwise"):
            matrix = np.asarray(given, dtype=np.float64).reshape(len(places), len(places))
        try:
            check_distances(kit.as_array(matrix))
        except InvalidSeriesError as error:
            raise InvalidSeriesError(f"in pairwise of {space.title}, {error.cause}", error.position) from None
        return cls(space, places, matrix)

    def unchecked(self, rows: slice, columns: slice) -> Floats:
        block = np.maximum(self.matrix[rows, columns], 0)
        return _mirrored(block) if rows == columns else block


@attrs.frozen(eq=False)
class Cached(Source):
    """The objects at these `positions` of a matrix that has been checked, and raised to the power."""

    matrix: Floats
    positions: Ints

    def unchecked(self, rows: slice, columns: slice) -> Floats:
        return self.matrix[np.ix_(self.positions[rows], self.positions[columns])]

    def block(self, rows: slice, columns: slice) -> Floats:
        return self.unchecked(rows, columns)


@attrs.frozen(eq=False)
class Pairs(Source):
    """The space's `distance`, pair by pair."""

    cheap = False
    threaded: ClassVar[bool] = False  # nothing says that it is safe, and the GIL would serialise it anyway
    band_height: ClassVar[int] = 1

    objects: Any

    @property
    def block_size(self) -> int:
        """Enough blocks to share out. `cross` computes both halves of those on the diagonal, so they stay small."""
        return int(np.clip(math.ceil(self.n / (8 if self.n < 500 else 16)), 4, 256))

    def unchecked(self, rows: slice, columns: slice) -> Floats:
        block = np.zeros((rows.stop - rows.start, columns.stop - columns.start))
        distance = self.one if self.space.cache is None else partial(self._once, self.space.cache)
        with self.space.one_at_a_time:  # a cluster's worker can have several threads
            for i in range(rows.start, rows.stop):
                for j in range(max(i + 1, columns.start), columns.stop):
                    block[i - rows.start, j - columns.start] = distance(i, j)
        return _mirrored(block) if rows == columns else block

    def _once(self, cache: DistanceCache, i: int, j: int) -> float:
        first, last = self._positions[i], self._positions[j]
        pair = (first, last) if first < last else (last, first)
        if pair not in cache.pairs:
            cache.pairs[pair] = self.one(i, j)
        return cache.pairs[pair]

    @cached_property
    def _positions(self) -> list[int]:
        assert self.space.cache is not None
        return list(self.space.cache.in_series(self.places).tolist())

    def one(self, i: int, j: int) -> float:
        try:
            distance = self.space.base.distance(self.objects[i], self.objects[j])
            if isinstance(distance, np.ndarray):
                distance = distance.item()
            if isinstance(distance, np.complexfloating):
                raise TypeError(f"{distance} is complex")
            return float(distance)
        except Exception:
            blamed, other = (j, i) if self._fails_alone(j) and not self._fails_alone(i) else (i, j)
            with blaming(self.space, f"its distance to observation {self.places[other]}", self.places[blamed]):
                raise

    def _fails_alone(self, i: int) -> bool:
        with suppress(Exception):
            self.space.base.distance(self.objects[i], self.objects[i])
            return False
        return True

    def check_symmetry(self, matrix: Floats) -> None:
        spots = np.unique(np.linspace(0, self.n - 1, SPOT_CHECKS).astype(int)).tolist()
        largest = matrix.max() ** (1 / self.space.power)
        for i in spots:
            # The farthest object, and a typical one, since a bounded distance is symmetric at its bound.
            for j in np.argsort(matrix[i])[[-1, self.n // 2]].tolist():
                first, last = sorted((i, j))
                there, back = matrix[i, j] ** (1 / self.space.power), self.one(last, first)
                if i != j and not abs(there - back) <= 1e-4 * largest + APPROXIMATE * there:
                    cause = f"its distance to observation {self.places[last]} is {there:.6g}, and back it is {back:.6g}"
                    raise InvalidSeriesError(f"{self.space.title} is not symmetric: {cause}", self.places[first])
            self._check_self_distance(i, matrix[i].max() ** (1 / self.space.power), largest)

    def _check_self_distance(self, i: int, farthest: float, largest: float) -> None:
        own = self.one(i, i)
        # A constant series under a noisy distance has nothing larger than its own noise.
        if not abs(own) <= 1e-2 * largest and not np.allclose([own, farthest], largest, atol=0):
            cause = f"{self.space.title} gives {own:.6g}, not zero, as its distance to itself"
            raise InvalidSeriesError(cause, self.places[i])


@attrs.frozen(eq=False)
class Crossed(Pairs):
    """The space's `cross`. A block that it declines goes pair by pair."""

    threaded = True
    band_height = 16

    def unchecked(self, rows: slice, columns: slice) -> Floats:
        block = self._cross(rows, columns)
        if block is None:
            return Pairs(self.space, self.places, self.objects).unchecked(rows, columns)
        return _mirrored(block) if rows == columns else block

    def one(self, i: int, j: int) -> float:
        block = self._cross(slice(i, i + 1), slice(j, j + 1))
        return super().one(i, j) if block is None else float(block[0, 0])

    def _cross(self, rows: slice, columns: slice) -> Floats | None:
        first = self.objects[rows]
        second = first if rows == columns else self.objects[columns]
        with blaming(self.space, "cross"):
            given = self.space.base.cross(first, second)
            return None if given is None else np.array(given, dtype=np.float64).reshape(len(first), len(second))

    def _check_self_distance(self, i: int, farthest: float, largest: float) -> None:
        """The diagonal of `cross` is never used, so a regularised distance may leave it above zero."""


@attrs.frozen(eq=False)
class Grouped(Crossed):
    """The space's `pairwise`, on just the objects of one block."""

    def _cross(self, rows: slice, columns: slice) -> Floats | None:
        count, objects = rows.stop - rows.start, joined(self.objects[rows], self.objects[columns])
        with self.space.one_at_a_time, blaming(self.space, "pairwise"):
            given = self.space.base.pairwise(objects)
            return None if given is None else np.array(given, np.float64).reshape(len(objects), -1)[:count, count:]


def _mirrored(block: Floats) -> Floats:
    upper = np.triu(block, 1)
    return upper + upper.T


def checked_rows(space: Space, member: str, given: Any, n: int) -> Floats:
    """One row of finite numbers for each object."""
    with blaming(space, member):
        rows = np.asarray(given, dtype=np.float64)
    if rows.shape[:1] != (n,):
        raise InvalidSeriesError(f"{member} of {space.title} gave shape {rows.shape} for {n} objects")
    kit.refuse(~np.isfinite(rows), f"{member} of {space.title} gave NaN or an infinite value")
    return rows.reshape(n, -1)


def ask(space: Space, member: str, *arguments: Any) -> Any:
    """The answer of an optional member, or None if the space lacks it or declines."""
    if not hasattr(space.base, member):
        return None
    with blaming(space, member):
        return getattr(space.base, member)(*arguments)


def offers(space: Space, member: str, count: int) -> bool:
    """Whether it has this member for so many arguments. An older space may use the name for something of its own."""
    try:
        inspect.signature(getattr(space.base, member, None)).bind_partial(*[None] * count)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    return True


@contextmanager
def blaming(space: Space, step: str, position: int | None = None) -> Iterator[None]:
    """Name the space, and so the plugin, in whatever its own code raises."""
    try:
        yield
    except (InvalidSeriesError, MemoryError, Warning):
        raise
    except ImportError as error:
        raise missing_library(space.title, error) from error
    except Exception as error:
        cause = f"{space.title} failed in {step}: {type(error).__name__}: {error}"
        raise InvalidSeriesError(cause, position) from error
