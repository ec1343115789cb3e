"""Numbers as people write them."""

import re
from collections.abc import Iterable

from objspace.errors import InvalidSeriesError

MISSING = frozenset({"", ".", "..", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", "nat"})
_NUMBER = re.compile(r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|infinity)", re.IGNORECASE | re.ASCII)
_SPELLINGS = str.maketrans({"\u2212": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"})
_GROUPED = {  # by decimal mark: digits in threes, with what can then stand between them
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d*)?"),
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def to_number(cell: str, decimal: str) -> float | None:
    """The number in a cell whose decimal mark is `decimal`, or None."""
    if _NUMBER.fullmatch(cell) and (decimal == "." or "." not in cell):
        return float(cell)
    text = cell.translate(_SPELLINGS).strip()
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub("[, ']" if decimal == "." else "[. ']", "", text)
    if decimal == ",":
        text = text.replace(".", "!").replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark that these (row, cell) pairs show. 1,234 alone shows none: it may be a thousand."""
    doubtful: dict[str, tuple[int, str]] = {}
    whole_numbers = False
    for row, cell in cells:
        if _EITHER.fullmatch(text := cell.strip()):
            doubtful.setdefault(text[-4], (row, text))
        elif "." in text or "," in text:
            marks = [mark for mark in ".," if to_number(text, mark) is not None]
            if len(marks) == 1:
                return marks[0]
        else:
            whole_numbers = whole_numbers or (text.isdigit() and 0 < int(text[:9]) < 1000)
    usual = "," if delimiter == ";" else "."
    if not doubtful:
        return usual if delimiter == ";" else "."
    # Where every value has three digits after the delimiter's usual mark, they are decimals.
    if set(doubtful) == {usual} and (delimiter == "," or not whole_numbers):
        return usual
    row, text = next(example for mark, example in doubtful.items() if mark != usual or len(doubtful) == 1)
    raise InvalidSeriesError(
        f"row {row}: {text!r} is ambiguous, since its mark could be a decimal or a thousands separator; "
        "give --decimal . or --decimal ,"
    )
