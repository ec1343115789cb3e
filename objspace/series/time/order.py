"""Put labelled rows in time order, and say what keeps them from having one."""

from typing import Any

import numpy as np

from objspace._utils.text import label_text
from objspace._utils.types import Ints
from objspace.series.names import names_a_time
from objspace.series.time.clock import NO_TIME, Clock, clock_of

AS_THEY_STAND = "the rows are tested as they stand"


def time_level(labels: Any) -> Any:
    """Of an index of several levels, the one that tells the time, if only one does. Otherwise the index itself."""
    levels = [labels.get_level_values(level) for level in range(labels.nlevels)] if labels.nlevels > 1 else []
    times = [level for level in levels if names_a_time(level.name) or clock_of(level[:3])]
    is_outer = len(times) == 1 and times[0] is levels[0] and not times[0].is_unique
    if len(times) != 1 or (is_outer and all(level.dtype.kind in "iuf" or clock_of(level[:3]) for level in levels[1:])):
        return labels  # such as a date and its hour
    return times[0]


def time_order(labels: Any, clock: Clock | None) -> tuple[Ints | None, list[str]]:
    """The rows from the earliest to the latest, unless they are to stand as they are, and any warnings."""
    if clock is None:
        # Numbers may be those of rows that the user has reversed, so only their name makes them a time.
        counts_down = labels.dtype.kind in "iuf" and labels.is_monotonic_decreasing and labels.is_unique
        return (np.arange(len(labels))[::-1] if counts_down and names_a_time(labels.name) else None), []
    ticks = clock.ticks
    if (ticks[1:] > ticks[:-1]).all():
        return None, []
    order = np.argsort(ticks, kind="stable")
    repeats = order[1:][ticks[order[1:]] == ticks[order[:-1]]]
    if len(repeats):
        backwards = ticks[0] > ticks[-1] and (ticks[1:] <= ticks[:-1]).all()
        return (np.arange(len(ticks))[::-1] if backwards else None), [_repeated(labels, repeats)]
    if _have_day_and_month_swapped(clock):
        return None, [
            "the dates are not in order, but would be with their days and months swapped, so they were probably "
            f"misread, and {AS_THEY_STAND}; read them again with their format, such as format='%d/%m/%Y'"
        ]
    return order, []


def missing_times(clock: Clock | None) -> list[str]:
    if clock is None or not (missing := clock.ticks == NO_TIME).any():
        return []
    return [
        f"observation {missing.argmax()} has no time (NaT), so the times are not used and {AS_THEY_STAND}; "
        "give it one, or leave it out"
    ]


def _repeated(labels: Any, rows: Ints) -> str:
    first = int(rows.min())
    count = "1 time is repeated" if len(rows) == 1 else f"{len(rows):,} times are repeated"
    return (
        f"{count}, first at observation {first} ({label_text(labels[first])!r:.60}), and each row is taken for a step "
        "of its own. Copies of a row look like dependence: leave them out. If these are several series, "
        "objspace.screen tests each"
    )


def _have_day_and_month_swapped(clock: Clock) -> bool:
    """A parser that reads 02/03 as 3 February, but 13/03 as 13 March, scatters dates that were in order."""
    if clock.calendar != "iso" or (clock.ticks[1:] < clock.ticks[:-1]).all():
        return False
    dates = clock.local.astype("datetime64[s]")
    years, months, days = (dates.astype(f"datetime64[{unit}]") for unit in "YMD")
    month, day = (months - years).astype(int) + 1, (days - months).astype(int) + 1
    steps = np.diff(10_000 * years.astype(int) + np.where(day <= 12, 100 * day + month, 100 * month + day))
    return bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()) and len(np.unique(days)) > 4)
