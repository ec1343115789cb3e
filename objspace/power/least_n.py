"""`objspace.least_n`."""

import math
from typing import Any

import numpy as np
import scipy

from objspace._utils.arguments import FEWEST_OBSERVATIONS, fraction
from objspace._utils.types import DataFrame, Floats
from objspace.series.containers.frames import table_of

KEYS = ["model", "space", "test", "level"]
Z = 1.959964  # for a 95% interval
TOO_SHORT = "not reached by n = {:,}; study longer series"
TOO_LONG = "already reached at n = {:,}; study shorter series"


def least_n(table: Any, power: float = 0.8) -> DataFrame:
    """The least length of a series at which each test of a study reaches a power, with a 95% interval.

    The probit of the rate is taken for a straight line in the root of n between neighbouring lengths, so let those
    differ by a factor of 2 or less. The interval's ends are where the rates' own intervals reach the power.

    Parameters
    ----------
    table
        What `objspace.power_study` returned for a list of n. Tables of other lengths may be joined to it.
    power
        The wanted rejection rate.

    Returns
    -------
    pandas.DataFrame
        One row for each model, space, test and level, with `power`, `n`, `low` and `high`. Nothing is extrapolated:
        beyond the lengths that were studied, `n` is NaN, a `note` says why, and the interval is open at that end.

    Examples
    --------
    >>> import objspace
    >>> table = objspace.power_study(objspace.simulate.tar, n=[30, 60, 120], replications=30, rng=0, workers=1)
    >>> bool(30 < objspace.least_n(table, power=0.5)["n"].item() < 120)
    True
    """
    power = fraction("power", power)
    if not {*KEYS, "n", "replications", "rejection_rate"} <= set(getattr(table, "columns", ())):
        raise TypeError("least_n takes the table that objspace.power_study returns, with its columns")
    rows = []
    for key, group in table.fillna({"space": ""}).groupby(KEYS, sort=False):
        group = group.sort_values("n")
        if group["n"].duplicated().any():
            raise ValueError(f"the table has test {key[2]!r} on model {key[0]!r} twice at one n; label them apart")
        lengths, counts, rates = group[["n", "replications", "rejection_rate"]].to_numpy(dtype=np.float64).T
        rows.append((*key, power, *_least(lengths, counts, rates, power)))
    return table_of(rows, [*KEYS, "power", "n", "low", "high", "note"])


def _least(lengths: Floats, counts: Floats, rates: Floats, power: float) -> tuple[float, float, float, str]:
    """The rates need not rise, so the upper end is where the lower bounds reach the power for good."""
    lower, upper = _wilson(rates, counts)
    low = _crossing(lengths, upper, power, for_good=False)
    high = _crossing(lengths, lower, power, for_good=True)
    low = FEWEST_OBSERVATIONS if upper[0] >= power else min(low, lengths[-1])
    if rates.min() >= power:
        return math.nan, low, high, TOO_LONG.format(int(lengths[0]))
    if rates[-1] < power:
        return math.nan, low, high, TOO_SHORT.format(int(lengths[-1]))
    finite = np.clip(rates, np.minimum(0.5 / counts, power / 2), np.maximum(1 - 0.5 / counts, (1 + power) / 2))
    return min(max(_crossing(lengths, finite, power, for_good=True), low), high), low, high, ""


def _wilson(rates: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Wilson's interval for each rate."""
    centre, half = rates + Z**2 / (2 * counts), Z * np.sqrt(rates * (1 - rates) / counts + (Z / (2 * counts)) ** 2)
    return (centre - half) / (1 + Z**2 / counts), (centre + half) / (1 + Z**2 / counts)


def _crossing(lengths: Floats, rates: Floats, power: float, *, for_good: bool) -> float:
    """The least whole n at which the rates reach the power. It is infinite if they do not."""
    reached = np.logical_and.accumulate(rates[::-1] >= power)[::-1] if for_good else rates >= power
    if not reached.any():
        return math.inf
    if (place := int(reached.argmax())) == 0:
        return float(lengths[0])
    pair = slice(place - 1, place + 1)
    probits = scipy.special.ndtri(np.clip(rates[pair], 1e-15, 1 - 1e-15))
    return float(math.ceil(np.interp(scipy.special.ndtri(power), probits, np.sqrt(lengths[pair])) ** 2 - 1e-9))
