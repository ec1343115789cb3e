"""Rows in time order -> one object a time, and the wide tables in which each row is one."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.text import a_shape, label_text, typed
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError, warn
from objspace.io.layouts import matrices
from objspace.io.numbers import label_number
from objspace.io.options import Options
from objspace.io.table import Table, listing
from objspace.io.time.changes import blame_on_the_clock
from objspace.series.containers.frames import series_of


@attrs.frozen(eq=False)
class Rows:
    """A table in time order, with each row's time, and the columns that are still without a role.

    `dropped` are the times that were left out for a missing value. `date_format` is how the dates were spelled.
    """

    table: Table
    times: pd.Index
    free: list[str]
    options: Options
    notes: list[str]
    dropped: Sequence[Any] = ()
    date_format: str | None = None

    def require_unique(self, keys: Any, what: str, hint: str) -> None:
        """Refuse two rows with the same key, and name the clock change or the column that tells them apart."""
        if not (index := pd.Index(keys)).is_unique:
            second = int(index.duplicated().argmax())
            first = int(np.flatnonzero(keys == keys[second])[0])
            pair = self.table.rows([first, second])
            rows = " and ".join(map(str, sorted(pair.frame.index)))
            cause = blame_on_the_clock(self.times, self.times[index.duplicated()]) or self._restart()
            hint = cause or self._telling_apart(pair) + hint
            time = label_text(self.times[second])
            raise InvalidSeriesError(f"the {what} is repeated: rows {rows} both have {self.times.name} {time}. {hint}")

    def _restart(self) -> str | None:
        """The cause and the cure, if a count of the time goes back a few times in a file with nothing but numbers."""
        name = str(self.times.name)
        if name not in self.table.names or self.options.by or not all(map(self.table.is_numeric, self.table.names)):
            return None
        written = self.table.frame.sort_index()
        back = np.flatnonzero(np.diff(written[name]) <= 0) + 1
        changes_there = (written.diff().iloc[1:] != 0).sum() == len(back)  # as the number of a series would
        if not len(back) or len(back) > len(written) / 20 or changes_there.any():
            return None
        return (
            f"It goes back at row {written.index[back[0]]}, as after a restart. Leave out any rows that were written "
            f"twice; {typed('--time', 'none', '--exclude', name)} takes the rows in the file's order"
        )

    def _telling_apart(self, pair: Table) -> str:
        time = str(self.times.name)
        if time in pair.names and len(set(cells := pair.text(time))) > 1:  # such as 1954- and 1954+
            return f"It is spelled in two ways: {typed('--where', f'{time}!={cells[0]}')} keeps the second. "
        for name in self.free:
            if len(set(cells := pair.text(name))) > 1 and self.table.is_labels(name):
                one, each = typed("--where", f"{name}={cells[0]}"), typed("--each", name)
                return f"Column {name!r} tells them apart: give {one} for one series, or {each} to test them all. "
        return ""


@attrs.frozen(eq=False)
class Objects:
    """A labelled series, what each observation is in words, and the columns that went into it."""

    series: pd.DataFrame | pd.Series
    what: str
    used: Sequence[str]


def wide(rows: Rows, shape: tuple[int, ...]) -> Objects:
    """One row a time. `shape` is that of an array's observations, if the table came from one."""
    table, names = rows.table, rows.free
    hint = "If each time has many rows, say how they form an object with --by and --value"
    rows.require_unique(rows.times, "time", hint)
    if len(shape) > 1:
        values = table.values(names).reshape(-1, *shape)
        return Objects(series_of(values, rows.times), f"{a_shape(shape)} array", names)
    if rows.options.kind in ("matrix", "network") or rows.options.matrix:
        return _matrices(rows)
    if rows.options.kind == "categories":
        return _categories(rows)
    if rows.options.kind == "records":
        return _records(rows)
    if not (rows.options.columns or rows.options.value):
        names = without_labels(table, names)
    return as_frame(table.values(names), names, rows, names, numbered=not table.unnamed.issuperset(names))


def without_labels(table: Table, names: list[str]) -> list[str]:
    numbers = [name for name in names if not table.is_labels(name)]
    if not numbers:
        hint = "; for words, give --space category:discrete" if names else ""
        raise InvalidSeriesError(f"the file has no column of numbers to test, beside its time{hint}")
    return numbers


def _categories(rows: Rows) -> Objects:
    """Any cell but an empty one is a category, since NA and none can be."""
    return Objects(_cells(rows, rows.free), f"a category of {listing(rows.free)}", rows.free)


def _records(rows: Rows) -> Objects:
    """Columns of words stay text, and the others are numbers."""
    words = [name for name in rows.free if rows.table.is_labels(name)]
    return Objects(_cells(rows, words), f"a record of {listing(rows.free)}", rows.free)


def _cells(rows: Rows, words: list[str]) -> pd.DataFrame:
    if not rows.free:
        raise InvalidSeriesError("the file has no column to test, beside its time")
    table = rows.table
    columns = {name: table.as_written(name) if name in words else table.values([name])[:, 0] for name in rows.free}
    frame = pd.DataFrame(columns, rows.times)
    empty = np.asarray(frame == "")
    if empty.any() and (empty.any(axis=1).all() or not rows.options.drop_missing):
        row, column = np.argwhere(empty)[0]
        raise rows.table.fault(row, rows.free[column], "the value is missing; --drop-missing leaves such times out")
    if empty.any():
        rows.notes.append(f"Left out {empty.any(axis=1).sum():,} row(s) for missing values.")
    return frame[~empty.any(axis=1)]


def as_frame(values: Floats, labels: Sequence[Any], rows: Rows, used: Sequence[str], numbered: bool = True) -> Objects:
    """Columns whose labels are all numbers are points of a support or grid."""
    numbers = (label_number(x, rows.table.decimal) if isinstance(x, str) else x for x in labels)
    points = list(takewhile(lambda number: number is not None, numbers))
    if numbered and len(set(points)) == len(labels) > 1:
        frame = pd.DataFrame(values, rows.times, pd.Index(points, dtype=float), copy=False)
        return Objects(frame, f"{len(points)} values at the points {listing(points)}", used)
    what = f"{len(labels)} values ({listing(labels)})" if len(labels) > 1 else f"one value ({labels[0]})"
    return Objects(pd.DataFrame(values, rows.times, labels, copy=False), what, used)


def _matrices(rows: Rows) -> Objects:
    entries = {} if rows.options.matrix else matrices.named_entries(rows.free)
    names = list(entries) or without_labels(rows.table, rows.free)
    variables = [a for a, b in entries.values() if a == b] or None
    if variables:
        stack = matrices.from_names(rows.table.values(names), list(entries.values()))
        how = f"of {listing(variables)}"
    else:
        stack, order = matrices.from_order(rows.table.values(names), rows.options.matrix)
        how = f"from {len(names)} columns in {order} order"
    return Objects(series_of(stack, rows.times, variables), f"{a_shape(stack.shape[1:])} matrix {how}", names)


def complete(rows: Rows, names: list[str], whole_times: bool) -> Rows:
    """Without the missing values, if the user has asked for that."""
    if not rows.options.drop_missing or not names:
        return rows
    names = [name for name in names if not rows.table.is_labels(name)]
    gaps = rows.table.missing(names)
    missing = rows.times.isin(rows.times[gaps.any(axis=1)]) if whole_times else gaps.any(axis=1)
    if missing.all():
        raise InvalidSeriesError(
            f"no time is left without a missing value. {rows.table.without_a_whole_row(names, gaps)}"
        )
    rows.notes.append(f"Left out {missing.sum():,} row(s) for missing values.")
    times, kept = rows.times.nunique(), rows.times[~missing].nunique()
    if kept < times:
        rows.notes[-1] += f" That is {times - kept:,} of {times:,} times."
    if 2 * kept < times:
        doubt = f"--drop-missing left out {times - kept:,} of {times:,} times, so the rest may not stand for the series"
        emptiest = f"Column {names[int(gaps.sum(axis=0).argmax())]!r} lacks the most values"
        if times < len(missing):
            doubt += f". {emptiest}; choose fewer rows of a long table with --where"
        elif len(names) > 1:
            doubt += f". {emptiest}; --exclude leaves it out"
        warn(doubt)
    dropped = [*rows.dropped, *rows.times[missing].unique()]
    return attrs.evolve(rows, table=rows.table.rows(~missing), times=rows.times[~missing], dropped=dropped)


def distances(rows: Rows, whole: Table) -> Objects:
    """A distance matrix, whose columns follow its rows through any sorting and filtering."""
    free = set(rows.free)
    names = [name for name in whole.names if name in free and not whole.is_labels(name)]
    if len(names) != len(whole.frame):
        raise InvalidSeriesError(
            f"a distance matrix is square, but this has {len(whole.frame)} rows of {len(names)} values"
        )
    rows.require_unique(rows.times, "time", "Each row of a distance matrix needs its own")
    ordered = [names[position] for position in whole.frame.index.get_indexer(rows.table.frame.index)]
    return Objects(pd.DataFrame(rows.table.values(ordered), rows.times), "a row of distances", ordered)
