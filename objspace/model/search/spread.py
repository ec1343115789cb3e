"""How the size of the errors changes: by season and regime, in bursts, at one time, or not at all."""

from typing import NamedTuple

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.model.search.penalties import PLACES_OF_A_BREAK, Penalties
from objspace.model.volatility import Volatility, coarse_forms

LONGEST_ERROR = 4.5  # in median lengths, which for normal numbers is 3 standard deviations
MOST_CUT = 0.025
SMALLEST_SIZE = 0.02  # of the mean one


class Spread(NamedTuple):
    """`weights` even out the errors. `gain` is that of changing volatility, and `jump` the row of a break in size."""

    weights: Floats
    gain: float = 0.0
    volatility: bool = False
    jump: int | None = None


def spread_of(errors: Floats, skipped: Ints, groups: Ints, allowed: Ints, penalties: Penalties) -> Spread:
    """The `groups` may each have a size of their own already. A jump may come at the `allowed` rows."""
    lengths, n = np.linalg.norm(errors, axis=1), len(errors)
    sizes, groups = np.full(n, lengths.mean()), np.unique(groups, return_inverse=True)[1]
    if groups.any():
        own = (np.bincount(groups, lengths) / np.bincount(groups))[groups]
        if _gain(lengths, sizes, own) > penalties.chance(groups.max()):
            sizes = np.maximum(own, SMALLEST_SIZE * sizes)
    lengths = lengths / sizes
    bursts = Volatility.fitted(errors / sizes[:, None], skipped, coarse_forms()).sizes
    gain, jump, steps = _gain(lengths, np.ones(n), bursts), _best_jump(lengths, allowed), np.ones(n)
    if jump is not None:
        steps = np.where(np.arange(n) < jump, lengths[:jump].mean(), lengths[jump:].mean()).clip(SMALLEST_SIZE)
    # Bursts may look like a jump, so a jump must beat them even before their penalty.
    if _gain(lengths, np.ones(n), steps, bursts) - penalties.chance(1, PLACES_OF_A_BREAK) > max(
        0, gain - penalties.volatility() / 2
    ):
        return Spread(_without_outliers(lengths, steps) / sizes, gain, jump=jump)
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


def _best_jump(lengths: Floats, allowed: Ints) -> int | None:
    if not len(allowed):
        return None
    n, sums = len(lengths), np.cumsum(lengths)
    before, after = sums[allowed - 1] / allowed, (sums[-1] - sums[allowed - 1]) / (n - allowed)
    losses = allowed * np.log(before.clip(SMALLEST_SIZE)) + (n - allowed) * np.log(after.clip(SMALLEST_SIZE))
    return int(allowed[losses.argmin()])


def _without_outliers(lengths: Floats, sizes: Floats) -> Floats:
    """Weights that undo the sizes, and cut the longest errors short, so that none decides a term alone."""
    relative = lengths / sizes
    longest = max(LONGEST_ERROR * np.median(relative), np.quantile(relative, 1 - MOST_CUT)) or relative.max()
    return np.asarray(longest / np.maximum(relative, longest) / sizes)
