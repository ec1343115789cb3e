"""Euclidean distances from differences, which unlike a Gram matrix lose nothing to an offset.

scipy's `cdist` does the same, but is several times slower, since it uses no SIMD across pairs.
"""

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.runtime.blas import serial_blas
from objspace.runtime.compiling import compiled_sums
from objspace.runtime.simd.flow import elements, loop, when
from objspace.runtime.simd.kernel import kernel
from objspace.runtime.simd.processor import LANES
from objspace.runtime.simd.values import Array, Value, smaller, sqrt, where

UNROLLED = 4
MOST_DIFFERENCED = 16  # coordinates; for more, a matrix product is quicker


@attrs.frozen
class Points:
    """Coordinates with one point a column, divided by `scale` so that no square under- or overflows."""

    coordinates: Floats
    scale: float

    @classmethod
    def of(cls, rows: Floats) -> "Points":
        n, dimension = rows.shape
        scale = 2.0 ** (int(np.frexp(max(rows.max(initial=0), -rows.min(initial=0)))[1]) - 1)
        coordinates = np.zeros((dimension + -dimension % UNROLLED, n))
        np.divide(rows.T, scale, out=coordinates[:dimension])
        return cls(coordinates, scale)

    def between(self, rows: slice, columns: slice) -> Floats:
        first, second = (self.coordinates[:, part].copy() for part in (rows, columns))
        block = np.empty((first.shape[1], second.shape[1]))
        _distances(first, second, self.scale, int(rows == columns), block)
        return block

    def band(self, rows: slice, lags: range) -> Floats:
        """From these rows to the points so much later, one lag a row. Past the end it is 0."""
        band = np.zeros((len(lags), rows.stop - rows.start))
        _band(self.coordinates, rows.start, lags[0], self.scale, band)
        return band


@serial_blas()
def centred_distances(rows: Floats, scale: float) -> Floats:
    """`scale` times the distances between rows that have no offset, and whose entries are at most about 1."""
    n, dimension = rows.shape
    if dimension > MOST_DIFFERENCED:
        products = rows @ rows.T
        _from_products(products, products.diagonal().copy(), scale)
        return products
    columns, distances = np.zeros((dimension + -dimension % UNROLLED, n)), np.empty((n, n))
    columns[:dimension] = rows.T
    _distances(columns, columns, scale, 1, distances)
    return distances


@compiled_sums
def _band(coordinates: Floats, start: int, first: int, scale: float, band: Floats) -> None:
    for place in range(len(band)):
        later = start + first + place
        sums = band[place, : max(0, coordinates.shape[1] - later)]
        for k in range(len(coordinates)):
            here, there = coordinates[k, start:], coordinates[k, later:]
            for i in range(len(sums)):
                sums[i] += (here[i] - there[i]) ** 2
        for i in range(len(sums)):
            sums[i] = scale * np.sqrt(sums[i])


@compiled_sums
def _from_products(products: Floats, squares: Floats, scale: float) -> None:
    for i in range(len(products)):
        row = products[i]
        for j in range(len(row)):
            row[j] = scale * np.sqrt(max(0.0, (squares[i] + squares[j]) - 2 * row[j]))
        row[i] = 0.0


@kernel
def _distances(first: Array, second: Array, scale: Value, mirror: Value, block: Array) -> None:
    height, width = block.shape
    for i in loop(0, height):
        sums = block.row(i)
        count = where(mirror != 0, smaller(width, i - i % LANES + LANES), width)  # whole registers, past the diagonal
        for j in elements(count):
            sums[j] = 0.0
        for k in loop(0, first.shape[0], UNROLLED):
            pairs = [(first.row(k + more)[i], second.row(k + more)) for more in range(UNROLLED)]
            for j in elements(count):
                a, b, c, d = (own - others[j] for own, others in pairs)
                sums[j] += a * a + b * b + c * c + d * d
        for j in elements(count):
            sums[j] = scale * sqrt(sums[j])
    with when(mirror != 0):
        for i in loop(0, height):
            row, column = block.row(i), block.after(i)
            for k in loop(0, i):
                column[k * width] = row[k]
