"""Clock changes in a file: offsets that vary, and a local hour that comes twice."""

import numpy as np
import pandas as pd

from objspace._utils.text import label_text
from objspace.series.time.clock import usual_step
from objspace.series.time.zones import HOUR, comes_twice, in_their_zone, repeated_hours, zone_with

MOSTLY_NEW = 0.75
FEWEST_COMPARED = 6  # times
IN_UTC = (
    "The times have several offsets, which fit no one time zone, so they were read in UTC. Seasons, days and breaks "
    "follow UTC, while --start and --end are on the clock as it is written."
)


def on_one_clock(
    instants: pd.DatetimeIndex, offsets: pd.TimedeltaIndex, to_fill: bool, notes: list[str]
) -> pd.DatetimeIndex:
    """Plain local times if those tell as much as the `instants`, which are in UTC. Otherwise times with a zone.

    Where absent times are `to_fill`, an hour that the clock skipped must not be among them.
    """
    local = instants + offsets
    keeps_order = local.nunique() == instants.nunique() and np.array_equal(local.argsort(), instants.argsort())
    if keeps_order and not (to_fill and offsets.nunique() > 1 and _are_even_within_days(instants)):
        return local
    zone = zone_with(instants, offsets)
    notes.append(IN_UTC if zone is None else f"The times were read on the clock of {zone}, which has their offsets.")
    return instants.tz_localize("UTC").tz_convert(zone or "UTC")


def _are_even_within_days(instants: pd.DatetimeIndex) -> bool:
    steps = np.diff(instants.unique().sort_values())
    return bool(len(steps) and steps.min() < np.timedelta64(22, "h") and not (steps % steps.min()).any())


def in_written_order(times: pd.Index, notes: list[str]) -> pd.Index:
    """Local times get a zone if they run one way but for the hours that it repeats. Others stay as they are."""
    if not _are_local(times):
        return times
    is_new = np.append(True, times[1:] != times[:-1])
    if is_new.mean() > MOSTLY_NEW:
        return _in_one_zone(times, notes)
    return _in_one_zone(times[is_new], notes)[is_new.cumsum() - 1]  # each time has several rows


def _in_one_zone(times: pd.Index, notes: list[str]) -> pd.Index:
    direction = 1 if times[0] <= times[-1] else -1
    forward = times[::direction]
    steps_back = forward[1:] <= forward[:-1]
    if not steps_back.any() or not comes_twice(forward[1:][steps_back][:1]):
        return times
    zoned = in_their_zone(forward)
    if not (zoned.is_monotonic_increasing and zoned.is_unique):
        return times
    notes.append(
        f"The clock goes back at {label_text(forward[1:][steps_back][0])}, as it does when summer time ends in "
        f"{zoned.tz}. The times were read on that clock, and the file's order tells the two hours apart."
    )
    return zoned[::direction]


def blame_on_the_clock(times: pd.Index, repeated: pd.Index) -> str | None:
    """The cause and the cure, if summer time's end explains all that are `repeated` of these increasing times."""
    if not _are_local(times) or len(set(times.time)) == 1 or not comes_twice(repeated):
        return None
    cause = "The clock repeats that hour when summer time ends, and these rows do not show which came first"
    return f"{cause}. {_cure(times, repeated)}"


def merged_hours(times: pd.Index) -> list[str]:
    """A warning, if an hour that summer time's end repeats has the rows of two. The times are increasing."""
    if not _are_local(times) or len(counts := times.value_counts(sort=False)) < FEWEST_COMPARED:
        return []
    if usual_step(np.asarray((counts.index - times[0]).total_seconds())) > 1.1 * HOUR:
        return []
    for twice, skips_an_hour in repeated_hours(counts.index):
        own, others = counts[twice].to_numpy(), counts[~twice].to_numpy()
        nearby = others[np.argsort(np.abs(counts.index[~twice] - counts.index[twice][0]))[: 2 * FEWEST_COMPARED]]
        is_double = own.mean() > max(1.4 * np.median(nearby), nearby.mean() + 2.5 * nearby.std() / np.sqrt(len(own)))
        if is_double or skips_an_hour:
            return [
                f"The clock repeats {label_text(counts.index[twice][0])} when summer time ends, so its observation "
                f"seems to hold the rows of two hours. {_cure(times, counts.index[twice])}."
            ]
    return []


def _cure(times: pd.Index, repeated: pd.Index) -> str:
    day = pd.Timedelta(days=1)
    before, after = (repeated[0] - day).normalize(), (repeated[-1] + day).normalize()
    sides = [f"--end {before:%Y-%m-%d}"] if times[0] < before + day else []
    sides += [f"--start {after:%Y-%m-%d}"] if times[-1] >= after else []
    return "Save the times with their offsets from UTC, or in UTC" + (
        f"; or read one side of the clock change, with {' or '.join(sides)}" if sides else ""
    )


def _are_local(times: pd.Index) -> bool:
    return isinstance(times, pd.DatetimeIndex) and times.tz is None
