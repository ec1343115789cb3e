"""Five views of one distance matrix, each sensitive to its own kind of dependence.

Every view is built without regard to the time order, and gives a value a lag whose mean over random orders
is about zero.
"""

from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.centring import Centred, centre
from objspace.engine.kernels.lagged import reordered_xi
from objspace.engine.pvalues import tail_share
from objspace.engine.xi import Xi

MEANINGS = {
    "distance": "dependence of a general kind, which the distances themselves show",
    "linear": "one object's position predicts the other's, as in an autoregression",
    "local": "nonlinear dependence, in which very close objects are followed by close ones",
    "volatility": "changing volatility, in which how outlying an object is depends on how outlying another was",
    "asymmetry": "how outlying one object is goes with where the other lies, as in threshold or leverage effects",
}
NEAR_LAGS = 8  # for the linear and local views, whose weights leave little to later lags
ASYMMETRY_LAGS = 3


@attrs.frozen(eq=False)
class Views(Xi):
    linear: Centred
    local: Centred
    outlyingness: Floats  # the rank of each object's total distance to the others, in (0, 1)

    @classmethod
    def of(cls, distances: Floats, max_lag: int) -> Self:
        """The views of a matrix, which is centred in place."""
        sums, largest = distances.sum(axis=1), distances.max() or 1
        ranks = (1 + tail_share(-sums, -sums) - tail_share(sums, sums)) / 2  # ties share their mean rank
        width = np.quantile(distances[distances > 1e-7 * largest], 0.25, overwrite_input=True) if sums.any() else 1
        local = np.divide(distances, -width)
        np.negative(np.expm1(local, out=local), out=local)
        linear = np.divide(distances, largest)
        np.square(linear, out=linear)
        distance = centre(distances)
        if distance.variance == 0:  # then the other views could only show where an odd one out lies
            return cls(distance, max_lag, distance, distance, np.full(len(ranks), 0.5))
        return cls(distance, max_lag, centre(linear), centre(local), ranks)

    @classmethod
    def floats_needed(cls, n: int, max_lag: int, n_resamples: int) -> int:
        return 12 * n_resamples * max_lag + 3 * n**2

    def split(self, values: Floats) -> dict[str, Floats]:
        """The output of `under` by view, with the lags along the last axis."""
        near = min(self.max_lag, NEAR_LAGS)
        ends = np.cumsum([self.max_lag, near, near, self.max_lag])
        return dict(zip(MEANINGS, np.split(values, ends, axis=1), strict=True))

    def under(self, orders: Ints) -> Floats:
        """Every view's value at each of its lags, side by side, with one row an order."""
        near = min(self.max_lag, NEAR_LAGS)
        return np.hstack(
            [
                reordered_xi(self.centred, self.max_lag, orders),
                reordered_xi(self.linear, near, orders),
                reordered_xi(self.local, near, orders),
                self._volatility(orders),
                self._asymmetry(orders),
            ]
        )

    def units(self) -> Floats:
        near = min(self.max_lag, NEAR_LAGS)
        units = [self.centred.variance, self.linear.variance, self.local.variance, 1, self.centred.variance**0.5]
        return np.repeat(units, [self.max_lag, near, near, self.max_lag, min(self.max_lag, ASYMMETRY_LAGS)])

    def excess(self, rows: Floats) -> Floats:
        """Each component takes the side that it needs."""
        return np.asarray(rows - rows.mean(axis=0))

    def _volatility(self, orders: Ints) -> Floats:
        """Autocorrelations of the squared ranks, which stress the outlying end, in standard errors."""
        scores = self.outlyingness**2
        scores = (scores - scores.mean()) / scores.std() if np.ptp(scores) else 0 * scores
        n, lags = len(scores), np.arange(1, self.max_lag + 1)
        size = 1 << (n + self.max_lag).bit_length()
        sums = np.fft.irfft(np.abs(np.fft.rfft(scores[orders], size)) ** 2)[:, lags]
        return np.asarray(sums / np.sqrt(n - lags))

    def _asymmetry(self, orders: Ints) -> Floats:
        """The distance covariance of an object with the rank of an earlier or a later one, whichever is larger."""
        ranks, values = (self.outlyingness - 0.5)[orders], []
        for lag in range(1, min(self.max_lag, ASYMMETRY_LAGS) + 1):
            weights = np.zeros((2, *orders.shape))
            np.put_along_axis(weights[0], orders[:, lag:], ranks[:, :-lag], axis=1)
            np.put_along_axis(weights[1], orders[:, :-lag], ranks[:, lag:], axis=1)
            images = (weights.reshape(-1, orders.shape[1]) @ self.centred.matrix).reshape(weights.shape)
            values.append(-np.einsum("dri,dri->dr", images, weights).min(axis=0))
        return np.column_stack(values)
