"""Exact norms of the difference between piecewise-linear functions, for all pairs of two lists.

Between quantile functions they are the Wasserstein distances; between CDFs, the Kolmogorov-Smirnov and
energy distances. A function is an array of rows (start, end, value at the start, slope) that join up.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from objspace.kit import Floats, compiled

L1, SQUARED_L2, SUPREMUM = range(3)
WALKS = 8
ONE = np.uint64(1)  # unsigned indices spare the compiled code its checks for negative ones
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
    pieces = np.concatenate(functions)
    _merge(pieces, bounds.astype(np.uint64), norm, sliver, bool(pieces[:, 3].any()), out)
    return out


@compiled
def _merge(pieces: Floats, bounds: NDArray[np.uint64], norm: int, sliver: float, sloped: bool, out: Floats) -> None:
    """Walk along both functions of each pair. Between consecutive breakpoints their difference is linear.

    Each step of a walk waits for the one before, so several walks take turns. One that has ended stands still.
    """
    at, starts, totals = np.empty((3, WALKS), np.uint64), np.empty(WALKS), np.empty(WALKS)
    for row in range(out.shape[0]):
        last_i = bounds[row + 1] - ONE
        for first in range(0, out.shape[1], WALKS):
            walks, longest = min(WALKS, out.shape[1] - first), ONE
            for walk in range(walks):
                j, j_end = bounds[len(out) + first + walk], bounds[len(out) + first + walk + 1]
                at[0, walk], at[1, walk], at[2, walk] = bounds[row], j, j_end - ONE
                starts[walk], totals[walk], longest = pieces[j, 0], 0.0, max(longest, j_end - j)
            for _ in range(longest + last_i - bounds[row]):
                for walk in range(walks):
                    i, j, start = at[0, walk], at[1, walk], starts[walk]
                    end_i, end_j = pieces[i, 1], pieces[j, 1]
                    starts[walk] = end = end_i if end_i < end_j else end_j
                    at[0, walk] = min(last_i, i + np.uint64(end_i <= end_j))
                    at[1, walk] = min(at[2, walk], j + np.uint64(end_j <= end_i))
                    width = (end - start) * (end - start > sliver)
                    left = right = pieces[i, 2] - pieces[j, 2]
                    if sloped:
                        left += pieces[i, 3] * (start - pieces[i, 0]) - pieces[j, 3] * (start - pieces[j, 0])
                        right = left + (pieces[i, 3] - pieces[j, 3]) * width
                    totals[walk] = _with_piece(totals[walk], norm, width, left, right)
            for walk in range(walks):
                out[row, first + walk] = totals[walk]


@compiled
def _with_piece(total: float, norm: int, width: float, left: float, right: float) -> float:
    """Add a stretch over which the difference runs straight from `left` to `right`."""
    if norm == SQUARED_L2:
        return total + width * (left * left + left * right + right * right) * (1 / 3)
    if norm == SUPREMUM:
        return max(total, abs(left), abs(right)) if width > 0 else total
    if left * right >= 0:
        return total + width * abs(left + right) * 0.5
    return total + width * (left * left + right * right) / (2 * abs(left - right))
