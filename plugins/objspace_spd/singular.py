"""Singular values of many small matrix products.

LAPACK spends most of its time on overhead at these sizes. One-sided Jacobi rotations are the same
arithmetic for every matrix, so they run on a batch of pairs at once in SIMD lanes, and they keep small
singular values accurate.
"""

import numpy as np

from objspace.kit import Floats, compiled

LARGEST_FOR_JACOBI = 24
LANES = 64  # pairs at once: few enough for 8 x 8 matrices to stay in cache
MOST_SWEEPS = 40
# Convergence is quadratic: after a sweep of angles and cosines below 1e-3, the values are good to about 1e-12.
SMALL, ROUNDING = 1e-6, 1e-29  # both squared


def squared_singular_values(first: Floats, second: Floats) -> Floats:
    """Those of first[i] @ second[j], at [i, j] of the result. `second` holds lower triangular matrices."""
    p = first.shape[-1]
    if p > LARGEST_FOR_JACOBI:
        return np.array([np.linalg.svd(matrix @ second, compute_uv=False) ** 2 for matrix in first])
    squares = np.empty((len(first), len(second), p))
    _by_jacobi(np.ascontiguousarray(first), np.ascontiguousarray(second), LANES, squares.reshape(-1, p))
    return squares


@compiled
def _by_jacobi(first: Floats, second: Floats, lanes: int, squares: Floats) -> None:
    p = first.shape[-1]
    left, right, rows = np.empty((p, p, lanes)), np.empty((p, p, lanes)), np.empty((p, p, lanes))
    norms = np.empty((p, lanes))
    for start in range(0, len(squares), lanes):
        for lane in range(lanes):
            i, j = divmod(min(start + lane, len(squares) - 1), len(second))
            for a in range(p):
                for b in range(p):
                    left[a, b, lane], right[a, b, lane], rows[a, b, lane] = first[i, a, b], second[j, a, b], 0.0
        for a in range(p):
            for b in range(p):
                for inner in range(b, p):  # `second` is lower triangular
                    for lane in range(lanes):
                        rows[a, b, lane] += left[a, inner, lane] * right[inner, b, lane]
        _measure(rows, norms)
        for _ in range(MOST_SWEEPS):
            unconverged = _sweep(rows, norms)
            _measure(rows, norms)
            if not unconverged:
                break
        for lane in range(min(lanes, len(squares) - start)):
            for a in range(p):
                squares[start + lane, a] = norms[a, lane]


@compiled
def _measure(rows: Floats, norms: Floats) -> None:
    lanes = rows.shape[2]
    for a in range(len(rows)):
        for lane in range(lanes):
            norms[a, lane] = 0.0
        for column in range(len(rows)):
            for lane in range(lanes):
                norms[a, lane] += rows[a, column, lane] * rows[a, column, lane]


@compiled
def _sweep(rows: Floats, norms: Floats) -> int:
    """Make each two rows of each matrix rows[:, :, lane] orthogonal in turn. Count those that were far from it."""
    lanes = rows.shape[2]
    dots, cos, sin = np.empty(lanes), np.empty(lanes), np.empty(lanes)
    unconverged = 0
    for a in range(len(rows)):
        for b in range(a + 1, len(rows)):
            for lane in range(lanes):
                dots[lane] = 0.0
            for column in range(len(rows)):
                for lane in range(lanes):
                    dots[lane] += rows[a, column, lane] * rows[b, column, lane]
            for lane in range(lanes):
                aa, bb, ab = norms[a, lane], norms[b, lane], dots[lane]
                gap = (bb - aa) / 2
                unconverged += ab * ab > SMALL * min(aa * bb, gap * gap) + ROUNDING * aa * bb
                reach = abs(gap) + np.sqrt(gap * gap + ab * ab) + 1e-300
                tan = ab / (reach if gap >= 0 else -reach)
                cos[lane] = 1 / np.sqrt(1 + tan * tan)
                sin[lane] = tan * cos[lane]
                dots[lane] = tan * ab
            for lane in range(lanes):
                norms[a, lane] -= dots[lane]
            for lane in range(lanes):
                norms[b, lane] += dots[lane]
            for column in range(len(rows)):
                for lane in range(lanes):
                    x, y = rows[a, column, lane], rows[b, column, lane]
                    rows[a, column, lane] = cos[lane] * x - sin[lane] * y
                    rows[b, column, lane] = sin[lane] * x + cos[lane] * y
    return unconverged
