"""How the size of the errors changes: by season and regime, in bursts, at one time, or not at all."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.pvalues import mid_ranks
from objspace.model.search.penalties import PLACES_OF_A_BREAK, Penalties
from objspace.model.search.segments import splits_of
from objspace.model.volatility import Volatility, coarse_forms

LONGEST_ERROR = 4.5  # in median lengths, which for normal numbers is 3 standard deviations
MOST_CUT = 0.025
SMALLEST_SIZE = 0.02  # of the mean one
MOST_JUMPS = 2
FURTHER_JUMPS = 0.85  # of their worth counts, since two can enclose any one burst


class Spread(NamedTuple):
    """`weights` even out the errors. `gain` is that of changing volatility, and `jumps` the rows of breaks in size."""

    weights: Floats
    gain: float = 0.0
    volatility: bool = False
    jumps: tuple[int, ...] = ()


def spread_of(errors: Floats, skipped: Ints, groups: Ints, penalties: Penalties) -> Spread:
    """The `groups` may each have a size of their own already."""
    lengths, n = np.linalg.norm(errors, axis=1), len(errors)
    sizes, groups = np.full(n, lengths.mean()), np.unique(groups, return_inverse=True)[1]
    if groups.any():
        own = (np.bincount(groups, lengths) / np.bincount(groups))[groups]
        if _gain(lengths, sizes, own) > penalties.chance(groups.max()):
            sizes = np.maximum(own, SMALLEST_SIZE * sizes)
    lengths = lengths / sizes
    bursts = Volatility.fitted(errors / sizes[:, None], skipped, coarse_forms()).sizes
    gain, found = _gain(lengths, np.ones(n), bursts), []
    # Bursts may look like jumps, so jumps must beat them even before their penalty.
    for jumps in _segmentations(lengths):
        regimes = np.searchsorted(jumps, np.arange(n), side="right")
        steps = (np.bincount(regimes, lengths) / np.bincount(regimes))[regimes].clip(SMALLEST_SIZE)
        worth = _gain(lengths, np.ones(n), steps, bursts) - len(jumps) * penalties.chance(1, PLACES_OF_A_BREAK)
        found.append((worth * (1 if len(jumps) == 1 else FURTHER_JUMPS), jumps, steps))
    worth, jumps, steps = max(found, key=lambda each: each[0], default=(0, (), lengths))
    if worth > max(0, gain - penalties.volatility() / 2):
        return Spread(_without_outliers(lengths, steps) / sizes, gain, jumps=jumps)
    volatility = gain > penalties.volatility()
    return Spread(_without_outliers(lengths, bursts if volatility else np.ones(n)) / sizes, gain, volatility)


def _gain(lengths: Floats, before: Floats, after: Floats, noise_by: Floats | None = None) -> float:
    """In the exponential quasi-likelihood, over the variance of the lengths that these sizes leave."""

    def shares(sizes: Floats) -> Floats:
        return np.asarray((ratios := lengths / np.maximum(sizes, 1e-9 * sizes.max())) / ratios.mean())

    def loss(sizes: Floats) -> float:
        sizes = np.maximum(sizes, 1e-9 * sizes.max())
        return float(np.log(sizes).sum() + len(sizes) * np.log((lengths / sizes).mean()))

    return 2 * (loss(before) - loss(after)) / max(float(shares(after if noise_by is None else noise_by).var()), 1e-6)


def _segmentations(lengths: Floats) -> Iterator[tuple[int, ...]]:
    """A regime has a tenth of a short series, and a twenty-fifth of a long one."""
    n = len(lengths)
    shortest, ranks = max(5, min(n // 10, 30), n // 25), mid_ranks(lengths)
    places = splits_of(ranks, np.ones(n), shortest, MOST_JUMPS)
    for count in range(1, len(places) + 1):
        jumps = sorted(places[:count])
        for number in range(count):  # each was placed by the ranks, and without knowing of the others
            start, stop = [0, *jumps][number], [*jumps, n][number + 1]
            jumps[number] = start + _best_jump(lengths[start:stop], shortest)
        yield tuple(jumps)


def _best_jump(lengths: Floats, shortest: int) -> int:
    n, sums = len(lengths), np.cumsum(lengths)
    allowed = np.arange(shortest, n - shortest + 1)
    before, after = sums[allowed - 1] / allowed, (sums[-1] - sums[allowed - 1]) / (n - allowed)
    losses = allowed * np.log(before.clip(SMALLEST_SIZE)) + (n - allowed) * np.log(after.clip(SMALLEST_SIZE))
    return int(allowed[losses.argmin()])


def _without_outliers(lengths: Floats, sizes: Floats) -> Floats:
    """Weights that undo the sizes, and cut the longest errors short, so that none decides a term alone."""
    relative = lengths / sizes
    longest = max(LONGEST_ERROR * np.median(relative), np.quantile(relative, 1 - MOST_CUT)) or relative.max()
    return np.asarray(longest / np.maximum(relative, longest) / sizes)
