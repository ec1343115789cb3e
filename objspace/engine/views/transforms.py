"""Views of one distance matrix, each sensitive to its own kind of dependence.

Every view is built without regard to the time order, and gives values whose mean over random orders is about zero.
"""

from functools import partial
from typing import NamedTuple, Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.centred.base import Closeness, Reorderable
from objspace.engine.centred.whole import centre
from objspace.engine.kernels import triples
from objspace.engine.landmarks.centred import featured
from objspace.engine.landmarks.features import Transform, unchanged
from objspace.engine.pvalues import mid_ranks
from objspace.engine.xi import Distances, Xi

NEAR_LAGS = 8  # for the linear and local views, whose weights leave little to later lags
ASYMMETRY_LAGS = 3


class Place(NamedTuple):
    """A view's columns among the terms: the lag of each, and what they grow with when the distances do."""

    lags: Floats
    unit: float


@attrs.frozen(eq=False)
class Views(Xi):
    """Five views of pairs of observations."""

    feature_sets = 3

    centred: Reorderable
    linear: Reorderable
    local: Reorderable
    outlyingness: Floats  # each object's total distance to the others
    ranks: Floats  # of those, in (0, 1)

    @classmethod
    def of(cls, distances: Distances, max_lag: int) -> Self:
        distance: Reorderable
        linear: Reorderable
        local: Reorderable
        if isinstance(distances, np.ndarray):
            largest = float(distances.max())
            sums = distances.sum(axis=1) / (largest or 1)
            linear, local = (centre(transform(distances)) for transform in _transforms(distances, largest))
            distance = centre(distances)
        else:
            (distance, linear, local), means = featured(
                distances, [unchanged, *_transforms(distances.among, float(distances.among.max()))]
            )
            sums = means / (means.max() or 1)
        if distance.variance == 0:  # then the other views could only show where an odd one out lies
            return cls(max_lag, distance, distance, distance, np.zeros(len(sums)), np.full(len(sums), 0.5))
        return cls(max_lag, distance, linear, local, sums, mid_ranks(sums))

    @classmethod
    def floats_needed(cls, n: int, max_lag: int, n_resamples: int) -> int:
        return 12 * n_resamples * max_lag + 3 * n**2

    def places(self) -> dict[str, Place]:
        lags = np.arange(1, self.max_lag + 1, dtype=np.float64)
        return {
            "distance": Place(lags, self.centred.variance),
            "linear": Place(lags[:NEAR_LAGS], self.linear.variance),
            "local": Place(lags[:NEAR_LAGS], self.local.variance),
            "volatility": Place(lags, 1),
            "asymmetry": Place(lags[:ASYMMETRY_LAGS], self.centred.variance**0.5),
        }

    def under(self, orders: Ints) -> Floats:
        """Every view's values, side by side in the order of `places`, with one row an order."""
        near = min(self.max_lag, NEAR_LAGS)
        return np.hstack(
            [
                self.centred.xi(self.max_lag, orders),
                self.linear.xi(near, orders),
                self.local.xi(near, orders),
                self._autocorrelations(self.ranks**2, orders),  # the square stresses the outlying end
                self._asymmetry(orders),
            ]
        )

    def split(self, values: Floats) -> dict[str, Floats]:
        """The output of `under` by view."""
        places = self.places()
        ends = np.cumsum([len(place.lags) for place in places.values()])
        return dict(zip(places, np.split(values, ends[:-1], axis=1), strict=True))

    def units(self) -> Floats:
        return np.concatenate([np.full(len(place.lags), place.unit) for place in self.places().values()])

    def excess(self, rows: Floats) -> Floats:
        """Each component takes the side that it needs."""
        return np.asarray(rows - rows.mean(axis=0))

    def _autocorrelations(self, scores: Floats, orders: Ints) -> Floats:
        """In standard errors."""
        scores = standardised(scores)
        n, lags = len(scores), np.arange(1, self.max_lag + 1)
        size = 1 << (n + self.max_lag).bit_length()
        sums = np.fft.irfft(np.abs(np.fft.rfft(scores[orders], size)) ** 2)[:, lags]
        return np.asarray(sums / np.sqrt(n - lags))

    def _asymmetry(self, orders: Ints) -> Floats:
        """The distance covariance of an object with the rank of an earlier or a later one, whichever is larger."""
        ranks, values, rows = (self.ranks - 0.5)[orders], [], np.arange(len(orders))[:, None]
        for lag in range(1, min(self.max_lag, ASYMMETRY_LAGS) + 1):
            weights = np.zeros((2, *orders.shape))
            weights[0, rows, orders[:, lag:]] = ranks[:, :-lag]
            weights[1, rows, orders[:, :-lag]] = ranks[:, lag:]
            forms = self.centred.quadratic_forms(weights.reshape(-1, orders.shape[1]))
            values.append(-forms.reshape(2, -1).min(axis=0))
        return np.column_stack(values)


def _transforms(matrix: Floats, largest: float) -> list[Transform]:
    """Those of the linear and the local view, for distances like these."""
    width = _lower_quartile(matrix[matrix > 1e-7 * largest]) if largest else 1
    return [partial(_squared, largest or 1), partial(_bounded, width)]


def _squared(unit: float, distances: Floats) -> Floats:
    values = np.divide(distances, unit)
    values *= values
    return values


def _bounded(width: float, distances: Floats) -> Floats:
    """1 - exp(-distances / width)."""
    values = np.divide(distances, -width)
    np.negative(np.expm1(values, out=values), out=values)
    return values


def _lower_quartile(values: Floats) -> float:
    """As `numpy.quantile` gives it, several times faster. `values` is reordered."""
    place, part = divmod(len(values) - 1, 4)
    values.partition(place)
    return float(values[place] + (values[place + 1 :].min() - values[place]) * part / 4)


@attrs.frozen(eq=False)
class JointViews(Views):
    """The views of pairs, how close neighbours are, the magnitude of outlyingness, and triples of observations."""

    feature_sets = 6

    closeness: tuple[Closeness, ...] = attrs.field(init=False)

    @closeness.default
    def _closeness(self) -> tuple[Closeness, ...]:
        return tuple(each.closeness() for each in (self.centred, self.linear, self.local))

    @classmethod
    def floats_needed(cls, n: int, max_lag: int, n_resamples: int) -> int:
        return super().floats_needed(n, max_lag, n_resamples) + 4 * n_resamples * max_lag + n**2

    def places(self) -> dict[str, Place]:
        pairs = super().places()
        latest = Place(np.array([k for _, k in triples.LAGS if k <= self.max_lag], dtype=np.float64), 1)
        return pairs | {
            "persistence": Place(pairs["linear"].lags, 1),
            "magnitude": pairs["volatility"],
            "triples": latest,
            "linear triples": latest,
            "local triples": latest,
        }

    def under(self, orders: Ints) -> Floats:
        lags = self.places()["triples"].lags
        sums = [each.triple_sums(orders)[:, : len(lags)] / (self.centred.n - lags) for each in self.closeness]
        magnitude = self._autocorrelations(self.outlyingness, orders)
        return np.hstack([super().under(orders), self._persistence(orders), magnitude, *sums])

    def _persistence(self, orders: Ints) -> Floats:
        """How much closer objects are to those a lag earlier than to others, in standard errors.

        Unlike xi it has a sign, so it finds the commonest kind of dependence with fewer observations.
        """
        lags = range(1, min(self.max_lag, NEAR_LAGS) + 1)
        return np.column_stack([self.closeness[0].pair_sums(orders, k) / np.sqrt(self.centred.n - k) for k in lags])


def standardised(scores: Floats) -> Floats:
    """Zeros, if they differ by rounding alone."""
    return (scores - scores.mean()) / scores.std() if np.ptp(scores) > 1e-9 * scores.max() else 0 * scores
