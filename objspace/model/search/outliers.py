"""A few observations that lie far from those on both sides of them, and beyond the tail of all the others."""

import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.model.autoregression import effective_dimension
from objspace.model.search.student import DEGREES, misfit

AROUND = 4  # observations to either side, and so the longest run of outliers
SCALE_WINDOW = 31
RARE = 1e-6  # the chance of so long a normal error
MOST_SHARE = 0.03
FEWEST_DEGREES = 3  # of the others; with heavier tails, nothing is an outlier
LEAST_SHOWN = 0.2  # of the whole series' spread
PENALTY, FIRST_PENALTY = 3.0, 3.0


def outliers_in(values: Floats, spread: float) -> tuple[int, ...]:
    """Their positions. The values have no season, and the series that they are of has this `spread`."""
    n, steps = len(values), np.diff(values, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    if not np.median(lengths):
        return ()
    usual = np.maximum(scipy.ndimage.median_filter(lengths, SCALE_WINDOW, mode="mirror"), np.median(lengths))
    deviations = np.linalg.norm(values - _medians(values), axis=1)
    sizes = deviations / np.append(usual, usual[-1])
    dimension = effective_dimension(steps / np.maximum(lengths, np.quantile(lengths, 0.9))[:, None])
    least = np.sqrt(scipy.special.chdtri(dimension, RARE) / scipy.special.chdtri(dimension, 0.5) / 2)
    falling = np.argsort(-sizes, kind="stable")
    is_far = (sizes > least) & (deviations > LEAST_SHOWN * spread)
    most = min(int(np.cumprod(is_far[falling]).sum()), max(AROUND, round(MOST_SHARE * n)), n // 5)
    # An outlier may be any observation, and is as likely to lie in one order of magnitude as in the next.
    each = 2 * (dimension * np.log(sizes[falling[:most]]) + np.log(n) - scipy.special.gammaln(dimension / 2)) + PENALTY
    costs = [misfit(sizes, dimension) - FIRST_PENALTY]
    for count in range(1, most + 1):
        own = each[:count].sum() - 2 * scipy.special.gammaln(count + 1)
        costs.append(misfit(sizes[falling[count:]], dimension, DEGREES[DEGREES >= FEWEST_DEGREES]) + own)
    return tuple(sorted(falling[: int(np.argmin(costs))].tolist()))


def without_outliers(values: Floats, outliers: tuple[int, ...]) -> Floats:
    """With the median of its neighbours in place of each."""
    if not outliers:
        return values
    cleaned = values.copy()
    cleaned[list(outliers)] = _medians(values)[list(outliers)]
    return cleaned


def _medians(values: Floats) -> Floats:
    """Of each observation's neighbours."""
    around = np.delete(np.arange(2 * AROUND + 1), AROUND) + np.arange(len(values))[:, None]
    padded = np.pad(values, [(AROUND, AROUND), (0, 0)], "reflect")
    return np.column_stack([np.median(column[around], axis=1) for column in padded.T])
