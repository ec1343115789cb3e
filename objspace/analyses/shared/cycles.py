"""Find the period of a season in a series' leading coordinates."""

import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.model.autoregression import effective_dimension

FEWEST_CYCLES = 4
LONGEST_PERIOD = 400
COMPONENTS = 10
TREND = 7  # the highest degree of the polynomial that is taken out
FALSE_ALARMS = 0.002


def without_trend(values: Floats) -> Floats:
    n = len(values)
    basis = np.linalg.qr(np.polynomial.legendre.legvander(np.linspace(-1, 1, n), max(1, min(TREND, n // 20))))[0]
    return np.asarray(values[:, :COMPONENTS] - basis @ (basis.T @ values[:, :COMPONENTS]))


def best_period(signal: Floats) -> int | None:
    """The period whose seasons' means are least likely by chance, if that is unlikely enough."""
    n, signal = len(signal), signal - signal.mean(axis=0)
    periods, total = np.arange(2, min(LONGEST_PERIOD, n // FEWEST_CYCLES) + 1), (signal**2).sum()
    if not len(periods) or total == 0:
        return None
    shares = np.array([_between_seasons(signal, period) / total for period in periods.tolist()])
    dimension = effective_dimension(signal)
    gains, degrees = -dimension * (n - periods / 2) * np.log(np.maximum(1 - shares, 1e-12)), dimension * (periods - 1)
    # Chernoff's bound on the chi-squared tail ranks the periods, since the tails themselves underflow.
    surprises = np.where(gains > degrees, gains - degrees - degrees * np.log(np.maximum(gains / degrees, 1)), 0)
    best = int(surprises.argmax())
    # The share has a beta distribution, as in an analysis of variance. Some freedom went into the trend.
    freedom = dimension * max(1, n - periods[best] - TREND)
    chance = scipy.special.betaincc(degrees[best] / 2, freedom / 2, min(1, shares[best]))
    return int(periods[best]) if chance < FALSE_ALARMS / len(periods) else None


def _between_seasons(signal: Floats, period: int) -> float:
    seasons = np.arange(len(signal)) % period
    sums = np.array([np.bincount(seasons, column) for column in signal.T])
    return float((sums**2 / np.bincount(seasons)).sum())
