"""Clock changes that the labels do not declare: in bare offsets, in local times, and in schedules stored in UTC."""

import zoneinfo
from collections.abc import Iterator
from typing import Any

import numpy as np

from objspace._utils.types import Floats

HOUR, DAY = 3600.0, 86_400.0
# One for each rule of summer time that many people live by, or did until lately.
ZONES = (
    *("Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York", "America/Mexico_City"),
    *("America/Sao_Paulo", "America/Santiago", "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem"),
)
FEW_GAPS = 0.005
MOST_COMPARED = 20_000


def in_their_zone(times: Any) -> Any:
    """Local times with a zone whose clock changes explain their skipped and repeated hours, or else as they are.

    They are a DatetimeIndex that runs forward.
    """
    steps = _steps(times)
    usual = float(np.median(steps)) if len(steps) else 0.0
    jumps = np.flatnonzero(np.abs(np.abs(steps - usual) - HOUR) < 0.2 * usual)
    repeats = steps <= 0
    if not 0 < usual < 1.1 * HOUR or steps.min() < -HOUR:
        return times
    if not (repeats.any() or np.isin(times[jumps].hour, (22, 23, 0, 1, 2)).any()):
        return times
    # A step back counts twice, so that a zone may explain it even if a gap is left in its place.
    best, fewest, first_time = times, _count_uneven(times, usual) + repeats.sum(), _is_first_pass(times, steps)
    for zone in ZONES:
        zoned = times.tz_localize(zone, ambiguous=first_time, nonexistent="NaT")
        if not zoned.hasnans and zoned.is_unique and (uneven := _count_uneven(zoned.sort_values(), usual)) < fewest:
            best, fewest = zoned, uneven
    # Among many gaps, one may fall on some zone's skipped hour by chance.
    return best if repeats.any() or fewest <= FEW_GAPS * len(steps) else times


def _is_first_pass(times: Any, steps: Floats) -> Any:
    """The second pass through an hour starts where the clock steps back, so either pass may lack some rows."""
    seconds, steps_back = np.append(0, np.cumsum(steps)), np.append(False, steps <= 0)
    if (np.diff(seconds[steps_back]) < DAY).any():  # sorted by the local clock, the two passes alternate
        return ~times.duplicated()
    return seconds - np.maximum.accumulate(np.where(steps_back, seconds, -np.inf)) >= HOUR


def comes_twice(times: Any) -> bool:
    """Whether the end of summer time in some zone repeats all these local times, or the hours that end at them."""
    import pandas as pd

    return any(
        readings.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna().all()
        for readings in (times, times - pd.Timedelta(seconds=1))
        for zone in ZONES
    )


def repeated_hours(times: Any) -> Iterator[tuple[Any, bool]]:
    """For each zone that repeats some of these distinct local times: which, and whether they skip its missing hours.

    They are a DatetimeIndex that runs forward.
    """
    steps, first_pass = _steps(times), np.ones(len(times), dtype=bool)
    for zone in ZONES:
        zoned = times.tz_localize(zone, ambiguous=first_pass, nonexistent="NaT")
        twice = np.asarray(times.tz_localize(zone, ambiguous="NaT", nonexistent="NaT").isna())
        if not zoned.hasnans and 0 < twice.sum() < len(times) / 2:
            closes_a_gap = (_steps(zoned) < steps) & (_steps(zoned) <= np.median(steps))
            yield (
                twice,
                bool(closes_a_gap.any() and _count_uneven(times, float(np.median(steps))) <= 1 + FEW_GAPS * len(steps)),
            )


def zone_with(instants: Any, offsets: Any) -> zoneinfo.ZoneInfo | None:
    """A zone that has exactly these offsets, a TimedeltaIndex, at these instants, a DatetimeIndex in UTC."""
    utc, local = instants.tz_localize("UTC"), instants + offsets
    first = utc[0].to_pydatetime(warn=False)
    for zone in map(zoneinfo.ZoneInfo, _zone_names()):
        if first.astimezone(zone).utcoffset() == offsets[0] and (utc.tz_convert(zone).tz_localize(None) == local).all():
            return zone
    return None


def _zone_names() -> Iterator[str]:
    """The common ones first. Names without a region are aliases, or differ from machine to machine."""
    yield from ZONES
    yield from sorted(name for name in zoneinfo.available_timezones() if "/" in name)


def _steps(times: Any) -> Floats:
    return np.asarray(np.diff(times.as_unit("ms").asi8) / 1000)


def _count_uneven(times: Any, usual: float) -> int:
    return int((np.abs(_steps(times) - usual) > 0.2 * usual).sum())


def steadiest(instants: Floats, local: Floats) -> Floats:
    """The clock on which these instants fall at the fewest times of day, in seconds since 1970.

    In UTC, the opening of a market or a city's midnight moves by an hour twice a year.
    """
    import pandas as pd

    def on_clock(zone: str, seconds: Floats) -> Floats:
        utc = pd.DatetimeIndex(seconds.astype("datetime64[s]"), tz="UTC")
        return np.asarray(seconds + (utc.tz_convert(zone).tz_localize(None).asi8 - utc.asi8))

    tried = np.random.default_rng(0).choice(len(local), min(len(local), MOST_COMPARED), replace=False)
    own = _quarters(local[tried])
    if len(own) in (1, 96) or len(own) > len(tried) / 4:
        return local
    found = {zone: _quarters(on_clock(zone, instants[tried])) for zone in ZONES}
    zone = min(found, key=lambda zone: (len(found[zone]), found[zone][0]))  # at midnight, if one of them is
    return on_clock(zone, instants) if len(found[zone]) < len(own) else local


def _quarters(local: Floats) -> Floats:
    """The quarters of an hour of the day at which there are observations."""
    return np.unique(np.round(local / 900) % 96)
