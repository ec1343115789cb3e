"""Singular values of many small matrix products.

LAPACK spends most of its time on overhead at these sizes. One-sided Jacobi rotations are the same
arithmetic for every matrix, so they run on a batch of pairs at once in SIMD lanes, and they keep small
singular values accurate.
"""

import numpy as np

from objspace.kit import Floats, compiled

LARGEST_FOR_JACOBI = 24
BATCH = 256
MOST_SWEEPS = 40
# A sweep whose largest squared cosine is below this leaves errors of that order, at the very worst.
CONVERGED = 1e-14


def squared_singular_values(first: Floats, second: Floats) -> Floats:
    """Those of first[i] @ second[j], at [i, j] of the result."""
    p = first.shape[-1]
    if p > LARGEST_FOR_JACOBI:
        return np.array([np.linalg.svd(matrix @ second, compute_uv=False) ** 2 for matrix in first])
    height = max(1, BATCH // len(second))
    return np.concatenate([_by_jacobi(first[i : i + height], second) for i in range(0, len(first), height)])


def _by_jacobi(first: Floats, second: Floats) -> Floats:
    p, pairs = first.shape[-1], len(first) * len(second)
    products = np.tensordot(first, second, axes=(2, 1)).transpose(1, 3, 0, 2).reshape(p, p, pairs)
    # Whole registers only: the compiler's loop for left-over lanes is many times slower.
    rows = np.zeros((p, p, pairs + -pairs % 32))
    rows[:, :, :pairs] = products
    _orthogonalise(rows, np.empty((5, rows.shape[-1])))
    return np.asarray(np.einsum("rcl,rcl->lr", rows, rows)[:pairs].reshape(len(first), len(second), p))


@compiled
def _orthogonalise(rows: Floats, scratch: Floats) -> None:
    """Rotate the rows of each matrix rows[:, :, lane] until they are orthogonal."""
    p, lanes = len(rows), rows.shape[2]
    aa, bb, ab, cos, sin = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    for _ in range(MOST_SWEEPS):
        unconverged = 0
        for a in range(p):
            for b in range(a + 1, p):
                for lane in range(lanes):
                    aa[lane] = bb[lane] = ab[lane] = 0.0
                for column in range(p):
                    xs, ys = rows[a, column], rows[b, column]
                    for lane in range(lanes):
                        x, y = xs[lane], ys[lane]
                        aa[lane] += x * x
                        bb[lane] += y * y
                        ab[lane] += x * y
                for lane in range(lanes):
                    unconverged += ab[lane] ** 2 > CONVERGED * aa[lane] * bb[lane]
                    gap = (bb[lane] - aa[lane]) / 2
                    reach = abs(gap) + np.sqrt(gap**2 + ab[lane] ** 2) + 1e-300
                    tan = ab[lane] / (reach if gap >= 0 else -reach)
                    cos[lane] = 1 / np.sqrt(1 + tan**2)
                    sin[lane] = tan * cos[lane]
                for column in range(p):
                    xs, ys = rows[a, column], rows[b, column]
                    for lane in range(lanes):
                        x, y, c, s = xs[lane], ys[lane], cos[lane], sin[lane]
                        xs[lane], ys[lane] = c * x - s * y, s * x + c * y
        if not unconverged:
            return
