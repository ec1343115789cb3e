"""Numbers, vectors and arrays."""

import copy
import datetime
import enum
from collections.abc import Callable, Collection, Sequence
from functools import reduce
from typing import Any, Self

import attrs
import numpy as np
import scipy

from objspace import kit
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, NotANumberError
from objspace.space.builtin import sparse

SPACES_OF = {"Rotation": "rotation:chordal", "FData": "functional:l2"}  # by their class
LABELS_AND_TIMES = (str, bytes, enum.Enum, datetime.date, datetime.time, datetime.timedelta, np.generic)


class Vectors:
    """What the spaces of vectors share."""

    used_for = "Numbers, vectors and arrays, such as returns or sensor readings; also sparse rows"

    def __init__(self, standardize: bool = False) -> None:
        if not isinstance(standardize, bool):
            raise ValueError(f"standardize must be True or False, not {standardize!r}")
        self.standardize = standardize
        self._moments: _Moments | None = None  # those of the whole series, where it comes in chunks

    @property
    def has_units(self) -> bool:
        """Whether the columns' units matter, and `standardize` would mend that."""
        return not self.standardize

    def validate(self, series: Any) -> Any:
        """Numbers, vectors or arrays of one shape, each flattened to a row. Sparse rows stay sparse."""
        if sparse.holds_sparse(series):
            matrix = sparse.sparse_matrix(series)[0]
            if self.standardize:  # centring would change no difference
                matrix.data /= sparse.column_spreads(matrix)
            return sparse.rows_of(matrix)
        try:
            values = kit.as_array(series)
        except NotANumberError as error:
            raise InvalidSeriesError(f"{error.cause}; {_advice_for(error.held)}", error.position) from None
        square = values.ndim == 2 and values.shape[0] == values.shape[1] > 2
        if square and values.any() and not values.diagonal().any() and np.array_equal(values, values.T):
            kit.warn("this looks like a distance matrix but is read as vectors; pass space='precomputed'")
        rows = values.reshape(len(values), -1)
        if not self.standardize:
            return rows
        moments = self._moments or _Moments.of(rows)
        return np.asarray((rows - moments.median - moments.shift) / np.where(moments.spread > 0, moments.spread, 1))

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        values = kit.as_array(series)
        if self.standardize:
            moments = self._moments or _Moments.of(values.reshape(len(values), -1))
            rows = moments.median + (moments.shift + rows * moments.spread)
        return rows.reshape(len(rows), *values.shape[1:])

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats]:
        """Each cell, in its own unit."""
        if sparse.holds_sparse(series):
            return sparse.commonest_columns(series)
        values = kit.as_array(series)
        return dict(zip(kit.part_labels(series, *values.shape[1:]), values.reshape(len(values), -1).T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        kit.draw_columns(self.features(objects, series) or {"any column": np.zeros(len(times))}, ax, times, marked)

    def for_stretches(self, over: Callable[[Callable[[Any], Any]], list[Any]]) -> Self:
        fixed = copy.copy(self)
        if self.standardize and all(moments := over(_moments_of)):
            fixed._moments = reduce(_Moments.pooled, moments)
        return fixed


@attrs.frozen(eq=False)
class _Moments:
    """Each column's mean, as its median plus a shift so that an offset rounds nothing, and its standard deviation."""

    count: int
    median: Floats
    shift: Floats
    spread: Floats

    @classmethod
    def of(cls, rows: Floats) -> "_Moments":
        median = np.median(rows, axis=0)
        deviations = rows - median  # exactly zero in a constant column
        unit = np.where(deviations.any(axis=0), np.abs(deviations).max(axis=0), 1)  # so that no square overflows
        deviations /= unit
        return cls(len(rows), median, unit * deviations.mean(axis=0), unit * deviations.std(axis=0))

    def pooled(self, other: "_Moments") -> "_Moments":
        count, gap = self.count + other.count, (other.median - self.median) + (other.shift - self.shift)
        own, its = self.count / count, other.count / count
        spread = np.hypot(np.hypot(own**0.5 * self.spread, its**0.5 * other.spread), (own * its) ** 0.5 * gap)
        return _Moments(count, self.median, self.shift + its * gap, spread)


def _moments_of(chunk: Any) -> _Moments | None:
    return None if sparse.holds_sparse(chunk) else _Moments.of(Vectors().validate(chunk))


class Euclidean(Vectors):
    """sqrt(sum (a - b)^2), the Euclidean distance

    Strong negative type, like every subset of a separable Hilbert space (Lyons 2013).

    Shape: (n,), (n, d), or arrays of one shape, which are flattened. `standardize` divides each column by its standard
    deviation, for columns in different units.

    Source: Székely, Rizzo and Bakirov (2007).
    """

    name = "vector:euclidean"
    strong_negative_type = True

    def distance(self, a: Floats, b: Floats) -> float:
        if sparse.are_sparse([a]):
            return float(self.cross([a], [b])[0, 0])
        return float(np.linalg.norm(np.subtract(a, b, dtype=float)))

    def embed(self, objects: Floats) -> Floats | None:
        return None if sparse.are_sparse(objects) else objects

    def cross(self, first: Any, second: Any) -> Any:
        return np.sqrt(sparse.summed(first, second, "square")) if sparse.are_sparse(first) else None


class Manhattan(Vectors):
    """sum |a - b|, the sum of absolute differences

    Negative type, as a sum of distances on lines, but not strong: it sees only each coordinate's own law.

    Shape: (n,), (n, d), or arrays of one shape, which are flattened. `standardize` divides each column by its standard
    deviation, for columns in different units.

    Source: Lyons (2013).
    """

    name = "vector:manhattan"
    strong_negative_type = False
    negative_type = "negative"

    def distance(self, a: Floats, b: Floats) -> float:
        if sparse.are_sparse([a]):
            return float(self.cross([a], [b])[0, 0])
        return float(np.abs(np.subtract(a, b, dtype=float)).sum())

    def cross(self, first: Any, second: Any) -> Floats:
        if sparse.are_sparse(first):
            return sparse.summed(first, second, "absolute")
        return np.asarray(scipy.spatial.distance.cdist(first, second, "cityblock"))

    def coordinates(self, objects: Floats) -> Floats | None:
        """The vectors themselves, so that a linear model is linear in them."""
        return None if sparse.are_sparse(objects) else objects


def _advice_for(held: type) -> str:
    """For something of this class where a number should be."""
    if space := next((SPACES_OF[each.__name__] for each in held.__mro__ if each.__name__ in SPACES_OF), None):
        return f"for a {held.__name__}, use space={space!r}"
    if issubclass(held, LABELS_AND_TIMES) or held.__module__.startswith(("pandas", "cftime")):
        return (
            "if it is a category, use space='category:discrete', and if a time, make it the index, or in polars and "
            "Arrow a column of dates"
        )
    return f"for a {held.__name__}, choose among objspace.list_spaces(), or give a function of two as the space"
