"""The wild bootstrap (Algorithm 4.1 of the paper), and its dependent variant for single lags.

With M the entrywise product of the two U-centred blocks at lag k, a draw is w'Mw / (n - k - 3). All the
draws of a lag come from one matrix product, of which symmetry leaves half.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from objspace._arguments import stream
from objspace._jit import compiled, compiled_sums
from objspace._parallel import Workers
from objspace._typing import Floats
from objspace.engine.centring import Centred

Weights = Callable[[np.random.Generator, int, int], Floats]
DRAWS_AT_ONCE = 1024
_SIGNS = 2.0 * np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1) - 1


def draw(centred: Centred, max_lag: int, n_resamples: int, seed: int, workers: Workers) -> Floats:
    """xi under Rademacher weights, independent across lags: one draw a row."""
    return _draw(centred, max_lag, n_resamples, seed, workers, rademacher)


def draw_dependent(
    centred: Centred, max_lag: int, n_resamples: int, seed: int, workers: Workers, block_length: float
) -> Floats:
    """xi under weights that are correlated in time, which keeps the dependence at other lags."""
    return _draw(centred, max_lag, n_resamples, seed, workers, partial(autoregressive, length=block_length))


def rademacher(rng: np.random.Generator, m: int, draws: int) -> Floats:
    """Random signs of shape (m, draws), eight from each random byte."""
    count = m * draws
    signs = _SIGNS.take(np.frombuffer(rng.bytes(math.ceil(count / 8)), dtype=np.uint8), axis=0)
    return signs.ravel()[:count].reshape(m, draws)


def autoregressive(rng: np.random.Generator, m: int, draws: int, length: float) -> Floats:
    """Gaussian weights with correlation exp(-|s - t| / length), as in Leucht and Neumann (2013)."""
    weights, memory = rng.standard_normal((m, draws)), math.exp(-1 / length)
    weights[1:] *= math.sqrt(1 - memory**2)
    for t in range(1, m):
        weights[t] += memory * weights[t - 1]
    return weights


def _draw(centred: Centred, max_lag: int, n_resamples: int, seed: int, workers: Workers, weights: Weights) -> Floats:
    size = int(np.clip(2e9 // (centred.n**2 * n_resamples), 1, 32))
    groups = [range(first, min(first + size, max_lag + 1)) for first in range(1, max_lag + 1, size)]
    shared = (centred.matrix, n_resamples, seed, weights)
    return np.hstack(list(workers.map(_draw_lags, shared, groups, "bootstrap")))


def _draw_lags(shared: tuple[Floats, int, int, Weights], lags: range) -> Floats:
    matrix, n_resamples, seed, weights = shared
    xi = np.empty((n_resamples, len(lags)))
    for column, lag in enumerate(lags):
        rng = stream(seed, lag)
        for start in range(0, n_resamples, DRAWS_AT_ONCE):
            draws = xi[start : start + DRAWS_AT_ONCE, column]
            draws[:] = weighted_xi(matrix, lag, weights(rng, len(matrix) - lag, len(draws)))
    return xi


def weighted_xi(matrix: Floats, lag: int, weights: Floats) -> Floats:
    """xi at one lag for each column of `weights`."""
    m, draws = weights.shape
    # Tall blocks suit BLAS; short ones waste less on the half of each diagonal block that is zero.
    height = min(m, 32 if m < 300 else 64)
    block, product, sums = np.empty(height * m), np.empty((height, draws)), np.zeros(draws)
    shifts = np.empty((2, m))
    _shifts(matrix, lag, shifts)
    for start in range(0, m, height):
        stop = min(start + height, m)
        lower = block[: (stop - start) * stop].reshape(-1, stop)
        _lower_rows(matrix, lag, shifts, start, lower)
        np.matmul(lower, weights[:stop], out=product[: len(lower)])
        _add_weighted(product, weights[start:stop], sums)
    return np.asarray(2 * sums / (m - 3))


@compiled_sums
def _shifts(matrix: Floats, lag: int, shifts: Floats) -> None:
    """What U-centring takes off each row and column of the late block and of the early one."""
    m = len(matrix) - lag
    for side in range(2):
        first, whole = lag * (1 - side), 0.0
        for i in range(m):
            row, row_sum = matrix[first + i][first:], 0.0
            for j in range(m):
                row_sum += row[j]
            shifts[side, i] = row_sum / (m - 2)
            whole += row_sum
        for i in range(m):
            shifts[side, i] -= whole / (2 * (m - 1) * (m - 2))


@compiled
def _lower_rows(matrix: Floats, lag: int, shifts: Floats, start: int, lower: Floats) -> None:
    """Rows start, start + 1, ... of M below its diagonal, and zeros from the diagonal on."""
    a, b = shifts[0], shifts[1]
    for i in range(start, start + len(lower)):
        late, early, out = matrix[lag + i][lag:], matrix[i], lower[i - start]
        a_i, b_i = a[i], b[i]
        for j in range(i):
            out[j] = (late[j] - a_i - a[j]) * (early[j] - b_i - b[j])
        for j in range(i, len(out)):
            out[j] = 0.0


@compiled
def _add_weighted(product: Floats, weights: Floats, sums: Floats) -> None:
    for i in range(len(weights)):
        for draw in range(len(sums)):
            sums[draw] += product[i, draw] * weights[i, draw]
