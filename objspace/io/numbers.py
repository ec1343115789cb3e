"""Numbers as people write them: plain, with a currency or a unit, or as the name of a group."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from objspace.errors import InvalidSeriesError

MISSING = frozenset({"na", "n/a", "#n/a", "n.a.", "n.a", "n.d.", "nan", "null", "none", "<na>", "nat", "missing"})
_NO_VALUE = re.compile(r"[\W_]*|: ?[a-z]{1,3}")  # punctuation alone, or Eurostat's colon with its flags
_NUMBER = re.compile(r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf|infinity)", re.IGNORECASE | re.ASCII)
_SPELLINGS = str.maketrans({"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"})
_SPELLINGS |= {code: chr(code - 0xFEE0) for code in range(0xFF0B, 0xFF1A)}  # the full-width digits of East Asian text
_GROUPED = {  # by decimal mark: digits in threes, with what can then stand between them
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d*)?"),
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SIGN = "$\xa2-\xa5\u0e3f\u20a0-\u20c0"
_AMOUNT = re.compile(
    rf"(?P<before>[A-Za-z]{{0,3}}[{_SIGN}] ?|[A-Z]{{3}} |[A-Z]{{3}}(?=-?\d+[.,]\d)|(?:kr|Rs|Fr|zł|R)\.? )?"
    r"(?P<open>\()?(?P<digits>[+-]?[.,]?\d(?:[\d.,']|\ (?=\d{3}))*(?:[eE][+-]?\d+)?)(?(open)\))"
    rf" ?(?P<after>(?:[^\W\d_]|[%°‰/{_SIGN}])(?:[^\s\d]|(?<![-\s])[23](?!\d)|(?<=[a-z^])-\d|\ (?=[^\s\d])){{0,15}})?"
)
# As ISO 8601 writes one, and as pandas prints it.
DURATION = re.compile(r"-?P(?=.*\d)(?:\d+D)?(?:T(?:\d+H)?(?:\d+M)?(?:[\d.]+S)?)?|-?\d+ days? \+?\d+:\d\d:[\d.]+")
_LONGEST_AMOUNT, _LONGEST_NUMBER = 60, 1000
_GROUP = re.compile(
    r"(?:Y|Y_GE|ages? ?|aged |>=? ?)?(\d+) ?(?:\+|-|(?:[-/_]|to) ?\d+)?"
    r" ?(?:years?|yrs?|y)?(?: ?\+| (?:and|or|&) (?:over|older|above|more|up))?",
    re.IGNORECASE,
)
_FIRST_GROUP = re.compile(r"(?:under|less than|below|<|Y_LT) ?\d+ ?(?:years?|yrs?)?", re.IGNORECASE)


def is_missing(cell: str) -> bool:
    text = cell.strip().lower()
    return text in MISSING or bool(_NO_VALUE.fullmatch(text))


def to_number(cell: str, decimal: str) -> float | None:
    """The number in a cell whose decimal mark is `decimal`, or None."""
    if len(cell) > _LONGEST_NUMBER or (cell[:1].isalpha() and cell[0] not in "iI"):  # whole lines, and most names
        return None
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


class Amount(NamedTuple):
    digits: str  # with their sign
    unit: str  # or "" for none


def as_amount(cell: str) -> Amount | None:
    """A number with its currency or unit. A negative one may be in brackets or end in its sign, as in accounts."""
    text = cell.translate(_SPELLINGS).strip()
    negative = text.startswith("(") and text.endswith(")")
    text = text[1:-1].strip() if negative else text
    if re.fullmatch(r"\d[\d.,' ]*[.,]\d+-", text) and not negative:  # a whole one, such as 85-, may be a group
        negative, text = True, text[:-1]
    if text[:1] in ("-", "+") and not text[1:2].isdigit() and not negative:  # -$5
        negative, text = text[0] == "-", text[1:]
    match = _AMOUNT.fullmatch(text) if len(text) <= _LONGEST_AMOUNT else None
    if not match:
        return None
    digits = f"-{match['digits']}" if negative or match["open"] else match["digits"]
    unit = f"{match['before'] or ''} {match['after'] or ''}".strip()
    return Amount(digits, unit) if is_number(digits) else None


def label_number(label: str, decimal: str = ".") -> float | None:
    """The number that a header or a group stands for. 110+, 1-4, "0 to 4" and 1970/71 stand at their lower ends."""
    text = label.translate(_SPELLINGS).strip()
    if match := _GROUP.fullmatch(text):
        return float(match[1])
    if _FIRST_GROUP.fullmatch(text):
        return 0.0
    number = to_number(text, decimal)
    return number if number is not None else to_number(text, "," if decimal == "." else ".")


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The decimal mark that these (row, cell) pairs show. 1,234 alone shows none: it may be a thousand."""
    doubtful: dict[str, tuple[int, str]] = {}
    whole_numbers = False
    for row, cell in cells:
        text = amount.digits if (amount := as_amount(cell)) else cell.strip()
        if _EITHER.fullmatch(text):
            doubtful.setdefault(text[-4], (row, text))
        elif "." in text or "," in text:
            marks = [mark for mark in ".," if to_number(text, mark) is not None]
            if len(marks) == 1:
                return marks[0]
        else:
            whole_numbers = whole_numbers or (text.isdecimal() and 0 < int(text[:9]) < 1000)
    usual = "," if delimiter == ";" else "."
    if not doubtful:
        return usual
    # Where every value has three digits after the delimiter's usual mark, they are decimals.
    if set(doubtful) == {usual} and (delimiter == "," or not whole_numbers):
        return usual
    row, text = next(example for mark, example in doubtful.items() if mark != usual or len(doubtful) == 1)
    raise InvalidSeriesError(
        f"row {row}: {text!r} is ambiguous, since its mark could be a decimal or a thousands separator; "
        "give --decimal . or --decimal ,"
    )
