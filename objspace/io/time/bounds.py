"""Which times lie from a start to an end. Both are included, so the end 2014 takes in all of that year."""

import operator
import re
from typing import Any

import numpy as np
import pandas as pd

from objspace.errors import InvalidSeriesError, warn
from objspace.io.table import is_cftime
from objspace.io.time.names import YEARS
from objspace.series.time.typed import iso_readings

FIELDS = ("year", "month", "day", "hour", "minute", "second")
_PARTS = re.compile(r"\d{1,5}(?:[-/]\d\d?(?:[-/]\d\d?(?:[T ]\d\d?(?::\d\d){0,2})?)?)?")


def in_time_range(
    times: pd.Index, start: object, end: object, offsets: pd.TimedeltaIndex | None, spelling: str | None
) -> Any:
    """The times are dates, numbers, or a MultiIndex of parts such as a year and its month.

    `offsets` are those that the file writes beside its dates, and `spelling` is that of the dates.
    """
    if is_cftime(times[0]):
        times = pd.MultiIndex.from_arrays([[getattr(time, field) for time in times] for field in FIELDS])
    keep = np.ones(len(times), dtype=bool)
    for bound, compare, edge in ((start, operator.ge, "start_time"), (end, operator.le, "end_time")):
        if bound is None:
            continue
        try:
            if isinstance(times, pd.MultiIndex):
                keep &= compare(_sides(times, _iso(bound, spelling), edge), 0)
            elif isinstance(times, pd.DatetimeIndex):
                iso = _iso(bound, spelling)
                within = compare(_on_its_clock(times, iso, offsets), getattr(_period(iso), edge))
                # The clock can pass a bound twice. What lies between the two passes is kept, so as to leave no hole.
                keep &= compare(times, times[within].min() if edge == "start_time" else times[within].max())
            else:
                keep &= compare(times, float(str(bound)))
        except (ValueError, OverflowError):
            raise ValueError(f"{bound!r} is no bound of time here; give {_wanted(times)}") from None
    if not keep.any():
        raise InvalidSeriesError(
            f"no row lies in that range of time; the file runs from {_spelled(times.min())} to {_spelled(times.max())}"
        )
    return keep


def _iso(bound: object, spelling: str | None) -> str:
    first, *others = iso_readings(str(bound), spelling)
    if others:
        warn(f"The time {bound!r} is ambiguous. It was read as {first}; if the day comes first, write {others[0]}.")
    return first


def _on_its_clock(times: pd.DatetimeIndex, bound: str, offsets: pd.TimedeltaIndex | None) -> pd.DatetimeIndex:
    """A bound is on the local clock of times that have a zone or offsets, unless it has an offset of its own."""
    if times.tz is None and offsets is not None:
        times = (times - offsets).tz_localize("UTC")
    if times.tz is not None and re.search(r":\d\d.*(?:Z|UTC|[+-]\d\d(?::?\d\d)?)$", bound):
        return times.tz_convert(pd.Timestamp(bound).tz).tz_localize(None)
    return times.tz_localize(None) if offsets is None else times.tz_convert(None) + offsets


def _period(bound: str) -> pd.Period:
    if not re.match(r"\d{4}", bound):
        raise ValueError
    return pd.Period(bound)


def _sides(times: pd.MultiIndex, bound: str, edge: str) -> Any:
    """Negative before the bound, zero within it and positive after it."""
    if times.nlevels == 1:
        parts = [float(bound)]
    elif quarter := re.fullmatch(r"(\d{1,5})\W?Q([1-4])", bound, re.IGNORECASE):
        parts = [int(quarter[1]), 3 * int(quarter[2]) - (2 if edge == "start_time" else 0)]
    elif _PARTS.fullmatch(bound):
        parts = list(map(int, re.findall(r"\d+", bound)))
    else:
        raise ValueError
    if len(parts) > times.nlevels or not all(
        1 <= part <= most for part, most in zip(parts[1:], (12, 31), strict=False)
    ):
        raise ValueError
    years = times.get_level_values(0)
    if YEARS[0] < years.min() <= years.max() < YEARS[1] and (parts[0] % 1 or not 1000 <= parts[0] <= 9999):
        raise ValueError  # a row number or a year joined to its week, which would keep all or nothing
    sides = np.zeros(len(times))
    for level, part in enumerate(parts):
        sides = np.where(sides == 0, np.asarray(times.get_level_values(level)) - part, sides)
    return sides


def _wanted(times: pd.Index) -> str:
    if isinstance(times, pd.DatetimeIndex):
        return "a date like 2014, 2014-03 or 2014-03-31"
    if isinstance(times, pd.MultiIndex):
        return f"one like {' or '.join(dict.fromkeys([_spelled(times[0][:1]), _spelled(times[0])]))}"
    return "a number, as the times are"


def _spelled(time: object) -> str:
    if not isinstance(time, tuple):
        return str(time)
    return "-".join([f"{time[0]:g}", *(f"{part:02g}" for part in time[1:3])])
