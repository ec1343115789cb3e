"""Vectors that are mostly zero, and are never made dense: the rows of a sparse matrix, sets, or dicts of counts."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

import attrs
import numpy as np
import scipy

from objspace import kit
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.series.containers import container_of
from objspace.series.containers.sparse import is_sparse

MOST_FEATURES, MOST_NUMBERS = 1000, 1 << 23


@attrs.frozen(eq=False)
class SparseRow:
    """Its `values` are not zero, and lie in these increasing `columns` of so many."""

    columns: Ints
    values: Floats
    width: int


def holds_sparse(series: Any) -> bool:
    container = container_of(series)
    if is_sparse(container.given):
        return True
    if not container.comes_apart or not container.n or getattr(container.data, "dtype", object) != np.dtype(object):
        return False
    first = container_of(container.between(0, 1)).values[0]
    return is_sparse(first) or isinstance(first, Mapping | Set)


def are_sparse(objects: Any) -> bool:
    return isinstance(objects[0], SparseRow)


def sparse_matrix(series: Any) -> tuple[Any, Sequence[Any]]:
    """A checked copy in the CSR format, and the labels of its columns."""
    if is_sparse(series):
        matrix, labels = series, None
    elif is_sparse((items := kit.observations(series))[0]):
        kit.refuse([not is_sparse(item) or item.shape != items[0].shape for item in items], "it is unlike the first")
        matrix, labels = scipy.sparse.vstack([item.reshape(1, -1) for item in items], "csr"), None
    else:
        matrix, labels = _of_members(items)
    if matrix.dtype.kind == "c" or matrix.ndim != 2 or not all(matrix.shape):
        raise InvalidSeriesError("a sparse matrix must have real values, and one row for each time")
    matrix = scipy.sparse.csr_array(matrix, dtype=np.float64, copy=True)
    matrix.sum_duplicates()
    if not np.isfinite(matrix.data).all():
        place = np.flatnonzero(~np.isfinite(matrix.data))[0]
        kit.as_numbers(matrix.data[place], int(np.searchsorted(matrix.indptr, place, side="right")) - 1)
    matrix.eliminate_zeros()
    return matrix, range(matrix.shape[1]) if labels is None else labels


def _of_members(items: list[Any]) -> tuple[Any, list[Any]]:
    kit.refuse([not isinstance(item, Mapping | Set) for item in items], "it is no set or dict, as the first is")
    labels = sorted({member for item in items for member in item}, key=repr) or ["any member"]
    places = {label: place for place, label in enumerate(labels)}
    columns = [places[member] for item in items for member in item]
    values = [
        kit.as_numbers(list(item.values()), position, empty=True) if isinstance(item, Mapping) else np.ones(len(item))
        for position, item in enumerate(items)
    ]
    kit.refuse([each.ndim > 1 for each in values], "its values are not single numbers")
    starts = np.cumsum([0, *map(len, items)])
    return scipy.sparse.csr_array((np.concatenate(values), columns, starts), (len(items), len(labels))), labels


def rows_of(matrix: Any) -> list[SparseRow]:
    ends = matrix.indptr[1:-1]
    pairs = zip(np.split(matrix.indices.astype(np.int64), ends), np.split(matrix.data, ends), strict=True)
    return [SparseRow(columns, values, matrix.shape[1]) for columns, values in pairs]


def column_spreads(matrix: Any) -> Floats:
    """For each stored value, the standard deviation of its column."""
    n, places = matrix.shape[0], np.unique(matrix.indices, return_inverse=True)[1]
    means, zeros = np.bincount(places, matrix.data) / n, n - np.bincount(places)
    squares = np.bincount(places, (matrix.data - means[places]) ** 2) + zeros * means**2
    spreads = np.sqrt(squares / n)
    return np.asarray(np.where(spreads > 1e-14 * np.abs(means), spreads, 1)[places])


def summed(first: Sequence[SparseRow], second: Sequence[SparseRow], term: str, power: float = 1.0) -> Floats:
    """One of the kernel's `TERMS`, for each pair."""
    from objspace.space.builtin.sparse_sums import TERMS, sum_terms

    sums = np.empty((len(first), len(second)))
    sum_terms(_joined(first), _joined(second), TERMS[term], float(power), sums)
    return sums


def _joined(rows: Sequence[SparseRow]) -> tuple[Ints, Ints, Floats]:
    starts = np.cumsum([0, *(len(row.columns) for row in rows)])
    return starts, np.concatenate([row.columns for row in rows]), np.concatenate([row.values for row in rows])


def commonest_columns(series: Any) -> dict[Any, Floats]:
    """Those that are most often not zero, by their labels."""
    matrix, labels = sparse_matrix(series)
    n, (used, places, counts) = matrix.shape[0], np.unique(matrix.indices, return_inverse=True, return_counts=True)
    kept = np.sort(np.argsort(-counts, kind="stable")[: min(MOST_FEATURES, 1 + MOST_NUMBERS // n)])
    is_kept, times = np.isin(places, kept), np.repeat(np.arange(n), np.diff(matrix.indptr))
    values = np.zeros((len(kept), n))
    values[np.searchsorted(kept, places[is_kept]), times[is_kept]] = matrix.data[is_kept]
    return {labels[column]: row for column, row in zip(used[kept].tolist(), values, strict=True)}
