"""Which columns tell the time.

A time that is read as data has a trend, and gives a false rejection. Data that is read as the time gets
sorted, and gives one too. So a column needs a good reason to be either, and a doubtful one is asked about.
"""

import re
from typing import Any

import attrs
import numpy as np
import pandas as pd

from objspace._utils.series import TIME_NAME
from objspace._utils.types import Floats
from objspace.errors import InvalidSeriesError
from objspace.io.options import Options
from objspace.io.table import Table
from objspace.io.time.dates import looks_like_dates, parse_dates

CALENDAR = ("year", "quarter", "month", "week", "day", "hour", "minute", "second")
TIME_WORDS = frozenset({*CALENDAR, "date", "datetime", "timestamp", "time", "period", "yr"})
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
NO_TIME = ("none",)
FEWEST_FOR_TREND = 5
_SPELT_DATE = re.compile(r"\b(?:19|20)\d\d(?!\d)")


@attrs.frozen
class TimeColumns:
    """The columns that give the time, and others that only count it again, such as a row number."""

    columns: tuple[str, ...]
    counters: tuple[str, ...] = ()


def find_time_columns(table: Table, options: Options, reserved: list[str]) -> TimeColumns:
    """The time columns among those not `reserved` for another role."""
    names = [name for name in table.names if name not in reserved]
    if options.time == NO_TIME:
        return TimeColumns(())
    given = tuple(map(table.find, options.time))
    kinds = dict(zip(table.names, table.frame.dtypes, strict=True))
    head = table.rows(slice(FEWEST_FOR_TREND)).frame
    numeric = [name for name in names if kinds[name].kind in "iuf"]
    steps = np.diff(np.asarray(head[numeric], dtype=float), axis=0)
    trending = {numeric[j] for j in np.flatnonzero((steps > 0).all(axis=0) | (steps < 0).all(axis=0))}
    suspects = [n for n in names if n == table.names[0] or n in trending or n not in numeric or TIME_NAME.fullmatch(n)]
    dated = [name for name in suspects if looks_like_dates(table, name)]
    suspects = [name for name in suspects if name not in dated]
    named = [name for name in suspects if _is_named_time(table, name)]
    counting = [name for name in suspects if name not in named and len(table.names) > 1 and _is_counter(table, name)]
    found = list(dict.fromkeys(dated + named + counting))
    columns = given or _best(table, dated, named, counting)
    if not columns and len(table.names) > 1:
        for name in suspects:
            _refuse_doubtful(table, name)
    return TimeColumns(columns, tuple(name for name in found if name not in columns))


def _is_named_time(table: Table, name: str) -> bool:
    """`year` is a time by its name. `t` may be a temperature and `n_days` a count, unless they run one way."""
    if name.lower() == "second":
        return "minute" in map(str.lower, table.names)
    if not TIME_NAME.fullmatch(name):
        return False
    if name.lower() in TIME_WORDS and table.frame[name].dtype.kind in "iu":
        return True
    values = table.numbers(name, ranges=True)
    if _runs_one_way(values, strictly=False):
        return True
    if name.lower() not in TIME_WORDS:
        return False
    if table.is_numeric(name) and np.nansum(values % 1) and not _evenly_spaced(np.sort(values)):
        raise _ask(name, "is named like a time, but its values are neither whole nor in order")
    return True


def _is_counter(table: Table, name: str) -> bool:
    """Evenly spaced values; or, in the first column, whole numbers like years or row names."""
    values = table.numbers(name)
    if len(values) < FEWEST_FOR_TREND or not np.isfinite(values).all():
        return False
    if name != table.names[0]:
        return _evenly_spaced(values, slack=0)
    if _evenly_spaced(values) or (name in table.unnamed and not (values % 1).any() and _runs_one_way(values)):
        return True
    steps = np.diff(np.sort(values))
    years = values.min() > 1500 and values.max() < 2200 and not (values % 1).any()
    return bool(years and len(values) > 9 and steps.all() and (steps == 1).mean() > 0.8)


def _best(table: Table, dated: list[str], named: list[str], counting: list[str]) -> tuple[str, ...]:
    """Dates before named times before counters. A date with its hour, or a year with its month, is one time."""
    parts = [name for part in CALENDAR for name in named if name.lower() == part]
    if dated:
        if not (parts or dated[1:]) or table.frame[dated[0]].is_unique:
            return (dated[0],)
        of_day = [name for name in dated[1:] if ":" in table.rows(slice(1)).text(name)[0][:3]]
        return (dated[0], *(of_day[:1] or [part for part in parts if part.lower() in CALENDAR[5:]]))
    if len(parts) > 1:
        return tuple(parts)
    by_trust = sorted(named, key=lambda name: name.lower() not in TIME_WORDS)
    return tuple((by_trust + counting)[:1])


def _refuse_doubtful(table: Table, name: str) -> None:
    values, first = table.numbers(name), name == table.names[0]
    if first and np.isnan(values).all() and all(_SPELT_DATE.search(cell) for cell in table.text(name)):
        raise table.fault(0, name, "this looks like a date in an unknown spelling; give --date-format or --time none")
    if len(values) < 2 * FEWEST_FOR_TREND or not np.isfinite(values).all():
        return
    if _runs_one_way(values, strictly=not first) and len(np.unique(values)) > 2:
        raise _ask(name, "only ever runs one way, so it could be the time or a trending value")
    index_alone = name in table.unnamed and len(table.unnamed) == 1
    if first and not (values % 1).any() and (index_alone or (np.diff(np.sort(values)) == 1).all()):
        raise _ask(name, "looks like row numbers, but they are not in order")


def _ask(name: str, doubt: str) -> InvalidSeriesError:
    return InvalidSeriesError(
        f"column {name!r} is ambiguous: it {doubt}. Give --time {name} to order the rows by it, "
        f"--time none to test it as data, or --exclude {name} to leave it out"
    )


def _runs_one_way(values: Floats, strictly: bool = True) -> bool:
    steps = np.diff(values)
    return bool(steps.any() and any((side > 0 if strictly else side >= 0).all() for side in (steps, -steps)))


def _evenly_spaced(values: Floats, slack: float = 0.15) -> bool:
    """The slack allows for rounding, as in the months 1990.08, 1990.17, 1990.25."""
    steps = np.diff(values)
    return bool(len(steps) > 1 and steps.mean() != 0 and np.ptp(steps) <= (slack + 1e-9) * abs(steps.mean()))


def times_of(table: Table, timing: TimeColumns, options: Options, exact: bool, notes: list[str]) -> pd.Index:
    """The time of each row: dates or numbers. Without a time column, the rows count from 0."""
    if not timing.columns:
        return pd.RangeIndex(len(table.frame))
    first, *rest = timing.columns
    if options.date_format or looks_like_dates(table, first):
        times = _dates(table, first, rest, options, exact, notes)
    elif rest:
        times = _from_parts(table, timing.columns)
    elif table.frame[first].dtype.kind in "iu":
        times = pd.Index(table.frame[first])
    else:
        values = _numeric_times(table, first)
        times = pd.Index(values if (values % 1).any() or np.abs(values).max() > 2**62 else values.astype(np.int64))
    return times.rename(", ".join(timing.columns))


def _dates(table: Table, first: str, rest: list[str], options: Options, exact: bool, notes: list[str]) -> Any:
    texts = [table.text(name) for name in [first, *rest] if name.lower() not in CALENDAR[5:] or name == first]
    cells = texts[0] if len(texts) == 1 else list(map(" ".join, zip(*texts, strict=True)))
    times = parse_dates(table, first, cells, options.date_format, exact, notes)
    for name in rest:
        if name.lower() in CALENDAR[5:]:
            times += pd.to_timedelta(_numeric_times(table, name), unit=name.lower())
    return times


def _from_parts(table: Table, names: tuple[str, ...]) -> pd.Index:
    parts = {name.lower(): _numeric_times(table, name) for name in names}
    if "quarter" in parts and "month" not in parts:
        parts["month"] = 3 * parts["quarter"] - 2
    if {"year", "month"} <= set(parts) <= set(CALENDAR):
        known = {"day": 1} | {part: values for part, values in parts.items() if part not in ("quarter", "week")}
        times = pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(known), errors="coerce"))
        if times.hasnans:
            raise table.fault(int(times.isna().argmax()), names[-1], "there is no such date")
        return times
    # Such as a year and its week: in order of the first, and then of the second.
    return pd.Index(np.unique(np.column_stack(list(parts.values())), axis=0, return_inverse=True)[1].ravel())


def _numeric_times(table: Table, name: str) -> Floats:
    values = table.numbers(name, ranges=True)
    if np.isnan(values).all():
        cells = table.text(name)
        prefix = re.match(r"\D*", cells[0])[0]  # type: ignore[index]
        values = np.array([_counted(cell, prefix) for cell in cells])
    if not np.isfinite(values).all():
        row = int(np.isfinite(values).argmin())
        cell = table.text(name)[row]
        cause = f"cannot read {cell!r} as a time; correct it, or give --date-format" if cell else "the time is missing"
        raise table.fault(row, name, cause)
    return values


def _counted(cell: str, prefix: str) -> float:
    """3 for "week 3" and for "March"."""
    if cell.isalpha() and cell[:3].lower() in MONTHS:
        return MONTHS.index(cell[:3].lower()) + 1.0
    return float(cell[len(prefix) :]) if cell.startswith(prefix) and cell[len(prefix) :].isdecimal() else np.nan
