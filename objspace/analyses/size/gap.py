"""The gap that keeps a nearest-neighbour model from finding its test set's own past in its training set.

In many dimensions, distances differ so little that a faint correlation already makes two observations neighbours.
"""

import numpy as np

from objspace._utils.types import Floats, Ints

NEAREST = 0.05  # the share of all the observations that count as a landmark's neighbours
EXCESS = 1.5  # times as often as at later lags
STANDS_OUT = 2.5  # standard errors


def neighbourhoods(among: Floats) -> Floats:
    """The radius of each landmark's, from the distances among the landmarks."""
    return np.asarray(np.sort(among, axis=1)[:, max(1, round(NEAREST * len(among)))])


def gap_for(neighbours: Ints, landmarks: Ints, spacing: int) -> int | None:
    """How many observations must lie between two. `neighbours` counts the landmarks' at each lag, from 0.

    The lags from the spacing on are added in growing blocks, while they hold more neighbours than later ones do. None
    if that goes on for a quarter of the series.
    """
    n, ordered = len(neighbours), np.sort(landmarks)
    lags = np.arange(n)
    pairs = len(ordered) - np.searchsorted(ordered, lags) + np.searchsorted(ordered, n - lags)
    start = spacing
    while start <= max(n // 4, spacing):
        stop = start + max(2, start // 3)
        expected = pairs[start:stop].sum() * neighbours[stop:].sum() / max(1, pairs[stop:].sum())
        if neighbours[start:stop].sum() <= max(EXCESS * expected, expected + STANDS_OUT * np.sqrt(expected)):
            return start - 1
        start = stop
    return None
