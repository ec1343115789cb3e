"""Where the table lies in a text file: its delimiter, its title rows and its header."""

import csv
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from objspace._utils.series import TIME_NAME
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.io.numbers import is_missing, is_number, to_number

WHITESPACE = " "
DELIMITERS = ("\t", ";", "|", ",", WHITESPACE)  # on a tie, the one less likely to lie inside a value wins
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_TIME_LIKE = re.compile(
    rf"\d+[-/.:][-/.:\d TZ+]*(?:[AP]M|UTC)?|\d{{4}}\W?[QMW]\d+|Q\d\W\d+|(?:\w+\W+)?{_MONTH}\W+\d[\d\W]*", re.IGNORECASE
)


class Record(NamedTuple):
    """One row of cells, and the lines that it takes in the list that it came from."""

    cells: list[str]
    first: int
    last: int


def records(lines: list[str], delimiter: str) -> list[Record]:
    if delimiter == WHITESPACE:
        lines = [line.strip().replace("\t", " ") for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    found: list[Record] = []
    try:
        for cells in reader:
            first = found[-1].last + 1 if found else 0
            found.append(Record([cell.strip() for cell in cells], first, reader.line_num - 1))
    except csv.Error:  # a cell past csv's size limit: this is not the delimiter
        return []
    return found


def usual_width(rows: list[Record]) -> int:
    """The most common number of cells in the rows that hold values."""
    widths = Counter(len(row.cells) for row in rows if _holds_values(row))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _holds_values(row: Record) -> bool:
    return any(map(is_value, row.cells[:4] + row.cells[-4:]))


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a time, and so not a name."""
    return is_number(cell) or bool(_TIME_LIKE.fullmatch(cell))


def find_delimiter(lines: list[str], decimal: str | None) -> str:
    """The delimiter that splits the last of these lines evenly, into the largest share of numbers."""
    sample = lines[-8:]

    def merit(delimiter: str) -> tuple[bool, float]:
        rows = records(sample, delimiter)
        width = usual_width(rows)
        even = [row.cells for row in rows if len(row.cells) == width]
        if width < 2 or 2 * len(even) <= len(rows):
            return False, 0.0
        cells = [cell for row in even for cell in row[:10] if not is_missing(cell)]
        numbers = sum(map(is_number, cells))
        return numbers > 0, 2.0 if delimiter in "\t;|" else numbers / max(1, len(cells))

    merits = {delimiter: merit(delimiter) for delimiter in DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    best = best if merits[best][0] else ","
    if "," in "".join(sample) and all(re.fullmatch(r"\s*-?\d+(,\d+)?([eE].?\d+)?\s*", line) for line in sample):
        return ";" if decimal == "," else "," if decimal else _comma_or_decimal(lines)
    return best


def _comma_or_decimal(lines: list[str]) -> str:
    """For lines like 1,5: two whole numbers, or one decimal? Only a header can tell."""
    names = [line for line in lines if not re.fullmatch(r"[-\d,eE+\s]*", line)]
    if not names:
        raise InvalidSeriesError(
            f"{lines[-1].strip()!r} is ambiguous: it could be two whole numbers, or one with a decimal comma; "
            "give --delimiter , or --decimal ,"
        )
    return "," if "," in names[-1] else ";"


def find_table(rows: list[Record], header: bool | None) -> tuple[Record | None, int]:
    """The header, if there is one, and the position in `rows` of the first row of data."""
    width = usual_width(rows)
    last = [row.cells for row in rows if len(row.cells) == width and _holds_values(row)][-3:]
    ends = sorted({*range(min(width, 12)), *range(max(0, width - 4), width)})  # enough to know a row by
    valued = [j for j in ends if 2 * sum(is_value(cells[j]) or is_missing(cells[j]) for cells in last) > len(last)]

    def is_data(row: Record) -> bool:
        cells = [row.cells[j] for j in valued if j < len(row.cells) and not is_missing(row.cells[j])]
        alone = len(cells) == 1 and len(valued) > 1 and not is_number(cells[0]) and " " in cells[0]
        return bool(cells) and all(map(is_value, cells)) and not alone

    def is_title(row: Record) -> bool:
        """Text that does not fill the table's width, as a header would. R names no column of row names."""
        filled, needed = sum(map(bool, row.cells)), sum(any(cells[j] for cells in last) for j in range(width))
        if any(row.cells[width:]) or filled < needed - 1:
            return True
        return filled == 1 < needed and bool(row.cells[0]) and (len(row.cells) == width or " " in row.cells[0])

    first = next((i for i, row in enumerate(rows) if is_data(row)), None)
    if first is None:
        raise InvalidSeriesError("the file holds no table of numbers")
    candidates = [i for i in range(first) if not is_title(rows[i])]
    names = [i for i in candidates if _is_names(rows[i].cells)]
    if header is False:
        return None, next((i for i in candidates if i > max(names, default=-1)), first)
    if names:
        # What lies under the header is data, even with a fault in it, and must not be lost as a title.
        at = max(names, key=lambda i: (_header_merit(rows[i].cells), i))
        return rows[at], at + 1
    top = min([*candidates, first])
    if header or (top == first and _is_numeric_header(rows[top:], width)):
        return rows[top], top + 1
    return None, top


def _header_merit(cells: list[str]) -> tuple[bool, bool, int]:
    """What sets a header above a row of data, of units, or of group names."""
    numbers = [cell for cell in cells if is_number(cell)]
    plain = not numbers or (_is_grid(numbers) and is_number(cells[-1].removesuffix("+")))
    return plain, any(map(TIME_NAME.fullmatch, cells)), len(set(cells) - {""})


def _is_names(cells: list[str]) -> bool:
    """Names, perhaps followed by the points of a support or by times."""
    numbers = [cell for cell in cells if is_number(cell)]
    if not numbers:
        return not is_value(cells[0]) and not all(map(is_missing, cells))
    leading = cells[: cells.index(numbers[0])]
    return any(leading) and not any(map(is_value, leading))


def _numbers(cells: list[str]) -> list[float]:
    numbers = [to_number(cell.replace(",", "."), ".") for cell in cells if cell]
    return [] if None in numbers else [number for number in numbers if number is not None]


def _is_grid(cells: list[str]) -> bool:
    numbers = _numbers([cell.removesuffix("+") for cell in cells])
    return len(numbers) > 1 and bool((np.diff(numbers) > 0).all())


def _is_numeric_header(rows: list[Record], width: int) -> bool:
    """Whether a first row of numbers is a grid or a support, and not the first observation."""
    top, below = rows[0].cells, [row.cells for row in rows[1:9]]
    if len(top) == width - 1 or (width > 1 and not top[0] and all(cells[0] for cells in below) and _is_label(top[1:])):
        return True
    if not _is_grid(top) or not below:
        return False
    numbers, rest = np.array(_numbers(top)), [_numbers(cells) for cells in below]
    even = len(numbers) > 2 and _evenly_spaced(numbers)
    if any(len(row) == len(numbers) and len(row) > 2 and _evenly_spaced(np.array(row)) for row in rest[:1]):
        return False
    whole_below = all(value == round(value) for row in rest for value in row if np.isfinite(value))
    counts = top == [str(j) for j in range(len(top))]  # as pandas writes unnamed columns
    if (even and len(numbers) > 5) or (counts and not whole_below):
        return True
    if counts or even or (len(numbers) > 5 and not any(map(_is_grid, below))):
        raise InvalidSeriesError(
            "the first row is ambiguous: its increasing numbers could be a header or the first observation; "
            "give --header or --no-header"
        )
    return False


def _is_label(cells: list[str]) -> bool:
    return _is_grid(cells) or cells == ["0"] or not any(map(is_number, cells))


def _evenly_spaced(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    return bool(steps.min() > 0 and np.ptp(steps) <= (0.02 if len(steps) > 4 else 1e-6) * steps.mean())
