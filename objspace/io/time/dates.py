"""Dates as people write them. A column has one spelling, so all of it decides how each cell is read."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from objspace.errors import InvalidSeriesError
from objspace.io.table import Table
from objspace.io.time.changes import on_one_clock
from objspace.series.names import TIME_NAME
from objspace.series.time.typed import UNIX_SECONDS, YEARS

_CLOCKS = [" %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p"]
_NAMED_MONTHS = ["%d {} %Y", "{} %d %Y", "%Y {} %d", "{} %Y", "%Y {}", "%d {} %y", "{} %d %y", "{} %y"]
_ISO = re.compile(r"\d{4}-\d\d(-\d\d([T ].*)?)?|\d{8}T.*")
_QUARTER = re.compile(r"(?P<year>\d{4})\W?Q(?P<quarter>[1-4])|Q(?P<first>[1-4])\W?(?P<last>\d{4})", re.IGNORECASE)
_OFFSET = re.compile(r"(?<=\d) ?(?:Z|[+-]\d\d:?\d\d|(?<=:\d\d)[+-]\d\d)$(?<!-\d\d-\d{4})")
_COMPACT = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}  # by their digits
UNIX = "Unix time"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", re.IGNORECASE)


class Reading(NamedTuple):
    """How to read dates: in the user's `spelling`, if any.

    Unless they must be `exact`, a doubt that keeps their order is only a note. `to_fill` says that absent times will
    be filled in.
    """

    spelling: str | None = None
    exact: bool = False
    to_fill: bool = False


class Dates(NamedTuple):
    """Each row's date, the spelling that fits them all, and how far each clock is ahead of UTC, if the file says."""

    times: pd.DatetimeIndex
    spelling: str
    offsets: pd.TimedeltaIndex | None


def looks_like_dates(table: Table, name: str) -> bool:
    """Whether a column starts with dates, in any known spelling."""
    if table.is_dated(name):
        return True
    first = table.cell(0, name)
    if first.isdecimal() or table.is_numeric(name):
        return first.isdecimal() and len(first) >= 6 and _are_numeric_dates(table, name, first)
    cells = table.text(name, 13)
    if all(_spans_two_years(cell) for cell in cells if cell):
        return False
    return any(not times.isna().all() for _, times in _readings(cells[:3]))


def _are_numeric_dates(table: Table, name: str, first: str) -> bool:
    """202401 and 20240131 must all be dates. A Unix time is any number, so it needs its name or its order."""
    if not any(not times.hasnans for _, times in _readings([first])):
        return False
    values = pd.unique(table.numbers(name))
    values = values[np.isfinite(values)]
    if (values % 1).any() or np.abs(values).max() > 1e19:
        return False
    for spelling, times in _readings([str(int(value)) for value in values]):
        if not times.hasnans and spelling != UNIX:
            return len(first) > 6 or len(values) > 2
        if not times.hasnans:
            in_order = times.is_monotonic_increasing and (name in table.unnamed) and len(values) > 9
            return bool(TIME_NAME.fullmatch(name)) or in_order
    return False


def _spans_two_years(cell: str) -> bool:
    """1970/71 is a fiscal year."""
    match = re.fullmatch(r"(\d{4}) ?[-/\u2013] ?(?:\d\d)?(\d\d)", cell)
    return match is not None and (int(match[1]) + 1) % 100 == int(match[2])


def parse_dates(table: Table, name: str, cells: list[str], reading: Reading, notes: list[str]) -> Dates:
    """The dates in `cells`, which are column `name`."""
    codes, distinct = pd.factorize(np.array(cells, dtype=object))
    texts = list(distinct)
    readings = {reading.spelling: _convert(texts, reading.spelling)} if reading.spelling else dict(_readings(texts))
    whole = {spelling: times for spelling, times in readings.items() if not times.hasnans}
    if len(whole) > 1:  # numbers that all spell a date do so by no chance
        whole.pop(UNIX, None)
    if not whole:
        closest = min(readings.values(), key=lambda times: times.isna().sum(), default=None)
        row = 0 if closest is None else int(closest.isna()[codes].argmax())
        cause = f"{cells[row]!r} is not a date like the others" if row else f"cannot read {cells[row]!r} as a time"
        raise table.fault(
            row, name, f"{cause}; correct it, or give --date-format" if cells[row] else "the time is missing"
        )
    spelling = min(whole, key=lambda key: _irregularity(whole[key]))
    times = whole[spelling]
    for rival, other in whole.items():
        if (other != times).any():
            row = int((other != times)[codes].argmax())
            doubt = (
                f"{cells[row]!r} is ambiguous: it could be {times[codes[row]]:%d %B %Y} or {other[codes[row]]:%d %B %Y}"
            )
            # Either both readings give one order, or the chosen one leaves the file in its own order.
            harmless = np.array_equal(other.argsort(), times.argsort()) or not _irregularity(times)[0]
            if reading.exact or not harmless:
                raise table.fault(row, name, f"{doubt}; give --date-format, such as {spelling!r} or {rival!r}")
            notes.append(f"Dates were read as {spelling}, although {doubt}. --date-format settles it.")
            break
    if "%y" in spelling:
        _require_one_century(table, name, times)
    if (offsets := _offsets(texts, spelling, times)) is None:
        return Dates(times[codes], spelling, None)
    return Dates(on_one_clock(times, offsets, reading.to_fill, notes)[codes], spelling, offsets[codes])


def _offsets(cells: list[str], spelling: str, instants: pd.DatetimeIndex) -> pd.TimedeltaIndex | None:
    if not _OFFSET.search(cells[0]) or (spelling != "ISO8601" and not spelling.endswith("%z")):
        return None
    local = _convert([_OFFSET.sub("", cell).rstrip("Z+- ") for cell in cells], spelling.removesuffix("%z").rstrip())
    return None if local.hasnans else local - instants


def _irregularity(times: pd.DatetimeIndex) -> tuple[bool, float]:
    """Whether the file is out of order under a reading, and how uneven its steps are."""
    steps = np.diff(np.sort(times.as_unit("s").asi8)).astype(float)
    ordered = times.is_monotonic_increasing or times.is_monotonic_decreasing
    return not ordered, float(steps.std() / (steps.mean() or 1)) if len(steps) else 0.0


def _require_one_century(table: Table, name: str, times: pd.DatetimeIndex) -> None:
    """Two-digit years are read as 1969 to 2068, which tears a series that runs through 1968 and 1969."""
    years = np.unique(times.year)
    if len(years) > 1 and np.diff(years).max() >= 100 - np.ptp(years):
        raise table.fault(0, name, "two-digit years leave the century ambiguous; write the years in full")


def _readings(cells: list[str]) -> Iterator[tuple[str, pd.DatetimeIndex]]:
    """The column under each spelling that its first cell could have."""
    first = next(filter(None, cells), "")
    if not re.search(r"\d", first) or len(first) > 45:
        return
    if first.isdecimal():
        yield from _numeric_readings(cells, len(first))
    elif _ISO.fullmatch(first):
        yield "ISO8601", _convert([cell.removesuffix(" UTC") for cell in cells], "ISO8601")
    elif _QUARTER.fullmatch(first):
        yield "%Y-%m", _convert([_QUARTER.sub(_first_month, cell) for cell in cells], "%Y-%m")
    elif re.fullmatch(r"\d{4}-?W\d\d", first):
        yield "%GW%V", _convert([cell.replace("-", "") + "1" for cell in cells], "%GW%V%u")
    else:
        if re.search("[A-Za-z]{3}", first):
            cells = [re.sub(r"(?<=\d)(st|nd|rd|th)\b|(?<=Sep)t\b", "", _WEEKDAY.sub("", cell)) for cell in cells]
            cells = [re.sub(r"[-,./ ]+", " ", cell) for cell in cells]
            first = next(filter(None, cells))
        for spelling in _spellings(first):
            if not _convert([first], spelling).hasnans:
                yield spelling, _convert(cells, spelling)


def _numeric_readings(cells: list[str], digits: int) -> Iterator[tuple[str, pd.DatetimeIndex]]:
    if digits in _COMPACT:
        times = _convert([cell if len(cell) == digits else "" for cell in cells], _COMPACT[digits])
        yield _COMPACT[digits], times.where((times.year >= YEARS[0]) & (times.year <= YEARS[-1]))
    if digits in (9, 10, 12, 13):
        seconds = pd.to_numeric(pd.Series(cells), errors="coerce") / (1000 if digits > 10 else 1)
        yield (
            UNIX,
            pd.DatetimeIndex(pd.to_datetime(seconds.where(seconds.between(*UNIX_SECONDS)), unit="s")).round("ms"),
        )


def _first_month(match: re.Match[str]) -> str:
    return f"{match['year'] or match['last']}-{3 * int(match['quarter'] or match['first']) - 2:02d}"


def _spellings(cell: str) -> list[str]:
    if re.search("[A-Za-z]{3}", cell):
        days = [pattern.format(month) for pattern in _NAMED_MONTHS for month in ("%b", "%B")]
    elif mark := re.match(r"\d+([-/.])\d", cell):
        orders = ["Ymd", "dmY", "dmy"] if mark[1] == "." else ["Ymd", "dmY", "dmy", "Ym", "mY", "mdY", "mdy", "ymd"]
        days = [mark[1].join(f"%{part}" for part in order) for order in orders]
    else:
        days = ["%Y%m%d"] if re.match(r"\d{8}\b", cell) else ["%YM%m"]
    if ":" not in cell:
        return days
    return [day + clock for day in days for clock in _CLOCKS] + [clock.strip() for clock in _CLOCKS]


def _convert(cells: list[str], spelling: str) -> pd.DatetimeIndex:
    """NaT where a cell does not fit, and UTC where it has an offset."""
    try:
        return pd.DatetimeIndex(pd.to_datetime(cells, format=spelling, errors="coerce", utc=True)).tz_localize(None)
    except (ValueError, re.error) as error:
        raise InvalidSeriesError(f"dates cannot be read as {spelling!r}: {error}") from None
