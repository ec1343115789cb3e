"""What the recursive models share."""

from collections.abc import Callable

import numpy as np
import scipy

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats

BURN_IN = 50
LONG_BURN_IN = 500  # for a memory that may be strong, or at a late lag


def with_burn_in(n: int) -> int:
    """How many innovations a series of n values takes."""
    return whole_number("n", n) + BURN_IN


def iterate(step: Callable[[Floats, Floats], Floats], innovations: Floats) -> Floats:
    """y_t = step(y_{t-1}, e_t) from y = 0, without the start-up values."""
    series, previous = np.empty_like(innovations), np.zeros_like(innovations[0])
    for t, innovation in enumerate(innovations):
        series[t] = previous = step(previous, innovation)
    return series[BURN_IN:]


def unit_autoregressions(n: int, rng: np.random.Generator, rho: float, count: int = 1, lag: int = 1) -> Floats:
    """Independent columns with y_t = rho y_{t-lag} + e_t, and variance 1."""
    if not -1 < rho < 1:
        raise ValueError(f"rho must be a number in (-1, 1), not {rho!r}")
    noise = rng.normal(size=(whole_number("n", n) + LONG_BURN_IN, whole_number("count", count))) * np.sqrt(1 - rho**2)
    denominator = [1, *[0] * (whole_number("lag", lag) - 1), -rho]
    return np.asarray(scipy.signal.lfilter([1], denominator, noise, axis=0)[-n:])
