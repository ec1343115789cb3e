"""Monte Carlo p-values, in which values that differ by rounding alone count as ties.

Arrays here hold the observed value first and the null draws after it.
"""

import numpy as np

from objspace._utils.types import Floats

RELATIVE_TOLERANCE = 1e-10


def _tie_floor(values: Floats, noise: float) -> Floats:
    return np.asarray(values - RELATIVE_TOLERANCE * np.abs(values) - noise)


def tail_share(values: Floats, thresholds: Floats, noise: float = 0.0) -> Floats:
    """The share of `values` that reach each threshold."""
    return (len(values) - np.searchsorted(np.sort(values), _tie_floor(thresholds, noise))) / len(values)


def mid_ranks(values: Floats) -> Floats:
    """Ranks in (0, 1), of which ties share their mean."""
    return (1 + tail_share(-values, -values) - tail_share(values, values)) / 2


def pvalue(values: Floats, noise: float = 0.0) -> float:
    """(1 + #{null >= observed}) / (1 + B)."""
    return int(np.count_nonzero(values >= _tie_floor(values[0], noise))) / len(values)


def critical_value(null: Floats, level: float) -> Floats:
    """What the observed value must exceed for p <= level, along axis 0; infinite if the draws are too few."""
    allowed = int(level * (len(null) + 1) + 1e-9)
    if allowed == 0:
        return np.full(null.shape[1:], np.inf)
    return np.asarray(np.partition(null, -allowed, axis=0)[-allowed])


def central_range(null: Floats, level: float) -> Floats:
    """The quantiles at level / 2 from either end of each column. `numpy.quantile` takes four times as long."""
    ordered, places = np.sort(null, axis=0), (len(null) - 1) * np.array([level / 2, 1 - level / 2])
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    return np.asarray(below + (places % 1)[:, None] * (above - below))
