"""The autocorrelations of single features: the largest, those of a few, and those of all."""

from collections.abc import Callable
from typing import ClassVar

import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.shifts.products import Circle
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.scores import Scores
from objspace.engine.views.transforms import Transforms

ENTRIES_AT_ONCE = 1 << 16
NEGATIVE_PENALTY = 3.0  # a faint memory in all the features is seldom an alternating one
FEW = 0.04  # of the features
TEMPERING = 2.5  # the likelihood ratio of an autocorrelation of about two standard errors goes with exp(square / this)


def summarised(scores: Scores, orders: Ints, last_lag: int, summary: Callable[[Singles], Singles]) -> Floats:
    """A summary of the signed squares by order, lag and feature, for a few orders at a time."""
    size = max(1, ENTRIES_AT_ONCE // (last_lag * len(scores)))
    pieces = (scores.autocorrelations(orders[start : start + size], last_lag) for start in range(0, len(orders), size))
    return np.vstack([summary(piece) for piece in pieces], dtype=np.float64)


class _Largest(ConfinedView):
    """The largest square at each lag, among the scores of this `kind`."""

    uses_features = True
    in_the_mean = True
    kind: ClassVar[str]

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        scores = getattr(transforms.features, self.kind)
        return summarised(scores, orders, len(lags), lambda squares: np.abs(squares).max(axis=2))


class OneFeature(_Largest):
    name = "feature"
    meaning = "one feature depends on its own past"
    kind = "levels"

    def by_shift(self, first: Transforms, second: Transforms, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
        """A feature's nearer lags widen its sums at every shift, so each is in units of its own spread over them."""
        largest, own, other = np.zeros((len(orders), circle.length)), first.features.levels, second.features.levels
        for one, two, tail in zip(own.rows, other.rows, own.tails, strict=True):
            sums = circle.correlate(one.astype(np.float64), two[orders].astype(np.float64))
            sizes = np.abs(sums) / np.sqrt(np.maximum(circle.counts, 1))
            values = sizes / np.maximum(np.median(sizes, axis=1, keepdims=True) / 0.6745, 1)
            np.maximum(largest, values**2 / (1 + tail**2 * values), out=largest)
        return largest


class PartialFeature(_Largest):
    name = "partial feature"
    meaning = "what one feature does not share with the others depends on its own past"
    fewest_features = 2
    kind = "partial"
    most_lags = 6


class OneComponent(_Largest):
    name = "component"
    meaning = "one principal component of the features depends on its own past"
    fewest_features = 2
    kind = "components"
    most_lags = 6


class FewFeatures(ConfinedView):
    """The log likelihood ratio of a mixture, in which a few features have an autocorrelation and the others none."""

    name = "few features"
    meaning = "a few features depend on their own past"
    fewest_features = 2
    uses_features = True
    in_the_mean = True
    most_lags = 3

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        def log_ratio(squares: Singles) -> Singles:
            exponents = np.abs(squares) / TEMPERING
            return np.asarray((exponents + np.log(FEW + (1 - FEW) * np.exp(-exponents))).sum(axis=2))

        return summarised(transforms.features.levels, orders, len(lags), log_ratio)


class AllFeatures(ConfinedView):
    """The square of the sum of the autocorrelations, in standard errors."""

    name = "all features"
    meaning = "many features depend a little on their own past"
    fewest_features = 2
    uses_features = True
    in_the_mean = True
    most_lags = 3

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        def squared_sum(squares: Singles) -> Singles:
            sums = np.copysign(np.sqrt(np.abs(squares)), squares).sum(axis=2)
            return np.asarray(sums**2 / squares.shape[2] - NEGATIVE_PENALTY * (sums < 0))

        return summarised(transforms.features.partial, orders, len(lags), squared_sum)


class FeatureVolatility(ConfinedView):
    """Bursts are positive at every near lag, so the value at lag k is the largest sum over the lags up to k."""

    name = "feature volatility"
    meaning = "one feature has calm and wild spells"
    uses_features = True
    most_lags = 6

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        return summarised(transforms.features.sizes, orders, len(lags), lambda each: bursts(each).max(axis=2))


def bursts(squares: Singles) -> Singles:
    """The squares of the positive sums up to each lag, in standard errors."""
    sums = np.copysign(np.sqrt(np.abs(squares)), squares).cumsum(axis=1)
    return np.asarray(np.maximum(sums, 0) ** 2 / np.arange(1, squares.shape[1] + 1, dtype=np.float32)[:, None])
