"""U-centre the distance matrix once, for every lag and every resample.

V_n(k) does not change when D is U-centred first, and U-centring commutes with permutation. Doing it here
removes the cancellation from all later sums.
"""

import attrs
import numpy as np

from objspace._utils.compiling import compiled, compiled_sums
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError

LARGEST_EXPONENT = 990  # of 2, with room for the statistic itself
EPS = float(np.finfo(np.float64).eps)


@attrs.frozen(eq=False)
class Centred:
    """A U-centred distance matrix, divided by `scale` because CvM goes with the fourth power of D."""

    matrix: Floats
    scale: float
    row_sums: Floats  # zero but for rounding, which the lagged sums then carry exactly
    row_squares: Floats
    constant: bool  # whether every distance was zero

    @property
    def n(self) -> int:
        return len(self.matrix)

    @property
    def variance(self) -> float:
        """V_n(0)."""
        return float(self.row_squares.sum()) / (self.n * (self.n - 3))

    @property
    def noise(self) -> float:
        """A bound on the rounding error of xi."""
        return 64 * EPS * self.n * self.variance

    def per_pair(self, xi: Floats) -> Floats:
        """V_n(k) from xi."""
        return xi / (self.n - np.arange(1, len(xi) + 1))

    def in_data_units(self, values: Floats, degree: int = 1) -> Floats:
        """Undo the scaling, for values of that degree in xi."""
        exponent = 2 * degree * int(np.log2(self.scale))
        if abs(exponent) > LARGEST_EXPONENT:
            raise InvalidSeriesError(
                f"the largest distance is about {self.scale:.0e}, so the statistic is beyond the range of "
                "float64; rescale the data, which does not change the p-value"
            )
        return np.ldexp(values, exponent)


def centre(distances: Floats) -> Centred:
    """U-centre and rescale `distances` in place. What is left of rounding alone becomes zero."""
    n, largest = len(distances), distances.max()
    scale = 2.0 ** int(np.frexp(largest)[1])  # a power of two, so that dividing is exact
    sums, row_sums, row_squares = np.empty(n), np.empty(n), np.empty(n)
    _sum_rows(distances, sums, row_squares)
    sums /= scale
    _shift(distances, 1 / scale, sums / (n - 2) - sums.sum() / (2 * (n - 1) * (n - 2)))
    _sum_rows(distances, row_sums, row_squares)
    if row_squares.max() <= n * (16 * EPS) ** 2:
        distances[:] = row_sums[:] = row_squares[:] = 0
    return Centred(distances, scale, row_sums, row_squares, bool(largest == 0))


@compiled_sums
def _sum_rows(matrix: Floats, sums: Floats, squares: Floats) -> None:
    for i in range(len(matrix)):
        row, total, squared = matrix[i], 0.0, 0.0
        for j in range(len(row)):
            total += row[j]
            squared += row[j] * row[j]
        sums[i], squares[i] = total, squared


@compiled
def _shift(matrix: Floats, factor: float, shifts: Floats) -> None:
    """The two shifts are added first, which keeps the matrix exactly symmetric."""
    for i in range(len(matrix)):
        row, own = matrix[i], shifts[i]
        for j in range(len(row)):
            row[j] = row[j] * factor - (own + shifts[j])
        row[i] = 0.0
