"""Where each observation falls in the day, the week, the month or the year."""

from typing import Any

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.series.time.clock import Clock
from objspace.series.time.grid import times_of_day
from objspace.series.time.timeline import Timeline
from objspace.series.time.zones import DAY, HOUR

CYCLES = ("day", "week", "year")
PERIODS = {"hour": "h", "day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}


def seconds_in(cycle: str, clock: Clock) -> float:
    return {"day": DAY, "week": 7 * DAY, "month": clock.year / 12, "year": clock.year}[cycle]


def seasons_in(cycle: str, timeline: Timeline, clock: Clock) -> Ints:
    """The month of the year, the day of the month, the weekday of daily data, or else the step of the day or week."""
    length = seconds_in(cycle, clock)
    if not 0 < clock.step <= 0.6 * length or (cycle == "day" and clock.is_daily):
        return np.zeros(timeline.n, dtype=np.int64)
    if cycle == "year":
        return _months(timeline, clock) % 12
    if cycle == "month":
        return clock.months_and_days[1]
    if clock.is_daily:
        return clock.days % 7
    steps = np.diff(clock.passed) / timeline.step
    if np.abs(steps - steps.round()).max() > 0.02 and (places := times_of_day(clock)) is not None:
        return np.asarray(places + (places.max() + 1) * (clock.days % 7 if cycle == "week" else 0))
    count = max(1, round(length / timeline.step))
    counted = clock.steady * count / length
    # A clock change can move every reading by half a step. They then stay with the step in which they fall.
    tie = 0.01 if (counted[0] + 0.01) % 1 >= 0.5 else -0.01
    return np.asarray(np.round(counted - counted[0] + tie) % count, dtype=np.int64)


def phases_in(cycle: str, timeline: Timeline, clock: Clock) -> Floats:
    """How far through the cycle each observation lies, from 0 to 1. A year may start on any day."""
    if cycle == "year":
        return _months(timeline, clock) % 12 / 12 if timeline.step >= 28 * DAY else timeline.elapsed / clock.year % 1
    seconds = clock.days * DAY if clock.is_daily else clock.steady
    if cycle == "month":
        return np.asarray((clock.months_and_days[1] + seconds / DAY - clock.days) / clock.days_in_month % 1)
    return np.asarray(seconds / seconds_in(cycle, clock) % 1)


def _months(timeline: Timeline, clock: Clock) -> Ints:
    """Counted from step to step, if those are whole months: a fiscal month may end in the next of the calendar."""
    steps = np.diff(timeline.elapsed) * 12 / clock.year
    whole = steps.round().astype(np.int64)
    if whole.min() >= 1 and np.abs(steps - whole).max() < 0.35 and abs(steps.sum() / whole.sum() - 1) < 0.03:
        return np.append(0, np.cumsum(whole))
    return clock.months


def cycle_lengths(period: int, timeline: Timeline, counted: Ints) -> tuple[Ints, Ints, Floats]:
    """The pairs of positions that are so far apart in `counted`, and the time between them."""
    starts = np.flatnonzero(np.isin(counted + period, counted))
    ends = np.searchsorted(counted, counted[starts] + period)
    return starts, ends, np.abs(timeline.elapsed[ends] - timeline.elapsed[starts])


def cycle_near(seconds: float, timeline: Timeline) -> str | None:
    """The day, the week or the year, if the series is dated and that is about so long."""
    clock = timeline.dates
    return next((cycle for cycle in CYCLES if clock and abs(seconds / seconds_in(cycle, clock) - 1) < 0.05), None)


def calendar_span(period: float, timeline: Timeline) -> str | None:
    """The same for the time that `period` steps usually take."""
    steps, slots = round(period), np.arange(timeline.n) if timeline.slots is None else timeline.slots
    lengths = cycle_lengths(steps, timeline, slots)[2]
    return cycle_near(float(np.median(lengths)) * period / steps, timeline) if len(lengths) else None


def period_starts(timeline: Timeline, period: str) -> tuple[Ints, Any]:
    """The first position in each hour, day and so on, and the labels of those periods."""
    import pandas as pd

    if timeline.dates is None or timeline.dates.calendar != "iso":
        raise ValueError(
            "a calendar period needs dates in the usual calendar: a DataFrame with a DatetimeIndex, or a file with a "
            "date column"
        )
    periods = pd.DatetimeIndex(np.floor(timeline.dates.local).astype("datetime64[s]")).to_period(PERIODS[period])
    starts = np.flatnonzero(~periods.duplicated())
    if period == "hour":
        began = np.round(timeline.dates.instants - timeline.dates.local % HOUR).astype("datetime64[s]")
        hours = pd.DatetimeIndex(began, tz="UTC", name=timeline.labels.name)
        if hours.nunique() > len(starts):  # the clock went back, and periods cannot tell its two hours apart
            starts = np.flatnonzero(~hours.duplicated())
            return starts, hours[starts].tz_convert(getattr(timeline.labels, "tz", None) or "UTC")
    return starts, periods[starts].rename(timeline.labels.name)
