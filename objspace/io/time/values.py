"""The time of each row, from the columns that tell it."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from objspace._utils.types import Floats
from objspace.io.numbers import DURATION
from objspace.io.table import Table
from objspace.io.time.columns import TimeColumns
from objspace.io.time.counted import counted_months, fill_their_years
from objspace.io.time.dates import Reading, looks_like_dates, parse_dates
from objspace.io.time.names import MONTHS, OF_A_DAY
from objspace.io.time.weeks import week_dates

LARGEST_PART = 1e7


class Times(NamedTuple):
    """Each row's time. Where that does not show its year, `parts` are what a start and an end refer to.

    Dates that were text have a `spelling`, and perhaps `offsets` from UTC.
    """

    labels: pd.Index
    parts: pd.MultiIndex | None = None
    spelling: str | None = None
    offsets: pd.TimedeltaIndex | None = None


def written_once(table: Table, names: tuple[str, ...], notes: list[str]) -> Table:
    """Fill down a time that is written only in the first of its rows, as merged cells leave it."""
    filled = {}
    for name in names:
        cells = table.frame[name]
        if cells.hasnans and pd.notna(cells.iloc[0]) and cells.isna().mean() >= 0.4:
            given = cells.dropna()
            if not (given == given.shift()).any():
                filled[name] = cells.ffill()
                notes.append(f"In {name!r}, an empty cell was read as the time above it.")
    return table.with_columns(filled)


def times_of(table: Table, timing: TimeColumns, reading: Reading, notes: list[str]) -> Times:
    """Dates or numbers. Without a time column, the rows count from 0."""
    if not timing.columns:
        return Times(pd.RangeIndex(len(table.frame)))
    first, *rest = timing.columns
    parts = {part: name for part, name in timing.parts.items() if name in timing.columns}
    clock = {part: name for part, name in parts.items() if part in OF_A_DAY and name != first}
    if table.is_dated(first) and len(clock) == len(rest):
        times = _stored_dates(table, first, clock)
    elif reading.spelling or looks_like_dates(table, first):
        texts = [table.text(name) for name in timing.columns if name not in clock.values()]
        cells = texts[0] if len(texts) == 1 else list(map(" ".join, zip(*texts, strict=True)))
        dates = parse_dates(table, first, cells, reading, notes)
        times = Times(_with_clock(dates.times, table, clock), None, dates.spelling, dates.offsets)
    elif rest:
        times = _from_parts(table, timing.columns, parts, notes)
    elif table.is_whole(first):
        times = Times(pd.Index(table.frame[first]))
    elif DURATION.fullmatch(table.cell(0, first)):
        durations = pd.to_timedelta(table.text(first), errors="coerce")
        if durations.hasnans:
            raise table.fault(int(durations.isna().argmax()), first, "this is no duration like the others; correct it")
        notes.append(f"The durations in {first!r} were read as seconds.")
        times = Times(durations.total_seconds())
    elif not table.is_numeric(first) and (counted := counted_months(table.text(first))):
        times = _in_counted_years(*counted, notes)
    else:
        values = _numeric_times(table, first)
        whole = not (values % 1).any() and np.abs(values).max() <= 2**62
        times = Times(pd.Index(values.astype(np.int64) if whole else values))
    return times._replace(labels=times.labels.rename(", ".join(timing.columns)))


def _stored_dates(table: Table, name: str, clock: dict[str, str]) -> Times:
    dates = pd.Index(table.frame[name])
    if dates.hasnans:
        raise table.fault(int(dates.isna().argmax()), name, "the time is missing")
    return Times(_with_clock(dates, table, clock))


def _in_counted_years(years: Floats, months: Floats, notes: list[str]) -> Times:
    notes.append("The times are months or quarters of counted years, and are given in years: 2.5 is July of year 2.")
    return Times(pd.Index(years + (months - 1) / 12), pd.MultiIndex.from_arrays([years, months]))


def _with_clock(days: Any, table: Table, clock: dict[str, str]) -> Any:
    for part, name in clock.items():
        values = _numeric_times(table, name)
        if part == "hour" and values.max() > 48 and (values % 100 < 60).all():  # 1330 is half past one
            values = values // 100 + values % 100 / 60
        if (wrong := (values < 0) | (values > (48 if part == "hour" else 86_400))).any():
            raise table.fault(
                int(wrong.argmax()), name, f"this is no {part} of a day; correct it, or name the time with --time"
            )
        days = days + pd.to_timedelta(values, unit=part).round("us")
    return days


def _from_parts(table: Table, names: tuple[str, ...], parts: dict[str, str], notes: list[str]) -> Times:
    values = {name: _numeric_times(table, name) for name in names}
    known: dict[str, Any] = {part: values[name] for part, name in parts.items() if part not in OF_A_DAY}
    if "quarter" in known and "month" not in known:
        known["month"] = 3 * known["quarter"] - 2
    all_named = len(parts) == len(names)
    if all_named and set(parts) == {"year", "week"}:
        dates = week_dates(known["year"], known["week"], notes)
        if dates is not None:
            return Times(dates)
    monthly = all_named and set(parts) - {"quarter", "month"} == {"year"}
    if monthly and fill_their_years(known["year"], known["month"]):
        return _in_counted_years(known["year"], known["month"], notes)
    if not all_named or "year" not in known or not {"month", "day of year"} & set(known):
        # Such as a year and its term: in order of the first, and then of the second.
        columns = [values[name] for name in (parts.values() if all_named else names)]
        places = np.unique(np.column_stack(columns), axis=0, return_inverse=True)[1].ravel()
        return Times(pd.Index(places), pd.MultiIndex.from_arrays(columns[:1]))
    later = known["day of year"].clip(1, 366) - 1 if "month" not in known else 0
    date = {part: np.clip(known.get(part, 1), -1, LARGEST_PART) for part in ("year", "month", "day")}
    days = pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(date), errors="coerce"))
    if days.hasnans:
        raise table.fault(int(days.isna().argmax()), names[-1], "there is no such date")
    clock = {part: name for part, name in parts.items() if part in OF_A_DAY}
    return Times(_with_clock(days + pd.to_timedelta(later, unit="D"), table, clock))


def _numeric_times(table: Table, name: str) -> Floats:
    values = table.numbers(name, ranges=True)
    if np.isnan(values).all():
        cells = table.text(name)
        prefix = re.split(r"\d", cells[0], maxsplit=1)[0]
        values = np.array([_counted(cell, prefix) for cell in cells])
    if not (usable := np.abs(values) < 1e150).all():
        row = int(usable.argmin())
        cell = table.cell(row, name)
        cause = f"cannot read {cell!r} as a time; correct it, or give --date-format" if cell else "the time is missing"
        raise table.fault(row, name, cause)
    return values


def _counted(cell: str, prefix: str) -> float:
    """3 for "week 3" and for "March"."""
    if cell.isalpha() and cell[:3].lower() in MONTHS:
        return MONTHS.index(cell[:3].lower()) + 1.0
    return float(cell[len(prefix) :]) if cell.startswith(prefix) and cell[len(prefix) :].isdecimal() else np.nan
