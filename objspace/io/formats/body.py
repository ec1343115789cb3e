"""What lies among a table's rows and under them: its header again, footnotes, or another table."""

import re
from typing import NamedTuple

import numpy as np

from objspace._utils.types import Ints
from objspace.io.formats import structure
from objspace.io.formats.lines import Lines
from objspace.io.formats.structure import Pattern, Record
from objspace.io.numbers import is_missing, is_number


class Body(NamedTuple):
    """By line number. `following` is from the next table's header to the end of the file."""

    rows: Ints
    repeated: int
    footnotes: int
    following: Ints


def find_body(lines: Lines, numbers: Ints, top: list[str], delimiter: str, pattern: Pattern) -> Body:
    """`numbers` are the lines from the first row of data on, and `top` is the text of those above it."""

    def record(number: int) -> Record:
        return next(iter(structure.records([lines[number]], delimiter)), Record([], 0, 0))

    again = np.isin(numbers, lines.equal_to(top))  # as on each page of a printout, or where files were joined
    end = len(numbers)
    for place in np.flatnonzero(again[1:-1] | lines.stand_out(numbers)[1:-1]) + 1:
        if again[place]:
            starts_a_table = not again[place - 1] and _is_prose(record(numbers[place - 1]), pattern)
        else:
            starts_a_table = _is_other_header(record(numbers[place]), record(numbers[place + 1]), pattern)
        if starts_a_table:
            end = int(place)
            break
    rows = numbers[:end][~again[:end]]
    footnotes = next((count for count, number in enumerate(rows[::-1]) if not _is_footnote(record(number), pattern)), 0)
    return Body(rows[: len(rows) - footnotes], int(again[:end].sum()), footnotes, numbers[end:])


def _is_other_header(row: Record, following: Record, pattern: Pattern) -> bool:
    """Distinct words in place of values, over a row of as many cells that has values."""
    names = [cell for cell in row.cells if cell]
    if len(set(names)) < max(2, len(names)) or any(
        structure.is_value(cell) or is_missing(cell) or "#" in cell for cell in names
    ):
        return False
    filled = sum(map(bool, following.cells))
    return abs(filled - len(names)) <= 1 and any(map(is_number, following.cells)) and not pattern.is_data(row)


def _is_prose(row: Record, pattern: Pattern) -> bool:
    """Words first, and no numbers where the table has them."""
    cells = row.cells
    if (
        not cells
        or pattern.accepts.get(0, structure.is_value)(cells[0])
        or not re.search(r"[^\W\d]{4}", " ".join(cells))
    ):
        return False
    if any(cell.startswith("#") and cell.endswith(("!", "?")) for cell in cells):  # a spreadsheet's error
        return False
    return not (len(cells) == pattern.width and (pattern.width == 1 or bool(pattern.filled(row).keys() - {0})))


def _is_footnote(row: Record, pattern: Pattern) -> bool:
    """Prose, a rule, or a lone number such as the code for missing values."""
    if len(row.cells) == 1 and pattern.width > 1 and re.fullmatch(r"[-=_*~+ ]{3,}", row.cells[0]):
        return True
    return _is_prose(row, pattern) or (len(row.cells) == 1 and pattern.is_stub(row) and is_number(row.cells[0]))
