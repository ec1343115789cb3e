"""The kernel of the distances between sparse rows. It is apart, so that listing the spaces loads no compiler."""

import math

from objspace import kit
from objspace._utils.types import Floats, Ints

SQUARE, ABSOLUTE, LARGEST, POWER, UNEQUAL, RELATIVE, ENTROPY = range(7)
TERMS = {"square": SQUARE, "absolute": ABSOLUTE, "largest": LARGEST, "power": POWER}
TERMS |= {"unequal": UNEQUAL, "relative": RELATIVE, "entropy": ENTROPY}
Rows = tuple[Ints, Ints, Floats]  # the three arrays of a CSR matrix, with sorted columns and no stored zero


@kit.compiled
def sum_terms(first: Rows, second: Rows, term: int, power: float, sums: Floats) -> None:
    """For each pair of rows, over the columns in which either has a value."""
    (starts, columns, values), (other_starts, other_columns, other_values) = first, second
    for i in range(len(starts) - 1):
        for j in range(len(other_starts) - 1):
            p, q, total = starts[i], other_starts[j], 0.0
            while p < starts[i + 1] or q < other_starts[j + 1]:
                here = columns[p] if p < starts[i + 1] else 1 << 62
                there = other_columns[q] if q < other_starts[j + 1] else 1 << 62
                a = values[p] if here <= there else 0.0
                b = other_values[q] if there <= here else 0.0
                p, q, gap = p + (here <= there), q + (there <= here), abs(a - b)
                if term == SQUARE:
                    total += gap * gap
                elif term == ABSOLUTE:
                    total += gap
                elif term == LARGEST:
                    total = max(total, gap)
                elif term == POWER:
                    total += gap**power
                elif term == UNEQUAL:
                    total += gap > 0
                elif term == RELATIVE:
                    total += gap / (abs(a) + abs(b))
                else:
                    total += a * math.log(2 * a / (a + b)) if a else 0.0
                    total += b * math.log(2 * b / (a + b)) if b else 0.0
            sums[i, j] = total
