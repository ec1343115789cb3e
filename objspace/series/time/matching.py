"""Which row of another series goes with each observation."""

from typing import Any

import numpy as np

from objspace._utils.text import label_text
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.series.time.clock import Clock
from objspace.series.time.timeline import Timeline
from objspace.series.time.zones import DAY

LATE = 0.05  # of a step: two stamps that are closer are of one time


def rows_for(timeline: Timeline, other: Timeline, what: str) -> tuple[Ints, list[str]]:
    """The row of `other` that goes with each observation, and any warnings. `what` names the other, in the plural.

    They meet by label if both have labels of their own, and otherwise row by row, as the user gave them.
    """
    in_rows, places = timeline.row(np.arange(timeline.n)), np.full(timeline.n, -1)
    if timeline.labels is not None and other.labels is not None and (timeline.is_labelled or other.n == timeline.n):
        are_same = other.labels.dtype == timeline.labels.dtype and other.labels.equals(timeline.labels)
        places = np.arange(other.n) if are_same else places_in(timeline, other, what)
        if (places >= 0).all():
            return other.row(places), []
        if timeline.is_labelled and other.is_labelled:
            position = int(places.argmin())
            cause = f"its {what} are missing, since their index lacks this label"
            raise InvalidSeriesError(cause, timeline.row(position), timeline.text(position))
    if other.n != timeline.n:
        raise ValueError(f"the {what} have {other.n:,} rows, but the series has {timeline.n:,} observations")
    if (places < 0).all():
        return in_rows, []
    return in_rows, [
        f"The {what} and the series share only some labels, so they were paired by position. If that is meant, pass "
        f"the {what} as an array; if not, give both the same index."
    ]


def places_in(timeline: Timeline, other: Timeline, what: str) -> Ints:
    """-1 where `other` lacks the label."""
    import pandas as pd

    own, its = timeline.dates, other.dates
    if (own is None) != (its is None):
        return np.full(timeline.n, -1)
    keys = other.labels if own is None or its is None else pd.Index(_keys(its, own))
    if not keys.is_unique:
        if not timeline.is_labelled:
            return np.full(timeline.n, -1)
        raise ValueError(f"the {what} have two rows for {label_text(other.labels[keys.duplicated()][0])}")
    if own is None or its is None:
        return np.asarray(keys.get_indexer(timeline.labels))
    order = np.argsort(keys)
    places = keys[order].get_indexer(_keys(own, its), method="nearest", tolerance=LATE * min(own.step, its.step))
    return np.asarray(np.where(places < 0, -1, order[places]))


def _keys(clock: Clock, other: Clock) -> Floats:
    """The times, in seconds, as finely as both clocks tell them. A month is the same month on any of its days."""
    both = (clock, other)
    if all(27 * DAY < each.step < 32 * DAY and len(np.unique(each.months)) == len(each.months) for each in both):
        return np.asarray(31 * DAY * clock.months, dtype=np.float64)
    if clock.calendar != other.calendar:
        # The same date is another count of days in each calendar.
        months, days = clock.months_and_days
        return np.asarray(DAY * (31 * months + days) + clock.local % DAY * (not all(each.is_daily for each in both)))
    if all(each.is_daily for each in both) and not (clock.zoned and other.zoned and _share_instants(clock, other)):
        return np.asarray(DAY * clock.days, dtype=np.float64)
    if clock.zoned and other.zoned:
        return clock.instants
    # The second pass through a repeated hour is told apart by a moment.
    return np.asarray(clock.local + 1e-3 * _is_second_pass(clock))


def _share_instants(first: Clock, second: Clock) -> bool:
    return bool(np.isin(first.instants, second.instants).any())


def _is_second_pass(clock: Clock) -> Any:
    return np.append(False, (clock.local[1:] <= np.maximum.accumulate(clock.local)[:-1]) & (np.diff(clock.ticks) > 0))
