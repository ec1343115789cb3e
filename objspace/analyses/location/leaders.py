"""Which features follow another. Two with memories of their own correlate by chance, so those are taken out first."""

from typing import NamedTuple

import numpy as np
import scipy

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.views.scores import standardised_rows

LAG_SHARES = (0.7, 0.2, 0.1)  # of the level, for lags 1, 2 and 3
HIGHEST_ORDER, OBSERVATIONS_A_LAG = 6, 20
SHORTEST = 20
MOST_LAGS_LEFT = 400  # at which what an autoregression leaves is looked at
PAIRS_AT_ONCE = 1 << 20
RIDGE = 1e-9


class Leaders(NamedTuple):
    """For each feature, the one that it follows most clearly. The p-values allow for every pair and lag."""

    places: Ints
    lags: Ints
    strengths: Floats
    pvalues: Floats


def leaders_of(levels: Floats) -> Leaders:
    """Of normal scores, one feature a row."""
    count, n = levels.shape
    found = Leaders(np.zeros(count, np.int64), np.ones(count, np.int64), np.zeros(count), np.ones(count))
    if n < SHORTEST:
        return found
    rows = innovations(levels, min(HIGHEST_ORDER, n // OBSERVATIONS_A_LAG)).astype(np.float32)
    varied, left = int(rows.any(axis=1).sum()), _autocorrelations(rows)
    best, size = np.zeros(count), max(1, PAIRS_AT_ONCE // count)
    for followers in np.split(np.arange(count), range(size, count, size)):
        # By Bartlett's formula, what is left in both, such as a season, widens their correlation.
        widening = np.maximum(1 + 2 * left[followers] @ left.T, 1)
        for lag, share in enumerate(LAG_SHARES, 1):
            correlations, squares = _cross(rows[followers, lag:], rows[:, :-lag])
            squares /= widening
            squares[np.arange(len(followers)), followers] = 0
            for follower, row, sizes in zip(followers, squares, correlations, strict=True):
                place = int(row.argmax())
                evidence = -scipy.special.log_ndtr(-np.sqrt(float(row[place]))) + np.log(share)
                if row[place] > 0 and evidence > best[follower]:
                    best[follower], found.places[follower], found.lags[follower] = evidence, place, lag
                    found.strengths[follower] = min(1, abs(sizes[place]))
    return found._replace(pvalues=np.minimum(1, 2 * max(1, varied * (varied - 1)) * np.exp(-best)))


def innovations(rows: Floats, order: int) -> Floats:
    """What each row's own autoregression leaves, standardised."""
    rows, n = standardised_rows(rows), rows.shape[1]
    lagged = [rows[:, order - lag : n - lag] for lag in range(order + 1)]
    products = np.array([[np.einsum("jt,jt->j", one, other) for one in lagged] for other in lagged]).T
    coefficients = np.linalg.solve(products[:, 1:, 1:] + RIDGE * n * np.eye(order), products[:, 1:, :1])
    left = lagged[0] - sum(coefficients[:, lag] * past for lag, past in enumerate(lagged[1:]))
    return standardised_rows(left * (left.std(axis=1, keepdims=True) > np.sqrt(RIDGE)))


def _autocorrelations(rows: Singles) -> Singles:
    n = rows.shape[1]
    size = scipy.fft.next_fast_len(2 * n, real=True)
    sums = scipy.fft.irfft(np.abs(scipy.fft.rfft(rows, size)) ** 2, size)
    return np.ascontiguousarray(sums[:, 1 : 1 + min(MOST_LAGS_LEFT, n // 2)] / n)


def _cross(later: Singles, earlier: Singles) -> tuple[Singles, Singles]:
    """The correlations, and their squares in standard errors, which are larger if the two share their wild spells."""
    n = later.shape[1]
    correlations = later @ earlier.T / n
    variances = np.maximum(later**2 @ (earlier**2).T / n - correlations**2, 1)
    return correlations, n * correlations**2 / variances
