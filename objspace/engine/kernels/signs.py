"""Quadratic forms in random signs, by tables (the method of four Russians).

Four rows of a matrix have only 16 signed sums. With those in a table, one look-up does the work of four products for
each draw. The signs of a draw are held as the bits of words, of which a set one is a plus.
"""

import numpy as np
from numpy.typing import NDArray

from objspace._utils.types import Floats, Ints
from objspace.runtime.compiling import compiled
from objspace.runtime.simd.flow import loop
from objspace.runtime.simd.kernel import kernel
from objspace.runtime.simd.processor import LANES, aligned
from objspace.runtime.simd.values import Array, Lanes, Value

WORD = 64  # bits
GROUP = 4  # rows in a table; all the tables of a word then fit in the processor's first cache
ENTRIES = 1 << GROUP
_SIGNS_OF_LANES = aligned(1 << LANES, LANES)
_SIGNS_OF_LANES[:] = 2 * (np.arange(1 << LANES)[:, None] >> np.arange(LANES) & 1) - 1


class SignedForms:
    """s'Ms for each column s of the signs, as the rows of M are added. `is_plus` has one row an observation."""

    def __init__(self, is_plus: NDArray[np.uint8]) -> None:
        m, draws = is_plus.shape
        self._words = np.zeros((-(-m // WORD), draws), dtype=np.int64)
        _pack(is_plus, self._words)
        self._tables, self._sums = aligned(WORD // GROUP, ENTRIES, LANES), aligned(draws, LANES)

    def add(self, start: int, rows: Floats) -> None:
        """Up to `WORD` rows, from a multiple of `WORD` on. Columns that they lack are zero."""
        height, width = rows.shape
        if height < WORD or width % LANES:
            given, rows = rows, np.zeros((WORD, width + -width % LANES))
            rows[:height, :width] = given
        _add_rows(rows, self._words[start // WORD], self._words, _SIGNS_OF_LANES, self._tables, self._sums)

    def totals(self) -> Floats:
        return np.asarray(self._sums @ np.ones(LANES))


@compiled
def _pack(is_plus: NDArray[np.uint8], words: Ints) -> None:
    for i in range(len(is_plus)):
        bits, word, place = is_plus[i], words[i // WORD], i % WORD
        for draw in range(len(bits)):
            word[draw] |= np.int64(bits[draw]) << place


@kernel
def _add_rows(rows: Array, of_rows: Array, words: Array, signs: Array, tables: Array, sums: Array) -> None:
    for column in loop(0, rows.shape[1], LANES):
        for group in loop(0, WORD // GROUP):
            table, parts = tables.row(group), [rows.row(GROUP * group + i)[Lanes(column)] for i in range(GROUP)]
            for entry, value in enumerate(_signed_sums(parts)):
                table[Lanes(entry * LANES)] = value
        of_columns = words.row(column // WORD)
        for draw in loop(0, sums.shape[0]):
            word = of_rows[draw]
            entries = (ENTRIES * group + (word >> GROUP * group) % ENTRIES for group in range(WORD // GROUP))
            found = _added_in_pairs([tables[Lanes(entry * LANES)] for entry in entries])
            pattern = (of_columns[draw] >> column % WORD) % (1 << LANES)
            sums[Lanes(draw * LANES)] += found * signs[Lanes(pattern * LANES)]


def _signed_sums(parts: list[Value]) -> list[Value]:
    """In the order of the numbers whose bits are their signs."""
    sums = [-1.0 * parts[0], parts[0]]
    for part in parts[1:]:
        sums = [each - part for each in sums] + [each + part for each in sums]
    return sums


def _added_in_pairs(terms: list[Value]) -> Value:
    """No addition then waits for many others."""
    half = len(terms) // 2
    return _added_in_pairs(terms[:half]) + _added_in_pairs(terms[half:]) if half else terms[0]
