"""A 95% interval for the largest auto-distance correlation (ADCF) of a stationary series.

The ADCF is a ratio of two means over pairs, so to first order it is the mean of one influence value for each time.
Their long-run variance gives its standard error. It is on the scale of a squared correlation, so the interval is
formed for its root. Two things raise the estimate, and lower the interval's lower end: the choice of the largest of
many lags, and the pairs that are near in time, which are dependent themselves.
"""

import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.engine.centred.base import Reorderable
from objspace.engine.pvalues import critical_value
from objspace.engine.shifts.products import kernel_of

MISSED = 0.05
MOST_PARTNERS = 500  # that each time is paired with
TIMES_AT_ONCE = 256


def adcf_interval(centred: Reorderable, value: float, lag: int, null: Floats) -> tuple[float, float]:
    """`value` is the largest ADCF, at `lag`. `null` has the null draws of all the lags that it was chosen from."""
    if not centred.variance:
        return 0.0, 0.0
    influence, from_near_pairs = _influence(centred, lag)
    margin, root = _margin(influence, lag), np.sqrt(max(value, null[:, 0].std(), 1e-12))
    low, high = max(root - margin / (2 * root), 0) ** 2, (root + margin / (2 * root)) ** 2
    by_chance = critical_value(null.max(axis=1), MISSED)
    low = value - max(from_near_pairs, 0) - np.hypot(by_chance, root**2 - low)
    return float(np.clip(low, 0, 1)), float(min(high, 1))


def _influence(centred: Reorderable, lag: int) -> tuple[Floats, float]:
    """That of each time on the ADCF, and how much the ADCF would fall without the pairs that are near in time."""
    kernel, count = kernel_of(centred), centred.n - lag
    partners = np.linspace(0, count - 1, min(count, MOST_PARTNERS)).astype(np.int64)
    products, far_products, squares = np.empty((3, count))
    for start in range(0, count, TIMES_AT_ONCE):
        times = np.arange(start, min(start + TIMES_AT_ONCE, count))
        gaps = np.abs(times[:, None] - partners)
        early, late = (kernel.entries(times[:, None] + shift, partners + shift) for shift in (0, lag))
        products[times] = np.mean(early * late, axis=1, where=gaps > 0)
        far_products[times] = np.mean(early * late, axis=1, where=gaps > min(lag + count ** (1 / 3), count // 4))
        squares[times] = np.mean(early**2 + late**2, axis=1, where=gaps > 0) / 2
    variance = squares.mean() or 1
    influence = 2 * (products - products.mean() / variance * squares) / variance
    return influence, float((products.mean() - far_products.mean()) / variance)


def _margin(influence: Floats, lag: int) -> float:
    """Of their mean, by overlapping batches. Values that are `lag` apart share an observation, so these are longer."""
    count = len(influence)
    width = min(count // 3 + 1, lag + round(count**0.5))
    sums = np.convolve(influence, np.ones(width))
    error = np.sqrt(sums @ sums / (width * (count - width) * count))
    return float(scipy.special.stdtrit(1.5 * count**0.5, 1 - MISSED / 2) * error)
