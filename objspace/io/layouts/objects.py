"""Rows in time order -> one object a time, and the wide tables in which each row is one."""

import re
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.series import label_text
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.io.layouts import matrices
from objspace.io.options import Options
from objspace.io.table import Table, label_number, listing

_DATE = re.compile(r"\d{4}-\d\d\b|\d\d?[/.]\d\d?[/.]\d{4}")


@attrs.frozen(eq=False)
class Rows:
    """A table in time order, with each row's time, and the columns that are still without a role."""

    table: Table
    times: pd.Index
    free: list[str]
    options: Options
    notes: list[str]

    def require_unique(self, keys: Any, what: str, hint: str) -> None:
        """Refuse two rows with the same key, and name a column that tells them apart."""
        if not (index := pd.Index(keys)).is_unique:
            second = int(index.duplicated().argmax())
            first = int(np.flatnonzero(keys == keys[second])[0])
            pair = self.table.rows([first, second])
            rows = " and ".join(map(str, sorted(pair.frame.index)))
            for name in self.free:
                if len(set(pair.text(name))) > 1 and self.table.is_labels(name):
                    hint = f"Column {name!r} tells them apart: give --where {name}={pair.text(name)[0]}. {hint}"
                    break
            time = label_text(self.times[second])
            raise InvalidSeriesError(f"the {what} is repeated: rows {rows} both have {self.times.name} {time}. {hint}")


@attrs.frozen(eq=False)
class Objects:
    """A labelled series, what each observation is in words, and the columns that went into it."""

    series: pd.DataFrame | pd.Series
    what: str
    used: Sequence[str]


def series_of(items: Any, times: pd.Index) -> pd.Series:
    return pd.Series(np.fromiter(items, dtype=object, count=len(times)), index=times)


def wide(rows: Rows, shape: tuple[int, ...]) -> Objects:
    """One row a time. `shape` is that of an array's observations, if the table came from one."""
    table, names = rows.table, rows.free
    hint = "If each time has many rows, say how they form an object with --by and --value"
    rows.require_unique(rows.times, "time", hint)
    if len(shape) > 1:
        values = table.values(names).reshape(-1, *shape)
        return Objects(series_of(values, rows.times), f"a {' x '.join(map(str, shape))} array", names)
    if rows.options.kind in ("matrix", "network") or rows.options.matrix:
        return _matrices(rows)
    if rows.times.name is None and not rows.options.time and all(map(_DATE.match, names[1:] or [""])):
        raise InvalidSeriesError("the dates are in the header, but time must run down the rows; transpose the table")
    if not (rows.options.columns or rows.options.value):
        names = _without_labels(table, names)
    return as_frame(table.values(names), names, rows, names, numbered=not table.unnamed.issuperset(names))


def _without_labels(table: Table, names: list[str]) -> list[str]:
    kinds = dict(zip(table.names, table.frame.dtypes, strict=True))
    labels = [name for name in names if kinds[name].kind not in "iuf" and table.is_labels(name)]
    for name in labels:
        if table.text(name)[-1].lower().rstrip("s:") in ("total", "grand total", "sum", "mean", "average"):
            raise table.fault(-1, name, "this row looks like a total, which is no observation; remove it")
    if len(labels) == len(names):
        raise InvalidSeriesError("the file has no column of numbers to test, beside its time")
    return [name for name in names if name not in labels]


def as_frame(values: Floats, labels: Sequence[Any], rows: Rows, used: Sequence[str], numbered: bool = True) -> Objects:
    """Columns whose labels are all numbers are points of a support or grid."""
    points = [label_number(x, rows.table.decimal) if isinstance(x, str) else x for x in labels]
    if numbered and len(points) > 1 and None not in points:
        frame = pd.DataFrame(values, rows.times, pd.Index(points, dtype=float), copy=False)
        return Objects(frame, f"{len(points)} values at the points {listing(points)}", used)
    what = f"{len(labels)} values ({listing(labels)})" if len(labels) > 1 else f"one value ({labels[0]})"
    return Objects(pd.DataFrame(values, rows.times, labels, copy=False), what, used)


def _matrices(rows: Rows) -> Objects:
    entries = {} if rows.options.matrix else matrices.named_entries(rows.free)
    names = list(entries) or _without_labels(rows.table, rows.free)
    if entries:
        stack = matrices.from_names(rows.table.values(names), list(entries.values()))
        how = f"of {listing([a for a, b in entries.values() if a == b])}"
    else:
        stack, order = matrices.from_order(rows.table.values(names), rows.options.matrix)
        how = f"from {len(names)} columns in {order} order"
    return Objects(series_of(stack, rows.times), f"a {stack.shape[1]} x {stack.shape[2]} matrix {how}", names)


def complete(rows: Rows, names: list[str], whole_times: bool) -> Rows:
    """Without the missing values, if the user has asked for that."""
    if not rows.options.drop_missing or not names:
        return rows
    missing = rows.table.missing([name for name in names if not rows.table.is_labels(name)])
    missing = rows.times.isin(rows.times[missing]) if whole_times else missing
    if missing.all():
        raise InvalidSeriesError("every time has a missing value, so none is left")
    rows.notes.append(f"Left out {missing.sum():,} row(s) for missing values.")
    return attrs.evolve(rows, table=rows.table.rows(~missing), times=rows.times[~missing])


def distances(rows: Rows, whole: Table) -> Objects:
    """A distance matrix, whose columns follow its rows through any sorting and filtering."""
    names = [name for name in whole.names if name in rows.free and not whole.is_labels(name)]
    if len(names) != len(whole.frame):
        raise InvalidSeriesError(
            f"a distance matrix is square, but this has {len(whole.frame)} rows of {len(names)} values"
        )
    rows.require_unique(rows.times, "time", "Each row of a distance matrix needs its own")
    ordered = [names[position] for position in whole.frame.index.get_indexer(rows.table.frame.index)]
    return Objects(pd.DataFrame(rows.table.values(ordered), rows.times), "a row of distances", ordered)


def covariates(rows: Rows, names: list[str], times: pd.Index) -> pd.DataFrame | None:
    """These columns' one value at each of the series' times."""
    if not names:
        return None
    frame = pd.DataFrame(rows.table.values(names), rows.times, names)
    firsts = frame[~rows.times.duplicated()]
    differs = np.asarray(frame) != np.asarray(firsts.loc[rows.times])
    if differs.any():
        row, column = np.argwhere(differs)[0]
        raise rows.table.fault(row, names[column], "a covariate has one value for each time, but this time has two")
    return firsts.reindex(times)
