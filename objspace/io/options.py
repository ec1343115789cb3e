"""What the user has said about a file."""

import re
from collections.abc import Sequence
from typing import Any, Self

import attrs

from objspace._utils.arguments import one_of, whole_number
from objspace.space.protocol import READS

NO_TIME = ("none",)
MATRIX_ORDERS = ("full", "upper", "lower")
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "whitespace": " "}

Names = str | Sequence[str] | None


def _names(names: Names) -> tuple[str, ...]:
    """A list of names, or one text with commas between them. A comma after a backslash is part of its name."""
    if isinstance(names, str):
        names = [part.replace("\\,", ",") for part in re.split(r"(?<!\\),", names)]
    return tuple(str(part).strip() for part in names or ())


def as_one_name(name: str) -> str:
    """For a list of names in one text."""
    return name.replace(",", "\\,")


def _rejoined(parts: tuple[str, ...], by_parts: dict[tuple[str, ...], str], known: set[str]) -> list[str]:
    """With the runs of parts that spell a name as that name, unless each part is a name itself."""
    names, start = [], 0
    while start < len(parts):
        runs = [run for run in by_parts if parts[start : start + len(run)] == run and not known.issuperset(run)]
        run = max(runs, key=len, default=parts[start : start + 1])
        names.append(by_parts.get(run, run[0]))
        start += len(run)
    return names


def _conditions(conditions: Names) -> tuple[str, ...]:
    return (conditions,) if isinstance(conditions, str) else tuple(conditions or ())


def _marks(marks: object) -> tuple[str, ...]:
    """One mark or code, or a list of them. A mark may hold a comma, as -99,9 does."""
    if marks is None:
        return ()
    return tuple(str(mark).strip() for mark in (marks if isinstance(marks, list | tuple | set) else [marks]))


def _delimiter(text: str | None) -> str | None:
    delimiter = DELIMITER_NAMES.get(text or "", text)
    if delimiter is not None and (len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r'):
        raise ValueError(f"the delimiter must be one character, 'tab' or 'space', not {text!r}")
    return delimiter


@attrs.frozen(kw_only=True)
class Options:
    """The arguments of `read`, which documents them."""

    kind: str
    time: tuple[str, ...] = attrs.field(converter=_names)
    by: tuple[str, ...] = attrs.field(converter=_names)
    value: tuple[str, ...] = attrs.field(converter=_names)
    columns: tuple[str, ...] = attrs.field(converter=_names)
    exclude: tuple[str, ...] = attrs.field(converter=_names)
    covariates: tuple[str, ...] = attrs.field(converter=_names)
    where: tuple[str, ...] = attrs.field(converter=_conditions)
    start: object
    end: object
    matrix: str | None
    directed: bool | None
    fill_zeros: bool
    drop_missing: bool
    header: bool | None
    delimiter: str | None = attrs.field(converter=_delimiter)
    decimal: str | None
    date_format: str | None
    encoding: str | None
    sheet: str | None
    table: int | None
    transpose: bool
    missing: tuple[str, ...] = attrs.field(converter=_marks)

    def __attrs_post_init__(self) -> None:
        one_of("kind", self.kind, READS)
        one_of("matrix", self.matrix or "full", MATRIX_ORDERS)
        one_of("decimal", self.decimal or ".", (".", ","))
        if self.table is not None:
            whole_number("table", self.table)

    def with_whole_names(self, names: Sequence[str]) -> Self:
        """Commas separate the columns in a list, but those within a name, such as "Korea, Rep.", do not."""
        by_parts = {_names(name): name for name in names if "," in name}
        lists = ("time", "by", "value", "columns", "exclude", "covariates")
        whole: dict[str, Any] = {each: _rejoined(getattr(self, each), by_parts, set(names)) for each in lists}
        return attrs.evolve(self, **whole)
