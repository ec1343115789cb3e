"""Two series that both stand still for a while, as sales do before a launch, seem to share their bursts."""

import numpy as np

from objspace._utils.types import Ints
from objspace.space.matrix.sources import source_of
from objspace.space.measuring.distances import Sample

SHORTEST = 8  # steps
STANDS_OUT = 3  # times as long as other runs, and as chance allows, which dry spells in rainfall are not
BY_CHANCE = 0.05
ROUNDING = 1e-7  # of the mean step


def standstills(sample: Sample, rows: Ints) -> list[range]:
    """The runs of one object among these rows, if they are far longer than those that the series has elsewhere."""
    objects, space = sample.in_parts()
    steps = source_of(space, objects.take(rows), rows, whole=False).band(slice(0, len(rows) - 1), range(1, 2))[0]
    starts, stops = np.flatnonzero(np.diff(np.pad(steps <= ROUNDING * steps.mean(), 1))).reshape(-1, 2).T
    lengths = stops - starts
    *usual, second, longest = np.sort(np.append([0, 0, 0], lengths))  # there may be one at either end
    going_on = (sum(usual) - np.count_nonzero(usual)) / (sum(usual) + 1)
    repeating = max(going_on, (sum(usual) + 1) / (len(steps) - second - longest + 2))
    is_long = lengths >= max(SHORTEST, STANDS_OUT * usual[-1])
    is_long &= len(steps) * repeating ** (lengths / STANDS_OUT) < BY_CHANCE
    return list(map(range, starts[is_long], stops[is_long] + 1))


def shared(first: list[range], second: list[range]) -> range | None:
    """From the first to the last row of two runs that overlap for long."""
    for one in first:
        for other in second:
            if min(one.stop, other.stop) - max(one.start, other.start) > SHORTEST:
                return range(min(one.start, other.start), max(one.stop, other.stop))
    return None
