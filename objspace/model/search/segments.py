"""Whole segmentations of one signal, from the coarsest to the finest, by seeded binary segmentation.

That is Kovács, Bühlmann, Li and Munk's (2023). It takes time n log n, and finds short regimes beside long ones.
"""

import math

import numpy as np

from objspace._utils.types import Floats


def splits_of(values: Floats, weights: Floats, shortest: int, most: int) -> list[int]:
    """Where regimes of the mean start, the clearest first. Each beginning of the list is a segmentation."""
    n, found = len(values), list[int]()
    if n < 2 * shortest:
        return found
    sums, totals = (np.append(0, np.cumsum(each)) for each in (values * weights, weights))
    lengths = np.unique(np.geomspace(2 * shortest, n, 1 + round(2 * np.log2(n / shortest))).round().astype(int))
    starts, stops, places, gains = np.hstack([_best_splits(sums, totals, length, shortest) for length in lengths])
    while len(found) < most and gains.max() > 0:
        found.append(place := int(places[gains.argmax()]))
        gains[(starts < place) & (place < stops) | (np.abs(places - place) < shortest)] = 0
    return found


def _best_splits(sums: Floats, totals: Floats, length: int, shortest: int) -> Floats:
    """For the intervals of this length, which overlap by half: the starts, stops, best splits and their gains."""
    n = len(sums) - 1
    starts = np.linspace(0, n - length, 2 * math.ceil(n / length) - 1).astype(int)[:, None]
    stops, places = starts + length, starts + np.arange(shortest, length - shortest + 1)
    before, after = totals[places] - totals[starts], totals[stops] - totals[places]
    differences = (sums[places] - sums[starts]) / before - (sums[stops] - sums[places]) / after
    gains = differences**2 * before * after / (before + after)
    return np.array([starts[:, 0], stops[:, 0], places[:, 0] + gains.argmax(axis=1), gains.max(axis=1)])


def hinge_gains(values: Floats, axis: Floats) -> Floats:
    """What a kink at each place gains beside a straight line."""
    centred = axis - axis.mean()
    spread = float(centred @ centred) or 1.0
    values = values - values.mean() - centred * (centred @ values) / spread
    counts, times, squares, sums, products = (
        np.cumsum(each[::-1])[::-1] for each in (np.ones(len(axis)), centred, centred**2, values, centred * values)
    )
    totals, slopes = times - centred * counts, squares - centred * times
    lengths = slopes - centred * totals - totals**2 / len(axis) - slopes**2 / spread
    return np.asarray((products - centred * sums) ** 2 / np.maximum(lengths, 1e-9 * spread))
