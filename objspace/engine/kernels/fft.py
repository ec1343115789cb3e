"""Autocorrelations of several real sequences at once, added up, by FFT.

A panel holds the sequences side by side, one time a row. Its left half is read as the real parts of complex
sequences and its right half as their imaginary parts: the real part of a complex autocorrelation is the sum of the
two real ones.

A transform is taken in two or four parts, whose length is a power of 4. Part q has the frequencies that leave the
remainder q, and needs only that share of the cache. Only power spectra are needed, so they stay in bit-reversed order
until they are inverted. Indices are unsigned where numba would otherwise check each for being negative, and
constants have a type where it would otherwise compile a function again for each.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.simd import LANES, aligned, load, splat, store, total
from objspace.runtime.compiling import inner

WIDTH = 2 * LANES
SMALLEST = 32
Roots = NDArray[np.complex128]
Row = tuple[Any, Any]  # the real lanes and the imaginary ones


class Scratch(NamedTuple):
    """For transforms of any size up to some largest. The tables of size N are at [N, 2N)."""

    roots: Roots
    reversal: Ints
    work: Floats
    power: Floats


def size_for(rows: int) -> int:
    """With room for every lag."""
    return max(SMALLEST, 1 << (2 * rows - 1).bit_length())


def scratch_for(largest: int) -> Scratch:
    return Scratch(*_tables(largest), aligned(largest // 2, WIDTH), aligned(largest, LANES))


@lru_cache(maxsize=4)
def _tables(largest: int) -> tuple[Roots, Ints]:
    roots = np.ones(2 * largest, dtype=np.complex128)
    reversal = np.zeros(2 * largest, dtype=np.int64)
    for size in 2 ** np.arange(1, largest.bit_length()):
        roots[size : 2 * size] = np.exp(-2j * np.pi * np.arange(size) / size)
        half = 2 * reversal[size // 2 : size]
        reversal[size : 2 * size] = np.concatenate([half, half + 1])
    return roots, reversal


@inner
def add_spectrum(panel: Floats, rows: int, size: int, scratch: Scratch) -> None:
    """Add a panel's power spectrum to the scratch's. The row after its last must be zero."""
    roots, _, work, power = scratch
    length = _length_of_a_part(size)
    for part in range(size // length):
        for j in range(length):
            real, imag = _row(panel, min(j, rows))
            if j + length < rows:  # the part's transform wraps the panel around
                more_real, more_imag = _turned(_row(panel, j + length), roots[np.uint64(size + part * length)])
                real, imag = real + more_real, imag + more_imag
            _put(work, j, _turned((real, imag), roots[np.uint64(size + part * j)]))
        _split(work, length, np.int64(16), roots)
        for row in range(0, length, 4):  # the last split, which need not be stored
            at = (part * length + row) * LANES
            for real, imag in _butterfly(work, row, np.int64(1)):
                store(power, at, load(power, at) + real * real + imag * imag)
                at += LANES


@inner
def invert(size: int, scratch: Scratch, out: Floats, last: int) -> None:
    """Add to out[1 : last + 1] the autocorrelation that the scratch's spectrum holds, and clear that."""
    roots, reversal, work, power = scratch
    length = _length_of_a_part(size)
    parts = size // length
    for row in range(length):  # each part takes a lane
        place = reversal[np.uint64(length + row)]
        _put(work, place, (splat(0.0), splat(0.0)))
        for part in range(parts):
            at = (part * length + row) * LANES
            work[np.uint64(place), np.uint64(part)] = total(load(power, at))
            store(power, at, splat(0.0))
    _split(work, length, np.int64(4), roots)
    for lag in range(1, last + 1):
        held, joined = np.uint64(reversal[np.uint64(length + (lag & (length - 1)))]), 0j
        for part in range(parts - 1, -1, -1):  # by Horner's rule
            value = complex(work[held, np.uint64(part)], work[held, np.uint64(LANES + part)])
            joined = joined * roots[np.uint64(size + lag)] + value
        out[lag] += joined.real / size


@inner
def _length_of_a_part(size: int) -> int:
    return size // 2 if size % 3 == 2 else size // 4  # a power of 4 leaves 1


@inner
def _split(work: Floats, length: int, shortest: np.int64, roots: Roots) -> None:
    """Split a transform into four, and those again, while they have `shortest` rows or more.

    It is radix 4 with decimation in frequency, and depth first, so that the short ones are done within the cache.
    """
    for start in range(0, length, shortest):
        span = length
        while span >= shortest:
            step = span // 4
            if start & (span - 1) == 0:
                for j in range(step):
                    a, b, c, d = _butterfly(work, start + j, step)
                    _put(work, start + j, a)
                    _put(work, start + j + step, _turned(b, roots[np.uint64(span + 2 * j)]))
                    _put(work, start + j + 2 * step, _turned(c, roots[np.uint64(span + j)]))
                    _put(work, start + j + 3 * step, _turned(d, roots[np.uint64(span + 3 * j)]))
            span = step


@inner
def _butterfly(work: Floats, row: int, step: Any) -> tuple[Row, Row, Row, Row]:
    """The transform of four rows, in the order 0, 2, 1, 3."""
    (ar, ai), (br, bi) = _row(work, row), _row(work, row + step)
    (cr, ci), (dr, di) = _row(work, row + 2 * step), _row(work, row + 3 * step)
    pr, pi, qr, qi = ar + cr, ai + ci, br + dr, bi + di
    sr, si, tr, ti = ar - cr, ai - ci, bi - di, dr - br
    return (pr + qr, pi + qi), (pr - qr, pi - qi), (sr + tr, si + ti), (sr - tr, si - ti)


@inner
def _turned(value: Row, root: complex) -> Row:
    (real, imag), cos, sin = value, splat(root.real), splat(root.imag)
    return real * cos - imag * sin, real * sin + imag * cos


@inner
def _row(panel: Floats, row: int) -> Row:
    return load(panel, row * WIDTH), load(panel, row * WIDTH + LANES)


@inner
def _put(panel: Floats, row: int, value: Row) -> None:
    store(panel, row * WIDTH, value[0])
    store(panel, row * WIDTH + LANES, value[1])
