"""Exact norms of the difference between piecewise-linear functions, for all pairs of two lists.

Between quantile functions they are the Wasserstein distances; between CDFs, the Kolmogorov-Smirnov and
energy distances. A function is an array of rows (start, end, value at the start, slope) that join up.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from objspace.kit import Floats, compiled

L1, SQUARED_L2, SUPREMUM = range(3)
SLIVER = 4e-16  # levels that differ by less than this differ by the rounding of a cumulative sum


def between_quantiles(first: Sequence[Floats], second: Sequence[Floats], norm: int) -> Floats:
    return _all_pairs(first, second, norm, SLIVER)


def between_cdfs(first: Sequence[Floats], second: Sequence[Floats], norm: int) -> Floats:
    low = min(pieces[0, 0] for pieces in (*first, *second))
    high = max(pieces[-1, 1] for pieces in (*first, *second))

    def extended(pieces: Floats) -> Floats:
        return np.vstack([(low, pieces[0, 0], 0, 0), pieces, (pieces[-1, 1], high, 1, 0)])

    return _all_pairs([extended(f) for f in first], [extended(g) for g in second], norm, 0.0)


def _all_pairs(first: Sequence[Floats], second: Sequence[Floats], norm: int, sliver: float) -> Floats:
    functions = [*first, *second]
    bounds = np.cumsum([0, *map(len, functions)])
    out = np.empty((len(first), len(second)))
    _merge(np.concatenate(functions), bounds.astype(np.uint64), norm, sliver, out)
    return out


@compiled
def _merge(pieces: Floats, bounds: NDArray[np.uint64], norm: int, sliver: float, out: Floats) -> None:
    """Walk along both functions. Between consecutive breakpoints their difference is linear."""
    for row in range(out.shape[0]):
        for column in range(out.shape[1]):
            i, i_end = bounds[row], bounds[row + 1]
            j, j_end = bounds[len(out) + column], bounds[len(out) + column + 1]
            start = float(pieces[i, 0])
            total = 0.0
            while i < i_end and j < j_end:
                end_i, end_j = pieces[i, 1], pieces[j, 1]
                end = min(end_i, end_j)
                width = end - start
                if width > sliver:
                    left = pieces[i, 2] - pieces[j, 2]
                    right = left
                    if pieces[i, 3] != 0 or pieces[j, 3] != 0:
                        left += pieces[i, 3] * (start - pieces[i, 0]) - pieces[j, 3] * (start - pieces[j, 0])
                        right = left + (pieces[i, 3] - pieces[j, 3]) * width
                    if norm == SQUARED_L2:
                        total += width * (left * left + left * right + right * right) * (1 / 3)
                    elif norm == SUPREMUM:
                        total = max(total, abs(left), abs(right))
                    elif left * right >= 0:
                        total += width * abs(left + right) / 2
                    else:
                        total += width * (left * left + right * right) / (2 * abs(left - right))
                start = end
                i += np.uint64(end_i <= end_j)
                j += np.uint64(end_j <= end_i)
            out[row, column] = total
