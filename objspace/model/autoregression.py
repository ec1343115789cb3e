"""An autoregression that stays small in any dimension.

The series is in principal coordinates. Of predictor j, such as a lag, the first `leading[j]` predict all the
coordinates. Each of the others predicts only itself, with one coefficient that they share.
"""

import itertools
import math
from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.components import leading_components
from objspace._utils.types import Floats, Ints
from objspace.model.columns import left_by, weighted
from objspace.model.history import History, Predictor
from objspace.model.recursion import Recursion

OBSERVATIONS_A_COMPONENT = 20
RIDGE = 1e-12  # of each regressor's own sum of squares, for lags that repeat each other exactly


def leading_counts(n: int, dimension: int, predictors: Sequence[Predictor], components: int | None) -> Ints:
    """Fewer for each further lag, and for an average, which takes fewer independent values.

    A higher order contains the lower ones, since a lag's count does not depend on those after it.
    """
    ranks = itertools.count(1)
    divisors = [next(ranks) if each.span == 1 else each.span for each in predictors]
    counts = [math.ceil(n / (OBSERVATIONS_A_COMPONENT * divisor)) for divisor in divisors]
    return np.minimum(counts if components is None else [components] * len(counts), dimension).astype(np.int64)


def without_first_lag(series: Floats, history: History | None = None) -> Floats:
    """What a single coefficient on the first predictor leaves of a centred series."""
    now, before = (
        (series[1:], series[:-1]) if history is None else (series[history.rows], history.regressors(series)[0])
    )
    return np.asarray(now - before * (now * before).sum() / ((before**2).sum() or 1))


def effective_dimension(residuals: Floats) -> float:
    """How many equal, independent coordinates would give a sum of squares that varies as much as theirs."""
    gram = residuals.T @ residuals
    return float(gram.trace() ** 2 / (gram**2).sum()) if gram.any() else 1.0


def innovation_axes(series: Floats, history: History) -> Floats:
    """The axes, one a column, of what a single coefficient on the first predictor leaves.

    The series' own principal axes would favour directions that are persistent by chance. Refits, which keep the
    axes, could not repeat that choice, and the test would reject too often.
    """
    innovations = without_first_lag(series, history) if history.predictors else series
    return leading_components(innovations.T @ innovations)[1]


@attrs.frozen(eq=False)
class Estimate:
    """Least-squares estimates for a stack of series."""

    full: Floats  # (series, the leading coordinates of one predictor after another, dimension)
    shared: Floats  # (series, predictor)
    residuals: Floats  # (series, row, dimension), times any weights


@attrs.frozen(eq=False)
class Regression:
    """`exogenous` is orthonormal columns for the rows of the `history`."""

    history: History
    leading: Ints
    exogenous: Floats

    def estimate(self, series: Floats, weights: Floats | None = None) -> Estimate:
        """Fit each of a stack of series, with a weight for each of its rows."""
        columns, exogenous = [series.take(self.history.rows, axis=1), *self.history.regressors(series)], self.exogenous
        if weights is not None:
            columns, exogenous = [each * weights[..., None] for each in columns], weighted(exogenous, weights)
        return least_squares([left_by(exogenous, each) for each in columns], self.leading)

    def simplest(self, series: Floats, weights: Floats | None) -> Estimate:
        """For one series, with a single coefficient for each predictor."""
        return attrs.evolve(self, leading=np.zeros_like(self.leading)).estimate(series[None], weights)

    def without_noise(self, series: Floats, weights: Floats | None) -> Recursion:
        """The estimate for one series, shrunk toward the simplest, to rebuild series with.

        The errors of many coefficients add up to dynamics that the data do not have. Series rebuilt from them leave
        larger xi after a refit, and the test is then far too cautious. So the departure from the single coefficients
        is scaled to the size that it would have without those errors.
        """
        found, simple = self.estimate(series[None], weights), self.simplest(series, weights)
        (rows, dimension), count = found.residuals.shape[1:], int(self.leading.sum())
        left, gained = (found.residuals**2).sum(), (simple.residuals**2).sum() - (found.residuals**2).sum()
        by_chance = left * count / (rows - self.exogenous.shape[1] - count)
        kept = math.sqrt(1 - by_chance / gained) if gained > by_chance else 0.0
        diagonal = np.vstack(
            [shared * np.eye(width, dimension) for shared, width in zip(simple.shared[0], self.leading, strict=True)]
        )
        full = kept * found.full[0] + (1 - kept) * diagonal
        return Recursion(self.history, self.leading, full, kept * found.shared[0] + (1 - kept) * simple.shared[0])


def least_squares(lagged: list[Floats], leading: Ints) -> Estimate:
    """Of the first of these stacks on the others."""
    order, (count, _, dimension) = len(leading), lagged[0].shape
    regressors = np.concatenate([lagged[lag][..., :width] for lag, width in enumerate(leading, 1)], axis=2)
    inverse = _inverse(regressors.mT @ regressors)
    full = inverse @ (regressors.mT @ lagged[0])
    residuals, shared = lagged[0] - regressors @ full, np.zeros((count, order))
    sharing = np.flatnonzero(leading < dimension)
    if len(sharing):
        # By the Frisch-Waugh theorem, the shared coefficients come from what the leading coordinates leave.
        own = np.stack([lagged[j + 1] * (np.arange(dimension) >= leading[j]) for j in sharing], axis=1)
        slopes = inverse[:, None] @ (regressors.mT[:, None] @ own)
        left = (own - regressors[:, None] @ slopes).reshape(count, len(sharing), -1)
        found = _inverse(left @ left.mT) @ (left @ residuals.reshape(count, -1, 1))
        residuals -= (found.mT @ left).reshape(residuals.shape)
        full -= (found[..., None] * slopes).sum(axis=1)
        shared[:, sharing] = found[..., 0]
    return Estimate(full, shared, residuals)


def _inverse(gram: Floats) -> Floats:
    lengths = np.sqrt(np.diagonal(gram, axis1=1, axis2=2))
    lengths = np.where(lengths > 0, lengths, 1)
    scales = lengths[:, :, None] * lengths[:, None, :]
    return np.asarray(np.linalg.inv(gram / scales + RIDGE * np.eye(gram.shape[1])) / scales)
