"""From labels to positions: where a break or an outlier falls."""

import numbers
import re
from datetime import timedelta
from typing import Any

import numpy as np

from objspace._utils.text import label_text
from objspace.series.time.clock import EPOCH, Clock
from objspace.series.time.timeline import Timeline
from objspace.series.time.typed import iso_readings


def first_from(timeline: Timeline, start: Any, what: str) -> tuple[int, list[str]]:
    """The first observation from this position or time on, which must not be the first of all, and any warnings."""
    found, warnings = _found(timeline, start, what)
    if found is None or not 0 < found < timeline.n:
        raise _outside(timeline, start, what, 1)
    return found, warnings


def position_at(timeline: Timeline, time: Any, what: str) -> tuple[int, list[str]]:
    """The same for one observation, which may be the first of all."""
    found, warnings = _found(timeline, time, what)
    if found is None and timeline.is_labelled and _starts_with(timeline, time):
        found = 0
    if found is None or not 0 <= found < timeline.n:
        raise _outside(timeline, time, what, 0)
    return found, warnings


def _starts_with(timeline: Timeline, time: Any) -> bool:
    """Whether this is its first label, or the month or year of that."""
    first, text = timeline.text(0), label_text(time)
    return first == text or (timeline.dates is not None and len(text) >= len("2020") and first.startswith(text))


def _found(timeline: Timeline, start: Any, what: str) -> tuple[int | None, list[str]]:
    import pandas as pd

    is_text = isinstance(start, str)
    if isinstance(start, str) and not _is_a_label(timeline, start):
        start = pd.to_numeric(start, errors="coerce")
    if isinstance(start, numbers.Real) and not isinstance(start, np.timedelta64):
        if timeline.is_numbered and not timeline.labels.is_monotonic_increasing:
            return _among_unsorted(timeline, float(start), what, is_text)
        return _from_number(timeline, float(start), what)
    if timeline.clock is not None:
        return _from_time(timeline, timeline.clock, start, what)
    return list(timeline.labels).index(start) if timeline.is_labelled and start in timeline.labels else None, []


def _outside(timeline: Timeline, given: Any, what: str, first: int) -> ValueError:
    times = f", or a time {'after' if first else 'from'} {timeline.text(0)} and up to {timeline.text(-1)}"
    quote = "; write a year as text, like '2008'" if timeline.dates is not None else ""
    return ValueError(
        f"the {what} {given!r} is not within the series: give a position from {first} to {timeline.n - 1}"
        f"{times * timeline.is_labelled}{quote}"
    )


def _is_a_label(timeline: Timeline, text: str) -> bool:
    """Whether text is to be read as one, and not as a number."""
    if timeline.clock is None:
        return timeline.is_labelled and text in timeline.labels
    if not text.isdecimal() or timeline.dates is None:
        return not text.isdecimal()
    years = 1970 + timeline.dates.months // 12
    is_compact = len(text) == 8 or (int(text) >= timeline.n and iso_readings(text) != [text])
    return is_compact or bool(years.min() <= int(text) <= years.max())


def _among_unsorted(timeline: Timeline, number: float, what: str, is_text: bool) -> tuple[int | None, list[str]]:
    """Numbers that do not rise may be those that the rows had before they were reversed, sorted or joined."""
    labels, is_position = timeline.labels, number.is_integer() and 0 <= number < timeline.n
    if labels.is_unique and number in labels:
        found = int(labels.get_loc(number))
        doubt = (
            f"The {what} {number:.0f} was taken for a label of the index, which puts it at position {found}. Write a "
            f"label as text, as in {what}s=['{number:.0f}']; to count positions, give reset_index(drop=True) first."
        )
        return found, [doubt] * (is_position and found != number and not is_text)
    if labels.is_unique and labels.is_monotonic_decreasing:
        return _from_number(timeline, number, what)
    return int(number) if number.is_integer() else None, []


def _from_number(timeline: Timeline, number: float, what: str) -> tuple[int | None, list[str]]:
    if timeline.is_numbered and timeline.labels.min() <= number <= timeline.labels.max():
        return _crossing(np.asarray(timeline.labels >= number)), []
    if not number.is_integer():
        return None, []
    if not 0 < number < timeline.n:
        return int(number), []
    time = timeline.text(int(number))
    if timeline.dates is not None and number in 1970 + timeline.dates.months // 12:
        return int(number), [
            f"The {what} {number:.0f} was taken for a position, which puts it at {time}, though it is also a year of "
            f"the series. Write a year as text, as in {what}s=['{number:.0f}'], and that position as {time!r}."
        ]
    if timeline.rows is None:
        return int(number), []
    return int(number), [
        f"The rows were not in time order, and the {what} at position {number:.0f} was counted in time order, which "
        f"puts it at {time}. Give its time, as in {what}s=[{time!r}], to leave no doubt."
    ]


def _from_time(timeline: Timeline, clock: Clock, start: Any, what: str) -> tuple[int | None, list[str]]:
    """03/04/2021 has two readings. If both are within the series, the month comes first, as in pandas."""
    moments = iso_readings(start) if isinstance(start, str) and clock.calendar else [start]
    readings = list(dict.fromkeys(filter(None, (_position_of(clock, each) for each in moments))))
    if len(readings) < 2:
        return next(iter(readings), None), []
    month_first, other = map(timeline.text, readings)
    return readings[0], [
        f"The {what} {start!r} is ambiguous. It was read month first, and falls at {month_first}; if the day comes "
        f"first, write {other!r}."
    ]


def _position_of(clock: Clock, start: Any) -> int | None:
    import pandas as pd

    try:
        if clock.calendar is None:
            return _crossing(clock.instants >= pd.Timedelta(start) / timedelta(seconds=1))
        if clock.calendar != "iso":
            return _crossing(clock.ticks >= _cftime_ticks(start, clock.calendar))
        if isinstance(start, str) and "Q" in start.upper():
            start = pd.Period(start)
        moment = start.start_time if isinstance(start, pd.Period) else pd.Timestamp(start)
    except (ValueError, TypeError):
        return None
    if moment.tz is not None and clock.zoned:
        return _crossing(clock.instants >= moment.timestamp())
    return _crossing(clock.local >= moment.tz_localize(None).timestamp())


def _cftime_ticks(start: Any, calendar: str) -> int:
    """pandas cannot read such dates as 30 February."""
    import cftime

    if not (written := re.match(r"(\d{4})(?:-?(\d\d))?(?:-?(\d\d))?(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?", str(start))):
        raise ValueError(start)
    parts = [int(part or usual) for part, usual in zip(written.groups(), (0, 1, 1, 0, 0, 0), strict=True)]
    return int(cftime.date2num(cftime.datetime(*parts, calendar=calendar), EPOCH, calendar))


def _crossing(is_later: Any) -> int | None:
    """Where the times cross a moment, whichever way they run."""
    crossings = np.flatnonzero(np.diff(is_later))
    return int(crossings[0]) + 1 if len(crossings) else None
