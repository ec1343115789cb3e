"""A distance matrix that the user already has."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from objspace import kit
from objspace._utils.arguments import one_of
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.series.containers import container_of
from objspace.series.containers.sparse import is_sparse
from objspace.space.protocol import NEGATIVE_TYPES

TOLERANCE = 1e-6  # relative: a matrix that was stored as float32 passes
ROUNDING = 1e-3  # of a typical entry: one that was computed in float32 passes
BLOCK = 256


class Row(NamedTuple):
    """An observation, known by its position and its distances to the others."""

    position: int
    distances: Floats


class Precomputed:
    """D[i, j], from a matrix with its rows and columns in time order

    Its negative type is unknown, unless the `negative_type` option states it. With `form="kernel"` it is a Gram matrix
    K, and the distance is the root of K[i, i] + K[j, j] - 2 K[i, j], which is Euclidean if K is a kernel's.

    Shape: (n, n) and symmetric. Distances have a zero diagonal.

    Source: Lyons (2013), for what the test needs of a distance.
    """

    name = "precomputed"
    used_for = "A matrix of distances, or a Gram matrix, that you already have"
    reads = "distances"

    def __init__(self, negative_type: str = "unknown", form: str = "distances") -> None:
        self.form = one_of("form", form, ("distances", "kernel"))
        self.stated = one_of("negative_type", negative_type, NEGATIVE_TYPES)
        self.negative_type = "strong" if form == "kernel" and negative_type == "unknown" else self.stated
        self.strong_negative_type = self.negative_type == "strong"

    def validate(self, series: Any) -> list[Row]:
        matrix = kit.as_array(self._dense(series) if is_sparse(series) else series)
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            hint = "; scipy's squareform expands a condensed one" if matrix.ndim == 1 else ""
            raise InvalidSeriesError(f"a distance matrix is square, but this has shape {matrix.shape}{hint}")
        if (container := container_of(series)).columns is not None:
            rows, columns = list(map(str, container.labels)), list(map(str, container.columns))
            if rows != columns and set(rows) == set(columns):
                raise InvalidSeriesError("the matrix has its rows and its columns in different orders")
        if self.form == "kernel":
            matrix = _of_kernel(matrix)
        else:
            check_distances(matrix, ", as a Gram matrix is? Then give the option form='kernel'")
            _warn_of_false_zeros(matrix)
        return [Row(*row) for row in enumerate(matrix)]

    def _dense(self, matrix: Any) -> Any:
        """A similarity that is not stored is zero, and a distance is not."""
        entries = matrix.tocsr().tocoo()
        if self.form != "kernel" and matrix.shape[0] == matrix.shape[1]:
            stored = np.bincount(entries.row[entries.row != entries.col], minlength=matrix.shape[0])
            kit.refuse(
                stored < matrix.shape[0] - 1,
                "some of its distances are absent from the sparse matrix, as in a graph of near neighbours. Those are "
                "no zeros, and the test needs every pair: give the objects, or a dense matrix of all their distances",
            )
        return entries.toarray()

    def negative_type_of(self, objects: Sequence[Row]) -> str:
        """A matrix of similarities may not be positive definite, which some of its rows will show."""
        if self.form != "kernel" or self.stated != "unknown":
            return self.negative_type
        some = objects[:: 1 + len(objects) // BLOCK]
        squares = self.cross(some, some) ** 2
        values = np.linalg.eigvalsh(squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean())
        return "strong" if values[0] >= -ROUNDING * values[-1] else "unknown"

    def distance(self, a: Row, b: Row) -> float:
        return 0.0 if a.position == b.position else float(self.cross([a], [b])[0, 0])

    def cross(self, first: Sequence[Row], second: Sequence[Row]) -> Floats:
        return np.asarray(np.maximum(_block(first, second) + _block(second, first).T, 0) / 2)


def _block(rows: Sequence[Row], columns: Sequence[Row]) -> Floats:
    positions = np.array([column.position for column in columns])
    return np.array([row.distances[positions] for row in rows])


def _of_kernel(kernel: Floats) -> Floats:
    own = kernel.diagonal()
    _check_symmetry(kernel, ROUNDING * _typical(kernel))
    squares = own + own[:, None] - kernel - kernel.T
    kit.refuse(
        squares < -ROUNDING * _typical(squares) - TOLERANCE * np.abs(own).max(),
        "it is more similar to another than both are to themselves, so this is no Gram matrix. If it holds "
        "distances, leave out form='kernel'",
    )
    np.fill_diagonal(squares, 0)
    return np.sqrt(squares.clip(0, out=squares), out=squares)


def _typical(matrix: Floats) -> float:
    """The size of an entry, whatever any outliers have."""
    step = 1 + len(matrix) // BLOCK
    return float(np.median(np.abs(matrix[::step, ::step])))


def check_distances(matrix: Floats, if_similarities: str = "?") -> None:
    """Refuse a finite square matrix that is negative, asymmetric or not zero on its diagonal, beyond rounding."""
    least, rounding = TOLERANCE * abs(matrix.max()), ROUNDING * _typical(matrix)
    # A root or an arc cosine magnifies the rounding at zero.
    kit.refuse(
        matrix.diagonal() > max(least, 10 * rounding),
        f"its distance to itself, on the diagonal, is not zero; is this a matrix of similarities{if_similarities}",
    )
    kit.refuse(matrix.min(axis=1) < -max(least, rounding), "it has a negative distance")
    _check_symmetry(matrix, max(TOLERANCE * least, rounding))


def _check_symmetry(matrix: Floats, rounding: float) -> None:
    for top in range(0, len(matrix), BLOCK):
        for left in range(top, len(matrix), BLOCK):
            rows, columns = slice(top, top + BLOCK), slice(left, left + BLOCK)
            there, back = matrix[rows, columns], matrix[columns, rows].T
            unequal = np.abs(there - back) > TOLERANCE * np.abs(there) + rounding
            if unequal.any():
                i, j = np.argwhere(unequal)[0] + (top, left)
                raise InvalidSeriesError(
                    f"the matrix is not symmetric: the distance to observation {j} is {matrix[i, j]:.9g}, "
                    f"and back it is {matrix[j, i]:.9g}",
                    i,
                )


def _warn_of_false_zeros(matrix: Floats) -> None:
    """Objects at no distance are equally far from all others, which those of a graph of near pairs are not."""
    some = matrix[:: 1 + len(matrix) // BLOCK, :: 1 + len(matrix) // BLOCK]
    zeros = 1.0 * (some == 0)
    if zeros.mean() > 0.5 and (zeros @ zeros > 0)[some > 0].sum() > 0.5 * (some > 0).sum():
        kit.warn(
            "most distances are zero, even between observations that differ in their other distances. If zero stands "
            "for a pair that was not measured, the test is wrong: it needs every pair"
        )
