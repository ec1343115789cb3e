"""The U-centred ADCV at every lag, in O(n^2 log n) time, for any order of the observations.

With m = n - k, a = D[k:, k:], b = D[:m, :m] and their row sums a_i and b_i,

    m (m - 3) V_n(k) = sum(a * b) - 2 / (m - 2) sum_i a_i b_i + (sum a_i)(sum b_i) / ((m - 1)(m - 2)).

sum(a * b) is the lag-k autocorrelation of the diagonals of D, added over the diagonals. They are gathered
into panels, and each panel takes the cheaper of a direct product and an FFT. The row sums at lags k and n - k
follow from the sums of the first k and of the last k rows of D. So D is read from both ends, and each row once.

Rows of D are gathered a whole register at a time, and what that reads past the end is multiplied by a zero of `inside`.
The processor cannot foresee such reads, so the next row is fetched meanwhile.
"""

import math
from functools import lru_cache

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels import fft
from objspace.engine.kernels.fft import WIDTH
from objspace.runtime.simd.flow import Variable, loop, when
from objspace.runtime.simd.kernel import kernel
from objspace.runtime.simd.processor import LANES, LINE, aligned
from objspace.runtime.simd.values import Array, Lanes, Value, smaller, splat, total, where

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
    sums = aligned(5, (n + WIDTH + LINE) // LINE * LINE)
    _sums(matrix, row_sums, padded, inside, fft_lags, sizes, panels, sums, products, rest, *scratch)
    return (2 * products[:, 1 : max_lag + 1] + rest) / (n - 3 - np.arange(1.0, max_lag + 1))


@lru_cache(maxsize=16)
def _fft_sizes(n: int, fft_lags: int) -> Ints:
    """One for each panel, or 0 where direct products are cheaper, and then a 0."""
    sizes = []
    for rows in range(n - 1, 0, -WIDTH):
        lags, size = min(fft_lags, rows - 1), fft.size_for(rows)
        sizes.append(size if FFT_COST * size * math.log2(size) < lags * (rows - lags / 2) else 0)
    return np.array([*sizes, 0], dtype=np.int64)


@kernel
def _sums(
    matrix: Array,
    row_sums: Array,
    orders: Array,
    inside: Array,
    fft_lags: Value,
    sizes: Array,
    panels: Array,
    sums: Array,
    products: Array,
    rest: Array,
    *for_fft: Array,
) -> None:
    """Under orders[r], fill products[r, k] with half of sum(a * b), and rest[r, k - 1] with the other terms."""
    n, max_lag, scratch = matrix.shape[0], rest.shape[1], fft.Scratch(*for_fft)
    for r in loop(0, orders.shape[0]):
        order, out = orders.row(r), products.row(r)
        ends = smaller(max_lag, n // 2)
        _read_ends(matrix, row_sums, order, inside, ends, panels, sums, rest.row(r))
        for place in loop(0, sizes.shape[0] - 1):
            diagonal, slot, size = 1 + place * WIDTH, place % panels.shape[0], sizes[place]
            with when(slot == 0):
                _gather_panels(matrix, order, inside, diagonal, where(place == 0, ends, 0), panels)
            panel, rows = panels.row(slot), n - diagonal
            for at in loop(rows * WIDTH, (rows + LAGS_AT_ONCE) * WIDTH, LANES):
                panel[Lanes(at)] = 0.0
            with when(size > 0):
                fft.add_spectrum(panel, rows, size, scratch)
                with when(size != sizes[place + 1]):
                    fft.invert(size, scratch, out, smaller(fft_lags, size // 2))
            _add_products(panel, rows, where(size > 0, fft_lags + 1, 1), smaller(max_lag, rows - 1), out)


def _read_ends(
    matrix: Array, row_sums: Array, order: Array, inside: Array, count: Value, panels: Array, sums: Array, out: Array
) -> None:
    """Put `count` rows from either end into the first panels, and the terms of the row sums at lag k in out[k - 1]."""
    n, (first, last, whole, zeros, line) = matrix.shape[0], map(sums.row, range(5))
    for j in loop(0, n, LANES):
        whole[Lanes(j)] = row_sums.gather(order, j)
        first[Lanes(j)] = last[Lanes(j)] = 0.0
    for k in loop(1, count + 1):
        for end in loop(0, 2):
            i, upcoming = where(end == 0, k - 1, n - k), where(end == 0, n - k, k)
            row, next_row, summed = matrix.row(order[i]), matrix.row(order[upcoming]), sums.row(end)
            for j in loop(0, n, LANES):
                next_row.prefetch(j)
                line[Lanes(j)] = values = row.gather(order, j)
                summed[Lanes(j)] += values
            line[Lanes(n)] = 0.0
            for slot in loop(0, _panels_reached(panels, n - 1 - i)):
                held, source = panels.row(slot).after(i * WIDTH), line.after(i + 1 + slot * WIDTH)
                held[Lanes(0)], held[Lanes(LANES)] = source[Lanes(0)], source[Lanes(LANES)]
        out[k - 1] = _terms_of_row_sums(whole, first, last, inside, n, k)
        with when(n - k <= out.shape[0]):  # its a and b hold just these rows, and their two minus signs cancel
            out[n - k - 1] = _terms_of_row_sums(zeros, last, first, inside, n, n - k)


def _terms_of_row_sums(whole: Array, not_in_a: Array, not_in_b: Array, inside: Array, n: Value, lag: Value) -> Value:
    """The row sums of a and b are the `whole` ones, less what each leaves out."""
    m, (sum_a, sum_b, sum_ab) = n - lag, (Variable(splat(0.0)) for _ in range(3))
    for i in loop(0, m, LANES):
        early, late = Lanes(i), Lanes(i + lag)
        a, b = (whole[late] - not_in_a[late]) * inside[late], (whole[early] - not_in_b[early]) * inside[late]
        sum_a.value += a
        sum_b.value += b
        sum_ab.value += a * b
    return (total(sum_a.value) * total(sum_b.value) / (m - 1) - 2 * total(sum_ab.value)) / (m - 2)


def _panels_reached(panels: Array, diagonals: Value) -> Value:
    return smaller(panels.shape[0], (diagonals + WIDTH - 1) // WIDTH)


def _gather_panels(matrix: Array, order: Array, inside: Array, first: Value, done: Value, panels: Array) -> None:
    """Lay the reordered matrix's diagonals, from `first` on, side by side, with zeros past their ends.

    At either end, `done` rows are there already.
    """
    n = matrix.shape[0]
    for i in loop(done, smaller(n - first, n - done)):
        row, next_row = matrix.row(order[i]), matrix.row(order[i + 1])
        count = _panels_reached(panels, n - first - i)
        for slot in loop(0, count):
            held, column = panels.row(slot).after(i * WIDTH), i + first + slot * WIDTH
            for half in (0, LANES):
                next_row.prefetch(slot * WIDTH + half)
                held[Lanes(half)] = row.gather(order, column + half) * inside[Lanes(column + half)]
        for column in loop(count * WIDTH, n, LINE):
            next_row.prefetch(column)


def _add_products(panel: Array, rows: Value, first: Value, last: Value, out: Array) -> None:
    """Add a panel's autocorrelation at lags first .. last to `out`, several lags at a time in registers."""
    for lag in loop(first, last + 1, LAGS_AT_ONCE):
        sums = [Variable(splat(0.0)) for _ in range(LAGS_AT_ONCE)]
        for at in loop(0, (rows - lag) * WIDTH, 2 * WIDTH):  # two rows share all but one of their later rows
            now, later = panel.after(at), panel.after(at + lag * WIDTH)
            for place in range(0, 2 * WIDTH, LANES):
                for ahead, product in enumerate(sums):
                    product.value += now[Lanes(place)] * later[Lanes(place + ahead * WIDTH)]
        for ahead, product in enumerate(sums):
            out[lag + ahead] += total(product.value)
