"""Objects that came back within a few steps, far closer to each other than to any other.

Pairs that are far apart in time show what chance gives. There are repeats if one pair, or the number of close ones, is
beyond that. Those are then named that few pairs match in being close and isolated.
"""

from typing import NamedTuple

import numpy as np
import scipy

from objspace._utils.types import Ints, Singles
from objspace.engine.views.pairs import NearPairs
from objspace.engine.views.repeats import REPEAT_LAGS, intrinsic_dimension
from objspace.space.measuring.projection import evenly_spaced

LARGEST_RATIO = 0.5  # of a pair's distance to that of either's next neighbour
MOST_TRIED = 60  # pairs at each lag
FEWEST_COMPARED, PAIRS_COMPARED = 100, 1 << 22
AROUND = 6  # steps to either side, which show how calm the series is there
CLEARLY = 0.7  # the quantile of those steps
EXPECTED = (1, 4)  # numbers of close pairs, with which the observed ones are compared
CHANCE_SHARE = 0.1
SHORTEST = 20


class Pair(NamedTuple):
    earlier: int
    later: int
    pvalue: float


class _Step(NamedTuple):
    """Where the steps are shorter than the usual distance, as in a calm spell, its `distance` is scaled up as much."""

    earlier: int
    later: int
    distance: float


def repeats_of(pairs: NearPairs, level: float) -> list[Pair]:
    """The clearest first."""
    n = len(pairs.means)
    if n < SHORTEST:
        return []
    compared = _apart_in_time(pairs, evenly_spaced(n, max(FEWEST_COMPARED, PAIRS_COMPARED // n)))
    nearest, usual = np.partition(compared, 1, axis=1)[:, :2], np.sort(compared[np.isfinite(compared)])
    steps, dimension = _shortest_steps(pairs, float(np.median(usual))), intrinsic_dimension(nearest)
    found, by_one = [], 1.0
    for step in steps:
        others = float(_apart_in_time(pairs, np.array([step.earlier, step.later])).min())
        if step.distance < LARGEST_RATIO * others:
            ratio = step.distance / others
            alike = REPEAT_LAGS * np.mean((nearest[:, 0] <= step.distance) & (nearest[:, 0] <= ratio * nearest[:, 1]))
            # Among objects that lie at random in so many dimensions, this power of the ratio is uniform.
            by_one = min(by_one, max(alike, REPEAT_LAGS * ratio**dimension))
            found.append((alike, ratio, step))
    as_close = REPEAT_LAGS * n * np.searchsorted(usual, [step.distance for step in steps], "right") / len(usual)
    by_count = min(scipy.special.gammainc((as_close <= mean).sum(), mean) for mean in EXPECTED)
    pvalue = (1 + len(EXPECTED)) * min(by_one, by_count)
    found.sort()
    # As by Benjamini and Hochberg: as many as keep the expected share of chance pairs small.
    count = max((rank for rank, each in enumerate(found, 1) if each[0] <= CHANCE_SHARE * rank), default=0)
    return [Pair(step.earlier, step.later, float(pvalue)) for _, _, step in found[:count] if pvalue <= level]


def _shortest_steps(pairs: NearPairs, usual: float) -> list[_Step]:
    """Those at each lag. The steps around one are few, so they must be clearly short to count."""
    found = []
    for lag in range(1, REPEAT_LAGS + 1):
        lengths = pairs.distances(np.arange(len(pairs.means))[None], lag)[0]
        typical = min(usual, float(np.median(lengths)))
        for start in np.argsort(lengths, kind="stable")[:MOST_TRIED].tolist():
            around = np.r_[lengths[max(0, start - AROUND) : start], lengths[start + 1 : start + AROUND + 1]]
            if (there := min(typical, float(np.quantile(around, CLEARLY)))) > 0:
                found.append(_Step(start, start + lag, float(lengths[start]) * usual / there))
    return found


def _apart_in_time(pairs: NearPairs, positions: Ints) -> Singles:
    """From these objects to all others, but infinite for those that are near them in time."""
    distances = pairs.to_all(positions)
    for row, position in zip(distances, positions, strict=True):
        row[max(0, position - REPEAT_LAGS) : position + REPEAT_LAGS + 1] = np.inf
    return distances
