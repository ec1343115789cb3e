"""Autocorrelations of several real sequences at once, added up, by FFT.

A panel holds the sequences side by side, one time a row. Its left half is read as the real parts of complex
sequences and its right half as their imaginary parts: the real part of a complex autocorrelation is the sum of the
two real ones.

A transform is taken in two or four parts, whose length is a power of 4. Part q has the frequencies that leave the
remainder q, and needs only that share of the cache. Only power spectra are needed, so they stay in bit-reversed order
until they are inverted.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.runtime.simd.flow import Variable, as_long_as, loop, when
from objspace.runtime.simd.processor import LANES, aligned
from objspace.runtime.simd.values import Array, Index, Lanes, Value, smaller, total, where

WIDTH = 2 * LANES
SMALLEST = 32
Row = tuple[Value, Value]  # the real lanes and the imaginary ones


class Scratch(NamedTuple):
    """For transforms of any size up to some largest. The tables of size N are at [N, 2N)."""

    roots: Array
    reversal: Array
    work: Array
    power: Array


def size_for(rows: int) -> int:
    """With room for every lag."""
    return max(SMALLEST, 1 << (2 * rows - 1).bit_length())


def scratch_for(largest: int) -> tuple[Floats, Ints, Floats, Floats]:
    """The arrays of a `Scratch`."""
    return *_tables(largest), aligned(largest // 2, WIDTH), aligned(largest, LANES)


@lru_cache(maxsize=4)
def _tables(largest: int) -> tuple[Floats, Ints]:
    roots = np.ones(2 * largest, dtype=np.complex128)
    reversal = np.zeros(2 * largest, dtype=np.int64)
    for size in 2 ** np.arange(1, largest.bit_length()):
        roots[size : 2 * size] = np.exp(-2j * np.pi * np.arange(size) / size)
        half = 2 * reversal[size // 2 : size]
        reversal[size : 2 * size] = np.concatenate([half, half + 1])
    return roots.view(np.float64), reversal


def add_spectrum(panel: Array, rows: Value, size: Value, scratch: Scratch) -> None:
    """Add a panel's power spectrum to the scratch's. The row after its last must be zero."""
    roots, _, work, power = scratch
    length = _length_of_a_part(size)
    step = length // 4
    for part in loop(0, size // length):
        for j in loop(0, step):  # the first split reads the panel itself
            inputs = [_input(panel, rows, j + more * step, part, length, size, roots) for more in range(4)]
            _put_split(work, j, j, step, _butterfly(inputs), roots)
        for start in loop(0, length, 16):
            _split(work, start, step, 16, roots)
            for row in loop(start, start + 16, 4):  # the last split, which need not be stored
                held = power.row(part * length + row)
                for place, (real, imag) in enumerate(_butterfly(_rows(work, row, 1))):
                    held[Lanes(place * LANES)] = held[Lanes(place * LANES)] + real * real + imag * imag


def _input(panel: Array, rows: Value, j: Value, part: Value, length: Value, size: Value, roots: Array) -> Row:
    """Row j of a part's transform, which wraps the panel around."""
    real, imag = map(Variable, _row(panel, smaller(j, rows)))
    with when(j + length < rows):
        more_real, more_imag = _turned(_row(panel, j + length), roots, size + part * length)
        real.value += more_real
        imag.value += more_imag
    return _turned((real.value, imag.value), roots, size + part * j)


def invert(size: Value, scratch: Scratch, out: Array, last: Value) -> None:
    """Add to out[1 : last + 1] the autocorrelation that the scratch's spectrum holds, and clear that."""
    roots, reversal, work, power = scratch
    length = _length_of_a_part(size)
    parts = size // length
    for row in loop(0, length):  # each part takes a lane
        place = work.after(WIDTH * reversal[length + row])
        place[Lanes(0)] = place[Lanes(LANES)] = 0.0
        for part in loop(0, parts):
            held = power.row(part * length + row)
            place[part] = total(held[Lanes(0)])
            held[Lanes(0)] = 0.0
    for start in loop(0, length, 4):
        _split(work, start, length, 4, roots)
    for lag in loop(1, last + 1):
        held = work.after(WIDTH * reversal[length + (lag & (length - 1))])
        real, imag = Variable(0.0), Variable(0.0)
        for done in loop(0, parts):  # by Horner's rule
            re, im = _turned((real.value, imag.value), roots, size + lag)
            real.value, imag.value = re + held[parts - 1 - done], im + held[LANES + parts - 1 - done]
        out[lag] += real.value / size


def _length_of_a_part(size: Value) -> Value:
    return where(size % 3 == 2, size // 2, size // 4)  # a power of 4 leaves 1


def _split(work: Array, start: Value, longest: Value, shortest: int, roots: Array) -> None:
    """Split into four each transform that begins at this row, from the longest down to one of `shortest` rows.

    It is radix 4 with decimation in frequency. Going through the rows in order makes it depth first, so that the short
    transforms are done within the cache.
    """
    span = Variable(longest)
    for _ in as_long_as(lambda: span.value >= shortest):
        step = span.value // 4
        with when(start & (span.value - 1) == 0):
            for j in loop(0, step):
                _put_split(work, start + j, j, step, _butterfly(_rows(work, start + j, step)), roots)
        span.value = step


def _put_split(work: Array, row: Value, j: Value, step: Value, outputs: Sequence[Row], roots: Array) -> None:
    """Store the j-th butterfly of a transform of 4 * step rows, times its roots of unity."""
    for place, (value, power) in enumerate(zip(outputs, (0, 2, 1, 3), strict=True)):
        _put(work, row + place * step, _turned(value, roots, 4 * step + power * j) if power else value)


def _rows(work: Array, first: Value, step: Index) -> list[Row]:
    return [_row(work, first + place * step) for place in range(4)]


def _butterfly(rows: Sequence[Row]) -> Sequence[Row]:
    """The transform of four rows, in the order 0, 2, 1, 3."""
    (ar, ai), (br, bi), (cr, ci), (dr, di) = rows
    pr, pi, qr, qi = ar + cr, ai + ci, br + dr, bi + di
    sr, si, tr, ti = ar - cr, ai - ci, bi - di, dr - br
    return (pr + qr, pi + qi), (pr - qr, pi - qi), (sr + tr, si + ti), (sr - tr, si - ti)


def _turned(value: Row, roots: Array, index: Value) -> Row:
    root = roots.after(2 * index)
    (real, imag), cos, sin = value, root[0], root[1]
    return real * cos - imag * sin, real * sin + imag * cos


def _row(panel: Array, row: Value) -> Row:
    held = panel.after(row * WIDTH)
    return held[Lanes(0)], held[Lanes(LANES)]


def _put(panel: Array, row: Value, value: Row) -> None:
    held = panel.after(row * WIDTH)
    held[Lanes(0)], held[Lanes(LANES)] = value
