"""Dates as people write them. A column has one spelling, so all of it decides how each cell is read."""

import re
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from objspace.io.table import Table

_CLOCKS = [" %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p"]
_NAMED_MONTHS = ["%d {} %Y", "{} %d %Y", "%Y {} %d", "{} %Y", "%Y {}", "%d {} %y", "{} %d %y", "{} %y"]
_ISO = re.compile(r"\d{4}-\d\d(-\d\d([T ].*)?)?|\d{8}T.*")
_QUARTER = re.compile(r"(?P<year>\d{4})\W?Q(?P<quarter>[1-4])|Q(?P<first>[1-4])\W?(?P<last>\d{4})", re.IGNORECASE)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", re.IGNORECASE)


def looks_like_dates(table: Table, name: str) -> bool:
    """Whether a column starts with dates, in any known spelling."""
    if table.is_numeric(name):  # 20240131
        plausible = 1500_01_01 <= table.frame[name].iloc[0] <= 2200_12_31 and not (table.numbers(name) % 1).any()
        return plausible and any(not times.hasnans for _, times in _readings(table.text(name)))
    return any(not times.isna().all() for _, times in _readings(table.rows(slice(3)).text(name)))


def parse_dates(
    table: Table, name: str, cells: list[str], given: str | None, exact: bool, notes: list[str]
) -> pd.DatetimeIndex:
    """The dates in `cells`, which are column `name`. Unless `exact`, a doubt that keeps their order is a note."""
    codes, distinct = pd.factorize(np.array(cells, dtype=object))
    readings = {given: _convert(list(distinct), given)} if given else dict(_readings(list(distinct)))
    whole = {spelling: times for spelling, times in readings.items() if not times.hasnans}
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
            if exact or not harmless:
                raise table.fault(row, name, f"{doubt}; give --date-format, such as {spelling!r} or {rival!r}")
            notes.append(f"Dates were read as {spelling}, although {doubt}. --date-format settles it.")
            break
    if "%y" in spelling:
        _require_one_century(table, name, times)
    return times[codes]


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
    if _ISO.fullmatch(first):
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
    """NaT where a cell does not fit. Times with offsets become UTC, unless they all have the same."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", FutureWarning)  # how pandas 2 reports mixed offsets
        try:
            return pd.DatetimeIndex(pd.to_datetime(cells, format=spelling, errors="coerce")).tz_localize(None)
        except (ValueError, FutureWarning):
            return pd.DatetimeIndex(pd.to_datetime(cells, format=spelling, errors="coerce", utc=True)).tz_localize(None)
