"""What the recursive models share."""

from collections.abc import Callable

import numpy as np

from objspace._utils.arguments import whole_number
from objspace._utils.types import Floats

BURN_IN = 50


def with_burn_in(n: int) -> int:
    """How many innovations a series of n values takes."""
    return whole_number("n", n) + BURN_IN


def iterate(step: Callable[[Floats, Floats], Floats], innovations: Floats) -> Floats:
    """y_t = step(y_{t-1}, e_t) from y = 0, without the start-up values."""
    series, previous = np.empty_like(innovations), np.zeros_like(innovations[0])
    for t, innovation in enumerate(innovations):
        series[t] = previous = step(previous, innovation)
    return series[BURN_IN:]
