"""The U-centred ADCV at every lag, in O(n^2 log n) time, for any order of the observations.

With m = n - k, a = D[k:, k:], b = D[:m, :m] and their row sums a_i and b_i,

    m (m - 3) V_n(k) = sum(a * b) - 2 / (m - 2) sum_i a_i b_i + (sum a_i)(sum b_i) / ((m - 1)(m - 2)).

sum(a * b) is the lag-k autocorrelation of the diagonals of D, added over the diagonals. They are gathered
into panels, and each panel takes the cheaper of a direct product and an FFT. The row sums lose one term from
each lag to the next.

Rows of D are gathered a whole register at a time, and what that reads past the end is multiplied by a zero of `inside`.
The processor cannot foresee such reads, so the next row is fetched meanwhile.
"""

import math
from functools import lru_cache

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels import fft
from objspace.engine.kernels.fft import WIDTH
from objspace.engine.kernels.simd import LANES, LINE, aligned, gather, load, prefetch, splat, store, total
from objspace.runtime.compiling import compiled, inner

PANELS_AT_ONCE = 1024 // WIDTH  # bounds the scratch memory of a thread at 8 kB an observation
LAGS_AT_ONCE = 8
FFT_COST = 1.5  # of one row at one level of the FFT, in direct products of one row at one lag


def reordered_xi(matrix: Floats, row_sums: Floats, max_lag: int, orders: Ints) -> Floats:
    """(n - k) V_n(k) for k = 1 .. max_lag, with one row for each row of `orders`."""
    n = len(matrix)
    # An FFT's rounding error goes with the whole matrix, which would swamp the few terms of the last lags.
    fft_lags = min(max_lag, n - n // 8)
    sizes = _fft_sizes(n, fft_lags)
    scratch = fft.scratch_for(int(sizes.max()))
    # An odd number of rows keeps the panels from competing for the same cache sets.
    panels = aligned(min(PANELS_AT_ONCE, math.ceil(n / WIDTH)), (n + LAGS_AT_ONCE) | 1, WIDTH)
    padded, inside = np.zeros((len(orders), n + WIDTH), dtype=np.int64), np.zeros(n + WIDTH)
    padded[:, :n], inside[:n] = orders, 1
    products, rest = np.zeros((len(orders), max_lag + 1 + LAGS_AT_ONCE)), np.empty((len(orders), max_lag))
    sums = aligned(2, (n // LINE + 2) * LINE)
    _sums(matrix, row_sums, padded, inside, fft_lags, sizes, panels, scratch, sums, products, rest)
    return (2 * products[:, 1 : max_lag + 1] + rest) / (n - 3 - np.arange(1.0, max_lag + 1))


@lru_cache(maxsize=16)
def _fft_sizes(n: int, fft_lags: int) -> Ints:
    """One for each panel, or 0 where direct products are cheaper, and then a 0."""
    sizes = []
    for rows in range(n - 1, 0, -WIDTH):
        lags, size = min(fft_lags, rows - 1), fft.size_for(rows)
        sizes.append(size if FFT_COST * size * math.log2(size) < lags * (rows - lags / 2) else 0)
    return np.array([*sizes, 0], dtype=np.int64)


@compiled
def _sums(
    matrix: Floats,
    row_sums: Floats,
    orders: Ints,
    inside: Floats,
    fft_lags: int,
    sizes: Ints,
    panels: Floats,
    scratch: fft.Scratch,
    sums: Floats,
    products: Floats,
    rest: Floats,
) -> None:
    """Under orders[r], fill products[r, k] with half of sum(a * b), and rest[r, k - 1] with the other terms."""
    n, max_lag = len(matrix), rest.shape[1]
    for r in range(len(orders)):
        order, out = orders[r], products[r]
        for place in range(len(sizes) - 1):
            diagonal, slot, size = 1 + place * WIDTH, place % len(panels), sizes[place]
            if slot == 0:
                _gather_panels(matrix, order, inside, diagonal, panels)
            if place == 0:
                _terms_of_row_sums(matrix, row_sums, order, inside, panels, sums, rest[r])
            panel, rows = panels[slot], n - diagonal
            for at in range(rows * WIDTH, (rows + LAGS_AT_ONCE) * WIDTH, LANES):
                store(panel, at, splat(0.0))
            if size:
                fft.add_spectrum(panel, rows, size, scratch)
                if size != sizes[place + 1]:
                    fft.invert(size, scratch, out, min(fft_lags, size // 2))
            _add_products(panel, rows, fft_lags + 1 if size else 1, min(max_lag, rows - 1), out)


@inner
def _gather_panels(matrix: Floats, order: Ints, inside: Floats, first: int, panels: Floats) -> None:
    """Lay the reordered matrix's diagonals, from `first` on, side by side, with zeros past their ends."""
    n, height = len(matrix), panels.shape[1]
    for i in range(n - first):
        row, next_row = order[i] * n, order[i + 1] * n
        count = min(len(panels), (n - first - i + WIDTH - 1) // WIDTH)
        for slot in range(count):
            at, column = (slot * height + i) * WIDTH, i + first + slot * WIDTH
            for half in (0, LANES):
                prefetch(matrix, next_row + slot * WIDTH + half)
                store(panels, at + half, gather(matrix, row, order, column + half) * load(inside, column + half))
        for column in range(count * WIDTH, n, LINE):
            prefetch(matrix, next_row + column)


@inner
def _add_products(panel: Floats, rows: int, first: int, last: int, out: Floats) -> None:
    """Add a panel's autocorrelation at lags first .. last to `out`, eight lags at a time in registers."""
    for lag in range(first, last + 1, LAGS_AT_ONCE):
        s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = splat(0.0)
        for step in range(2 * (rows - lag)):
            now, later = load(panel, step * LANES), step * LANES + lag * WIDTH
            s0 += now * load(panel, later)
            s1 += now * load(panel, later + WIDTH)
            s2 += now * load(panel, later + 2 * WIDTH)
            s3 += now * load(panel, later + 3 * WIDTH)
            s4 += now * load(panel, later + 4 * WIDTH)
            s5 += now * load(panel, later + 5 * WIDTH)
            s6 += now * load(panel, later + 6 * WIDTH)
            s7 += now * load(panel, later + 7 * WIDTH)
        sums = (s0, s1, s2, s3, s4, s5, s6, s7)
        for ahead in range(LAGS_AT_ONCE):
            out[lag + ahead] += total(sums[ahead])


@inner
def _terms_of_row_sums(
    matrix: Floats, row_sums: Floats, order: Ints, inside: Floats, panels: Floats, sums: Floats, out: Floats
) -> None:
    """At each lag, a loses its first observation and b its last. `panels` must hold the first diagonals."""
    n, late, early = len(matrix), sums[0], sums[1]
    height, held = panels.shape[1], len(panels) * WIDTH
    for i in range(n):
        late[i] = early[i] = row_sums[order[i]]
    for k in range(1, len(out) + 1):
        m = n - k
        head, tail, next_tail = order[k - 1] * n, order[m] * n, order[m - 1] * n
        sum_a = sum_b = sum_ab = splat(0.0)
        for step in range((m + LANES - 1) // LANES):
            i = step * LANES
            prefetch(matrix, next_tail + i)
            if i < held:
                at = (i // WIDTH * height + k - 1) * WIDTH + i % WIDTH
                prefetch(panels, at + WIDTH)
                leaving = load(panels, at)
            else:
                leaving = gather(matrix, head, order, i + k)
            a = (load(late, i + 1) - leaving) * load(inside, i + k)
            b = (load(early, i) - gather(matrix, tail, order, i)) * load(inside, i + k)
            store(late, i, a)
            store(early, i, b)
            sum_a, sum_b, sum_ab = sum_a + a, sum_b + b, sum_ab + a * b
        for column in range(m, n, LINE):
            prefetch(matrix, next_tail + column)
        out[k - 1] = (total(sum_a) * total(sum_b) / (m - 1) - 2 * total(sum_ab)) / (m - 2)
