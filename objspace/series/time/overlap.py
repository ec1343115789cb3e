"""Where two series meet in time."""

from typing import NamedTuple

import numpy as np

from objspace._utils.text import label_text
from objspace._utils.types import Ints
from objspace.errors import InvalidSeriesError
from objspace.series.time.clock import usual_step
from objspace.series.time.matching import places_in
from objspace.series.time.timeline import Timeline
from objspace.series.time.zones import DAY, HOUR

SAME_STEP = 1.15  # months differ in length
UNITS = {"year": 365.25 * DAY, "quarter": 365.25 * DAY / 4, "month": 365.25 * DAY / 12, "week": 7 * DAY, "day": DAY}
UNITS |= {"hour": HOUR, "minute": 60, "second": 1}
BY_POSITION = "To pair them by position, give them as arrays of one length."


class Overlap(NamedTuple):
    """The common times, and their positions in each series."""

    timeline: Timeline
    first: Ints
    second: Ints


def overlap_of(first: Timeline, second: Timeline, names: tuple[str, str]) -> Overlap:
    """By their labels, or row by row if either has none."""
    both = first, second
    if _lacks_labels(first, second) or _lacks_labels(second, first):
        return _by_position(first, second, names)
    if (first.clock is None) != (second.clock is None):
        raise InvalidSeriesError(
            f"only {names[first.clock is None]} has times, so the two cannot meet. Give both dates. {BY_POSITION}"
        )
    for name, each in zip(names, both, strict=True):
        if not each.labels.is_unique:
            raise InvalidSeriesError(f"{name} has two rows for {each.text(int(each.labels.duplicated().argmax()))}")
    _require_one_step(first, second, names)
    places = places_in(first, second, f"times of {names[1]}")
    if not len(own := np.flatnonzero(places >= 0)):
        spans = [f"from {label_text(each.labels[0])} to {label_text(each.labels[-1])}" for each in both]
        raise InvalidSeriesError(
            f"the series have no time in common: {names[0]} runs {spans[0]}, and {names[1]} {spans[1]}. If they only "
            "label the same periods differently, give both the same labels, as to_period() does"
        )
    if (np.diff(places[own]) <= 0).any():
        raise InvalidSeriesError("the series have their common labels in different orders; sort both by time")
    return Overlap(Timeline.of(len(own), first.labels[own], reorder=False), own, places[own])


def _lacks_labels(timeline: Timeline, other: Timeline) -> bool:
    """Labels that only count the rows can meet other numbers, such as those of a frame that has lost its first row."""
    return timeline.labels is None or (not timeline.is_labelled and not other.is_numbered)


def _by_position(first: Timeline, second: Timeline, names: tuple[str, str]) -> Overlap:
    """As the user gave the rows, in the time order of the one that has labels."""
    if first.n != second.n:
        raise InvalidSeriesError(
            f"{names[0]} has {first.n:,} observations and {names[1]} has {second.n:,}, and without times on both it is "
            "not known which go together. Give both dates, or cut them to the same span"
        )
    if first.rows is not None or second.rows is not None:
        raise InvalidSeriesError("one series is not in time order, and the other has no times; give both dates")
    return Overlap(first if first.is_labelled else second, np.arange(first.n), np.arange(first.n))


def _require_one_step(first: Timeline, second: Timeline, names: tuple[str, str]) -> None:
    steps = [usual_step(each.elapsed) for each in (first, second)]
    if min(steps) and max(steps) > SAME_STEP * min(steps):
        words = [step_words(*step_of(each)) for each in (first, second)]
        raise InvalidSeriesError(
            f"the steps differ: that of {names[0]} is {words[0]}, and that of {names[1]} is {words[1]}. Bring "
            f"{names[steps[0] > steps[1]]} to the longer step first, as resample() does"
        )


def step_of(timeline: Timeline) -> tuple[float, str]:
    """The usual step as a count of a unit, such as (15, "minute")."""
    step = usual_step(timeline.elapsed)
    if timeline.clock is None or timeline.slots is None:
        if timeline.is_numbered and timeline.slots is not None and "year" in str(timeline.labels.name).lower():
            return step, "year"
        return (step, "unit") if timeline.is_numbered and timeline.slots is not None and step != 1 else (1, "step")
    for unit, seconds in UNITS.items():
        if (count := round(step / seconds)) and abs(step / seconds - count) < (0.085 if seconds > 7 * DAY else 0.01):
            skips = unit == "day" and timeline.elapsed[-1] > 1.2 * step * timeline.slots[-1]
            return count, "working day" if skips else unit
    return step, "second"


def step_words(count: float, unit: str) -> str:
    return f"{count:,.6g} {unit}{'' if count == 1 else 's'}"
