"""Which row of another series goes with each observation."""

from typing import Any

import numpy as np

from objspace._utils.text import label_text
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError
from objspace.series.time.clock import Clock, usual_step
from objspace.series.time.timeline import Timeline
from objspace.series.time.zones import DAY

LATE = 0.05  # of a step: two stamps that are closer are of one time
EDGE = 5  # days at either end of a month, which hold its first and its last working day


def rows_for(timeline: Timeline, other: Timeline, what: str) -> tuple[Ints, list[str]]:
    """The row of `other` that goes with each observation, and any warnings. `what` names the other, in the plural.

    They meet by label if both have labels of their own, and otherwise row by row, as the user gave them.
    """
    in_rows, places = timeline.row(np.arange(timeline.n)), np.full(timeline.n, -1)
    if timeline.labels is not None and other.labels is not None and (timeline.is_labelled or other.n == timeline.n):
        are_same = other.labels.dtype == timeline.labels.dtype and other.labels.equals(timeline.labels)
        places = np.arange(other.n) if are_same else places_in(timeline, other, what)
        if (places >= 0).all():
            return other.row(places), doubts_about_days(timeline, other, ("the series", f"the {what}"))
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
    if own is not None and its is not None:
        return _nearest(keys, _keys(own, its), LATE * min(own.step, its.step))
    if {keys.dtype.kind, timeline.labels.dtype.kind} in ({"f"}, {"f", "i"}) and not (
        keys.hasnans or timeline.labels.hasnans
    ):
        both = [np.asarray(labels, dtype=np.float64) for labels in (keys, timeline.labels)]
        step = min(usual_step(np.sort(each)) for each in both)
        rounding = max(_rounding(each, step) for each in both)
        places = _nearest(pd.Index(both[0]), both[1], max(LATE * step, rounding))
        if len(set(found := places[places >= 0].tolist())) == len(found):
            return places
    return np.asarray(keys.get_indexer(timeline.labels))


def _nearest(keys: Any, wanted: Floats, tolerance: float) -> Ints:
    order = np.argsort(keys)
    places = keys[order].get_indexer(wanted, method="nearest", tolerance=tolerance)
    return np.asarray(np.where(places < 0, -1, order[places]))


def _rounding(times: Floats, step: float) -> float:
    """The last digit of times such as 1990.08, if they seem to be rounded to one that is far finer than their step."""
    units = (unit for unit in 10.0 ** -np.arange(8) if np.allclose(times / unit, (times / unit).round(), 0, 1e-6))
    return unit if (unit := next(units, 0.0)) < step / 4 and unit < 1 else 0.0


def doubts_about_days(first: Timeline, second: Timeline, names: tuple[str, str]) -> list[str]:
    """In UTC, the midnight of a city to the east falls on the day before."""
    if first.dates is None or second.dates is None or _share_instants(first.dates, second.dates):
        return []
    are_early = [_may_be_a_day_early(each) for each in (first.dates, second.dates)]
    if sum(are_early) != 1 or not all(each.is_daily for each in (first.dates, second.dates)):
        return []
    timeline, name = (first, names[0]) if are_early[0] else (second, names[1])
    return [
        f"The two were paired by their dates, but the times of {name}, such as {timeline.text(0)}, may be the "
        "midnights of a zone east of UTC, and so a day early. If they are, convert them, as tz_convert does."
    ]


def _may_be_a_day_early(clock: Clock) -> bool:
    """In UTC after noon, and not from Monday to Friday; or, without a zone, from Sunday to Thursday."""
    times_of_day = np.unique(clock.steady % DAY)
    if clock.calendar != "iso" or clock.step > 8 * DAY or clock.offsets.any() or (clock.steady != clock.local).any():
        return False
    if len(times_of_day) > 1 or times_of_day[0] <= DAY / 2 or times_of_day[0] % 900:
        return False
    weekdays = set(((clock.days + 3) % 7).tolist())  # Monday is 0
    return weekdays == {6, 0, 1, 2, 3} or (clock.zoned and weekdays != {0, 1, 2, 3, 4})


def _keys(clock: Clock, other: Clock) -> Floats:
    """The times, in seconds, as finely as both clocks tell them.

    A month is the same month on any of its days, and a longer period is the same by its start and by its end.
    """
    both = (clock, other)
    if all(27 * DAY < each.step < 32 * DAY and len(np.unique(each.months)) == len(each.months) for each in both):
        return np.asarray(31 * DAY * clock.months, dtype=np.float64)
    if length := _length_of_periods(clock, other):
        return np.asarray(31 * DAY * (clock.months - (length - 1) * _marks_ends(clock)), dtype=np.float64)
    if clock.calendar != other.calendar:
        # The same date is another count of days in each calendar.
        months, days = clock.months_and_days
        return np.asarray(DAY * (31 * months + days) + clock.local % DAY * (not all(each.is_daily for each in both)))
    if all(each.is_daily for each in both) and not (clock.zoned and other.zoned and _share_instants(clock, other)):
        return np.asarray(DAY * clock.days, dtype=np.float64)
    early = clock.step * (_ends_just_before(clock) and not _ends_just_before(other))
    if clock.zoned and other.zoned:
        return clock.instants - early
    # The second pass through a repeated hour is told apart by a moment.
    return np.asarray(clock.local - early + 1e-3 * _is_second_pass(clock))


def _length_of_periods(*both: Clock) -> int | None:
    """In months, if one clock has the starts of quarters, half-years or years, and the other has the ends of those."""
    starts, ends = sorted(both, key=_marks_ends)
    length = round(12 * starts.step / starts.year)
    if length < 2 or length != round(12 * ends.step / ends.year):
        return None
    if not _marks_ends(ends) or (starts.months_and_days[1] >= EDGE).any():
        return None
    return length if np.ptp(np.append(starts.months, ends.months + 1) % length) == 0 else None


def _marks_ends(clock: Clock) -> bool:
    return bool(clock.step > 32 * DAY and (clock.days_in_month - clock.months_and_days[1] <= EDGE).all())


def _ends_just_before(clock: Clock) -> bool:
    """As the end_time of pandas' periods does, at the last tick of each."""
    return bool(clock.ticks_a_second > 1 and not ((clock.ticks + 1) % clock.ticks_a_second).any())


def _share_instants(first: Clock, second: Clock) -> bool:
    return bool(np.isin(first.instants, second.instants).any())


def _is_second_pass(clock: Clock) -> Any:
    return np.append(False, (clock.local[1:] <= np.maximum.accumulate(clock.local)[:-1]) & (np.diff(clock.ticks) > 0))
