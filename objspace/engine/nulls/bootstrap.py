"""The wild bootstrap (Algorithm 4.1 of the paper).

With M the entrywise product of the two U-centred blocks at lag k, a draw is w'Mw / (n - k - 3). All the
draws of a lag come from one matrix product, of which symmetry leaves half. For many signs, tables are quicker still.
"""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from objspace._utils.arguments import stream
from objspace._utils.types import Floats
from objspace.engine.centred.base import Centred
from objspace.engine.centred.whole import Whole
from objspace.engine.kernels.signs import WORD, SignedForms
from objspace.engine.nulls.base import Null, short_series_caveats
from objspace.engine.xi import Xi
from objspace.runtime.compiling import compiled, compiled_sums
from objspace.runtime.parallel import Workers

DRAWS_AT_ONCE = 1024
FEWEST_FOR_TABLES = 60_000  # signs at one lag
_SIGNS = 2.0 * np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1) - 1


class WildBootstrap(Null):
    title = "wild bootstrap draws"
    source = "The wild bootstrap: Algorithm 4.1 of Jiang, Gao and Shao."
    needs_matrix = True
    has_signs: ClassVar[bool] = True  # as its weights

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        assert isinstance(terms.centred, Whole)
        size, lags = int(np.clip(2e9 // (terms.centred.n**2 * n_resamples), 1, 32)), range(1, terms.max_lag + 1)
        groups = [lags[start : start + size] for start in range(0, len(lags), size)]
        shared = (self, terms.centred.matrix, n_resamples, seed)
        return np.hstack(list(workers.map(_draw_lags, shared, groups, "bootstrap")))

    def weights(self, rng: np.random.Generator, m: int, draws: int) -> Floats:
        """Random signs of shape (m, draws), eight from each random byte. Each lag draws its own."""
        return _SIGNS.take(_random_bytes(rng, m * draws), axis=0).ravel()[: m * draws].reshape(m, draws)

    def xi(self, matrix: Floats, lag: int, rng: np.random.Generator, draws: int) -> Floats:
        """Some draws at one lag."""
        m = len(matrix) - lag
        if self.has_signs and m * draws >= FEWEST_FOR_TABLES:
            is_plus = np.unpackbits(_random_bytes(rng, m * draws), count=m * draws).reshape(m, draws)
            return _signed_xi(matrix, lag, is_plus)
        return _weighted_xi(matrix, lag, self.weights(rng, m, draws))

    def caveats(self, centred: Centred) -> list[str]:
        return short_series_caveats("bootstrap", centred.n)


def _draw_lags(shared: tuple[WildBootstrap, Floats, int, int], lags: range) -> Floats:
    bootstrap, matrix, n_resamples, seed = shared
    xi = np.empty((n_resamples, len(lags)))
    for column, lag in enumerate(lags):
        rng = stream(seed, lag)
        for start in range(0, n_resamples, DRAWS_AT_ONCE):
            draws = xi[start : start + DRAWS_AT_ONCE, column]
            draws[:] = bootstrap.xi(matrix, lag, rng, len(draws))
    return xi


def _random_bytes(rng: np.random.Generator, bits: int) -> NDArray[np.uint8]:
    return np.frombuffer(rng.bytes(math.ceil(bits / 8)), dtype=np.uint8)


def _weighted_xi(matrix: Floats, lag: int, weights: Floats) -> Floats:
    """xi at one lag for each column of `weights`."""
    m, draws = weights.shape
    # Tall blocks suit BLAS; short ones waste less on the half of each diagonal block that is zero.
    height = min(m, 32 if m < 300 else 64)
    product, sums = np.empty((height, draws)), np.zeros(draws)
    for start, lower in _lower_blocks(matrix, lag, height):
        stop = start + len(lower)
        np.matmul(lower, weights[:stop], out=product[: len(lower)])
        _add_weighted(product, weights[start:stop], sums)
    return np.asarray(2 * sums / (m - 3))


def _signed_xi(matrix: Floats, lag: int, is_plus: NDArray[np.uint8]) -> Floats:
    forms = SignedForms(is_plus)
    for start, lower in _lower_blocks(matrix, lag, WORD):
        forms.add(start, lower)
    return np.asarray(2 * forms.totals() / (len(is_plus) - 3))


def _lower_blocks(matrix: Floats, lag: int, height: int) -> Iterator[tuple[int, Floats]]:
    """Each block's first row, and its rows of M as far as the last one's diagonal. They all share one array."""
    m = len(matrix) - lag
    block, shifts = np.empty(height * m), np.empty((2, m))
    _shifts(matrix, lag, shifts)
    for start in range(0, m, height):
        stop = min(start + height, m)
        lower = block[: (stop - start) * stop].reshape(-1, stop)
        _lower_rows(matrix, lag, shifts, start, lower)
        yield start, lower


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
