"""The distances between objects that an order puts close in time, and what each object's usual distances are."""

from typing import Self

import attrs
import numpy as np
import scipy

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.kernels.pairs import distances_between

NEAREST_SHARE, MOST_NEAREST = 1 / 16, 64
ROWS_AT_ONCE = 2048
LEVELS = np.linspace(-3.5, 3.5, 29)  # the normal scores at which the closeness of all pairs is tabulated


@attrs.frozen(eq=False)
class NearPairs:
    """`table` is the matrix of distances, or else has each object's landmark features.

    `nearest` has each object's least distances to the `others`, which are all of them or the landmarks, in increasing
    order. `quantiles` are those of the closeness of a pair: the `means` of its two objects, less its distance.
    """

    table: Singles
    is_matrix: bool
    others: int
    nearest: Singles
    means: Floats
    quantiles: Floats

    @classmethod
    def of_matrix(cls, distances: Floats) -> Self:
        n, table = len(distances), np.divide(distances, distances.max() or 1, dtype=np.float64).astype(np.float32)
        nearest, means = _nearest(table, np.arange(n), np.arange(n)), table.sum(axis=1, dtype=np.float64) / (n - 1)
        single = means.astype(np.float32)
        closeness = (single[:, None] + single - table)[np.tri(n, k=-1, dtype=bool)]
        return cls(table, True, n - 1, nearest, means, _quantiles(closeness))

    @classmethod
    def of_features(cls, features: Singles, landmarks: Ints) -> Self:
        """Half the squared distance between two rows of features is about that between the objects."""
        n, anchors = len(features), features[landmarks].astype(np.float64)
        nearest, means = [], []
        for start in range(0, n, ROWS_AT_ONCE):
            block = scipy.spatial.distance.cdist(features[start : start + ROWS_AT_ONCE], anchors, "sqeuclidean") / 2
            means.append(block.mean(axis=1))
            nearest.append(_nearest(block.astype(np.float32), start + np.arange(len(block)), landmarks))
        mean = np.concatenate(means)
        among = scipy.spatial.distance.pdist(anchors, "sqeuclidean") / 2
        first, second = np.triu_indices(len(anchors), 1)
        closeness = mean[landmarks[first]] + mean[landmarks[second]] - among
        return cls(features, False, len(anchors), np.vstack(nearest), mean, _quantiles(closeness))

    def distances(self, orders: Ints, lag: int) -> Singles:
        """From each object to the one a lag later, with one row for each order."""
        if self.is_matrix:
            return self.table[orders[:, :-lag], orders[:, lag:]]
        found = np.empty((len(orders), orders.shape[1] - lag), dtype=np.float32)
        distances_between(self.table, orders, lag, found)
        return found

    def to_all(self, positions: Ints) -> Singles:
        """From these objects to every one."""
        if self.is_matrix:
            return self.table[positions]
        squares = scipy.spatial.distance.cdist(self.table[positions], self.table, "sqeuclidean")
        return np.asarray(squares / 2, dtype=np.float32)

    def closeness(self, orders: Ints) -> Floats:
        """Of each step, as a normal score among all pairs."""
        means = self.means[orders]
        values, places = np.unique(self.quantiles, return_inverse=True)
        levels = np.bincount(places, LEVELS) / np.bincount(places)  # ties share their mean
        return np.asarray(np.interp(means[:, 1:] + means[:, :-1] - self.distances(orders, 1), values, levels))


def _nearest(block: Singles, rows: Ints, columns: Ints) -> Singles:
    count = int(np.clip(NEAREST_SHARE * len(columns), min(3, len(columns) - 1), MOST_NEAREST))
    others = np.where(rows[:, None] == columns, np.inf, block)
    others.partition(count - 1, axis=1)
    return np.sort(others[:, :count], axis=1)


def _quantiles(values: Floats | Singles) -> Floats:
    places = (scipy.special.ndtr(LEVELS) * len(values)).astype(np.int64)
    return np.asarray(np.sort(values)[places], dtype=np.float64)
