"""U-centre the distance matrix once, for every lag and every resample.

V_n(k) does not change when D is U-centred first, and U-centring commutes with permutation. Doing it here
removes the cancellation from all later sums.
"""

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.centred.base import Reorderable, scale_for
from objspace.engine.kernels.lagged import reordered_xi
from objspace.engine.kernels.triples import triple_sums
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.runtime.simd.flow import Sum, Variable, elements, loop
from objspace.runtime.simd.kernel import kernel
from objspace.runtime.simd.values import Array, Value

EPS = float(np.finfo(np.float64).eps)
ROWS_AT_ONCE = 512


@attrs.frozen(eq=False, kw_only=True)
class Whole(Reorderable):
    matrix: Floats
    row_sums: Floats  # zero but for rounding, which the lagged sums then carry exactly

    def xi(self, max_lag: int, orders: Ints) -> Floats:
        return reordered_xi(self.matrix, self.row_sums, max_lag, orders)

    def leading_eigenvalues(self, count: int, rng: np.random.Generator, workers: Workers) -> Floats:
        """By subspace iteration: three passes over U."""
        image = rng.standard_normal((self.n, min(self.n, 2 * count)))
        with serial_blas():
            for _ in range(3):
                basis = np.linalg.qr(image)[0]
                starts = range(0, self.n, ROWS_AT_ONCE)
                image = np.vstack(list(workers.map(_rows, (self.matrix, basis), starts, "spectrum", local=True)))
            values = -np.linalg.eigvalsh(basis.T @ image) / self.n
        return np.asarray(values[np.argsort(-np.abs(values))[:count]], dtype=np.float64)

    def quadratic_forms(self, weights: Floats) -> Floats:
        return np.asarray(np.einsum("ri,ri->r", weights @ self.matrix, weights))

    def closeness(self) -> "_Closeness":
        return _Closeness(np.multiply(self.matrix, -1 / (self.variance**0.5 or 1), dtype=np.float32))


def _rows(shared: tuple[Floats, Floats], start: int) -> Floats:
    matrix, basis = shared
    return matrix[start : start + ROWS_AT_ONCE] @ basis


@attrs.frozen(eq=False)
class _Closeness:
    matrix: Singles

    def pair_sums(self, orders: Ints, lag: int) -> Floats:
        return np.asarray(self.matrix[orders[:, lag:], orders[:, :-lag]].sum(axis=1, dtype=np.float64))

    def triple_sums(self, orders: Ints) -> Floats:
        return triple_sums(self.matrix, orders)


def centre(distances: Floats) -> Whole:
    """U-centre and rescale `distances` in place. What is left of rounding alone becomes zero."""
    n, largest = len(distances), distances.max()
    scale = scale_for(largest)
    distances, row_sums, row_squares = np.ascontiguousarray(distances), np.empty(n), np.empty(n)
    _centre(distances, 1 / scale, np.empty(n), row_sums, row_squares)
    if row_squares.max() <= n * (16 * EPS) ** 2:
        distances[:] = row_sums[:] = row_squares[:] = 0
    variance, shares = float(row_squares.sum()) / (n * (n - 3)), row_squares / (row_squares.sum() or 1)
    return Whole(
        n=n,
        scale=scale,
        variance=variance,
        noise=64 * EPS * n * variance,
        carriers=float(1 / ((shares**2).sum() or 1 / n)),
        constant=bool(largest == 0),
        matrix=distances,
        row_sums=row_sums,
    )


@kernel
def _centre(matrix: Array, factor: Value, shifts: Array, row_sums: Array, row_squares: Array) -> None:
    """U-centre `factor` times the matrix, and give the sums of its new rows. `shifts` is scratch space."""
    n, whole = matrix.shape[0], Variable(0.0)
    for i in loop(0, n):
        row, of_row = matrix.row(i), Sum()
        for j in elements(n):
            of_row.add(row[j])
        shifts[i] = row_sum = factor * of_row.total()
        whole.value += row_sum
    for i in loop(0, n):
        shifts[i] = shifts[i] / (n - 2) - whole.value / (2 * (n - 1) * (n - 2))
    for i in loop(0, n):
        row, own, of_row, of_squares = matrix.row(i), shifts[i], Sum(), Sum()
        for j in elements(n):
            row[j] = row[j] * factor - (own + shifts[j])  # adding the two first keeps the matrix exactly symmetric
        row[i] = 0.0
        for j in elements(n):
            of_row.add(row[j])
            of_squares.add(row[j] * row[j])
        row_sums[i], row_squares[i] = of_row.total(), of_squares.total()
