"""The time of each row, from the columns that tell it."""

import re
from typing import Any

import numpy as np
import pandas as pd

from objspace._utils.types import Floats
from objspace.io.table import Table
from objspace.io.time.columns import TimeColumns
from objspace.io.time.dates import Reading, looks_like_dates, parse_dates
from objspace.io.time.names import OF_A_DAY

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
LARGEST_PART = 1e7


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


def times_of(table: Table, timing: TimeColumns, reading: Reading, notes: list[str]) -> pd.Index:
    """Dates or numbers. Without a time column, the rows count from 0."""
    if not timing.columns:
        return pd.RangeIndex(len(table.frame))
    first, *rest = timing.columns
    parts = {part: name for part, name in timing.parts.items() if name in timing.columns}
    if reading.spelling or looks_like_dates(table, first):
        clock = {part: name for part, name in parts.items() if part in OF_A_DAY and name != first}
        texts = [table.text(name) for name in timing.columns if name not in clock.values()]
        cells = texts[0] if len(texts) == 1 else list(map(" ".join, zip(*texts, strict=True)))
        times = _with_clock(parse_dates(table, first, cells, reading, notes), table, clock)
    elif rest:
        times = _from_parts(table, timing.columns, parts)
    elif table.is_whole(first):
        times = pd.Index(table.frame[first])
    else:
        values = _numeric_times(table, first)
        times = pd.Index(values if (values % 1).any() or np.abs(values).max() > 2**62 else values.astype(np.int64))
    return times.rename(", ".join(timing.columns))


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


def _from_parts(table: Table, names: tuple[str, ...], parts: dict[str, str]) -> pd.Index:
    values = {name: _numeric_times(table, name) for name in names}
    known: dict[str, Any] = {part: values[name] for part, name in parts.items() if part not in OF_A_DAY}
    if "quarter" in known and "month" not in known:
        known["month"] = 3 * known["quarter"] - 2
    if len(parts) < len(names) or "year" not in known or not {"month", "day of year"} & set(known):
        # Such as a year and its week: in order of the first, and then of the second.
        return pd.Index(np.unique(np.column_stack(list(values.values())), axis=0, return_inverse=True)[1].ravel())
    later = known["day of year"].clip(1, 366) - 1 if "month" not in known else 0
    date = {part: np.clip(known.get(part, 1), -1, LARGEST_PART) for part in ("year", "month", "day")}
    days = pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(date), errors="coerce"))
    if days.hasnans:
        raise table.fault(int(days.isna().argmax()), names[-1], "there is no such date")
    clock = {part: name for part, name in parts.items() if part in OF_A_DAY}
    return _with_clock(days + pd.to_timedelta(later, unit="D"), table, clock)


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
