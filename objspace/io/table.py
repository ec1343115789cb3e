"""A file's cells, before any column has a role."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.io.numbers import is_missing, to_number

_NUMBER_WITH_UNIT = re.compile(r"[-+($€£¥ ]*\d[\d.,' ]*(?:[)%€£$¥*°]|\s*[^\W\d]{1,3})*")
_OPEN_OR_RANGE = re.compile(r"(\d+)(?:\+|-\d+)")


@attrs.frozen(eq=False)
class Table:
    """`frame` is indexed by the file's row numbers. Columns without a name are column1, column2, ..."""

    frame: pd.DataFrame
    unnamed: frozenset[str]
    decimal: str = "."

    @classmethod
    def of(cls, frame: pd.DataFrame, header: Sequence[str], decimal: str = ".", keep_empty: bool = False) -> "Table":
        given = [" ".join(name.split()) for name in header]
        names = [name or f"column{place}" for place, name in enumerate(given, 1)]
        if (repeated := pd.Index(names).duplicated()).any():
            raise InvalidSeriesError(f"two columns are called {names[repeated.argmax()]!r}; rename one")
        unnamed = frozenset(name for name, text in zip(names, given, strict=True) if not text)
        frame = frame.set_axis(names, axis=1)
        # Spreadsheets pad their rows with empty cells.
        padding = [] if keep_empty else [name for name in unnamed if frame[name].isna().all()]
        return cls(frame.drop(columns=padding) if padding else frame, unnamed, decimal)

    @cached_property
    def names(self) -> list[str]:
        return list(self.frame.columns.tolist())

    def rows(self, keep: Any) -> "Table":
        """The rows at these positions, or under this mask."""
        return attrs.evolve(self, frame=self.frame.iloc[keep])

    def find(self, name: str) -> str:
        """The column that the user means by `name`."""
        matches = [c for c in self.names if c == name] or [c for c in self.names if c.lower() == name.strip().lower()]
        if len(matches) != 1:
            raise InvalidSeriesError(f"there is no column {name!r}; the columns are {listing(self.names, 12)}")
        return matches[0]

    def fault(self, position: int, name: str, cause: str) -> InvalidSeriesError:
        """An error that points at a cell."""
        return InvalidSeriesError(f"row {self.frame.index[position]}, column {name!r}: {cause}")

    def is_numeric(self, name: str) -> bool:
        return self.frame[name].dtype.kind in "iuf"

    def text(self, name: str) -> list[str]:
        """A column's cells as text."""
        cells = self.frame[name].tolist()
        if self.is_numeric(name):
            return ["" if cell != cell else f"{cell:.15g}" for cell in cells]
        return ["" if cell != cell or cell is None else str(cell).strip() for cell in cells]

    def numbers(self, name: str, *, ranges: bool = False) -> Floats:
        """A column's numbers, with NaN for all else. With `ranges`, 110+ and 1-4 stand for their starts."""
        if self.is_numeric(name):
            return np.asarray(self.frame[name], dtype=np.float64)
        codes, cells = pd.factorize(self.frame[name], use_na_sentinel=False)
        parse = label_number if ranges else to_number
        # pandas parses in chunks, so a column with text in one chunk can hold numbers from the others.
        numbers = [cell if type(cell) in (int, float) else parse(str(cell), self.decimal) for cell in cells.tolist()]
        return np.take(np.array(numbers, dtype=np.float64), np.asarray(codes, int))

    def is_labels(self, name: str) -> bool:
        """Whether a column is text throughout, and not numbers that some mark has spoilt."""
        if self.is_numeric(name):
            return False
        cells = {cell for cell in self.text(name) if not is_missing(cell)}
        spoilt = any(_NUMBER_WITH_UNIT.fullmatch(cell) or to_number(cell, self.decimal) is not None for cell in cells)
        return bool(cells) and not spoilt

    def values(self, names: Sequence[str]) -> Floats:
        """These columns as finite numbers, or an error that names the first cell that is not one."""
        part = self.frame[list(names)]
        if all(kind.kind in "iuf" for kind in part.dtypes):
            values = np.asarray(part, dtype=np.float64)
        else:
            values = np.column_stack([self.numbers(name) for name in names])
        if not (finite := np.isfinite(values)).all():
            row, column = np.argwhere(~finite)[0]
            cell, count = self.text(names[column])[row], int((~finite.all(axis=1)).sum())
            if is_missing(cell):
                rows = "1 row has" if count == 1 else f"{count} rows have"
                cause = f"the value is missing. {rows} no usable value; --drop-missing leaves such times out"
            else:
                cause = f"{cell[:40]!r} is {'infinite' if np.isinf(values[row, column]) else 'not a number'}"
            raise self.fault(row, names[column], cause)
        return values

    def missing(self, names: Sequence[str]) -> Any:
        """Which rows lack a value in one of these columns."""
        gaps = [self.frame[n].isna() if self.is_numeric(n) else list(map(is_missing, self.text(n))) for n in names]
        return np.any(gaps, axis=0)


def label_number(label: str, decimal: str = ".") -> float | None:
    """The number that a header or an age group stands for."""
    if match := _OPEN_OR_RANGE.fullmatch(label.strip()):
        return float(match[1])
    number = to_number(label, decimal)
    return number if number is not None else to_number(label, "," if decimal == "." else ".")


def listing(names: Sequence[object], most: int = 6) -> str:
    """Names in a line, with the middle of a long list left out."""
    shown = [f"{name:g}" if isinstance(name, float) else str(name) for name in names]
    return ", ".join(shown if len(shown) <= most else [*shown[: most - 2], "...", shown[-1]])
