"""The coefficients of a model's terms, for one series in coordinates."""

from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints, Marks
from objspace.model.autoregression import Regression, innovation_axes
from objspace.model.columns import left_by, orthonormal, unit_column
from objspace.model.design import Design
from objspace.model.measure import Measure
from objspace.model.refitting import AutoregressiveMean, Mean, Refitter, Weighted
from objspace.model.terms.outliers import Outliers
from objspace.model.terms.volatility import ChangingVolatility
from objspace.model.volatility import Volatility

ROUNDING = 1e-10  # errors this small, beside the series, are nothing
BLOCKS, FOLDS = 100, 5
UNSEEN = 1e-4


@attrs.frozen(eq=False)
class Estimation:
    """`errors` has a row for each observation that can be predicted, in the series' coordinates.

    The `mean` and the `volatility` were fitted along `axes`, one a column. `carried` has each predictor's weight, as
    one number for all the coordinates.
    """

    errors: Floats
    mean: Mean
    volatility: Volatility | None = None
    axes: Floats | None = None
    carried: Floats = attrs.field(factory=lambda: np.empty(0))

    @classmethod
    def of(cls, design: Design, values: Floats, leading: Ints) -> Self:
        level, mean = _cleaned(left_by(design.basis, values), values), Mean(design.basis)
        if not design.looks_back:
            return cls(level, mean)
        axes = innovation_axes(level, design.history)
        series, regression = level @ axes, Regression(design.history, leading, _exogenous(design))
        if len(leading):
            mean = AutoregressiveMean.of(design.basis, regression, series)
        errors, volatility, weights = _cleaned(mean.errors(series[None])[0], values), None, None
        if design.having(ChangingVolatility) and errors.any():
            found = Weighted.of(mean, series[None], design.skipped())
            errors, volatility, weights = found.errors[0], found.volatilities[0], found.weights[0]
        if not len(leading):
            return cls(errors @ axes.T, mean, volatility, axes)
        if weights is not None:
            mean = AutoregressiveMean.of(design.basis, regression, series, weights)
        return cls(errors @ axes.T, mean, volatility, axes, regression.simplest(series, weights).shared[0])

    @property
    def residuals(self) -> Floats:
        """What the model takes to be i.i.d.: the errors, divided by their sizes if those change."""
        return self.errors if self.volatility is None else self.errors / self.volatility.sizes[:, None]

    @property
    def along_axes(self) -> Floats:
        return self.residuals if self.axes is None else self.residuals @ self.axes

    def predicted(self, design: Design, values: Floats) -> float:
        """The share of the variation that the mean predicts in short blocks, when it is fitted without them.

        A block that is left out gets a tiny weight, so that it still serves as the past of the rows after it.
        """
        series = left_by(design.basis, values) @ (np.eye(values.shape[1]) if self.axes is None else self.axes)
        observed, n = values[design.history.rows], len(self.errors)
        folds = np.random.default_rng(0).permutation(BLOCKS)[np.arange(n) * BLOCKS // n] % FOLDS
        weights = np.ones(n) if self.volatility is None else self.volatility.sizes.mean() / self.volatility.sizes
        counts, left, total = ~_fitted_by_outliers(design), 0.0, 0.0
        for unseen in (counts & (folds == fold) for fold in np.unique(folds)):
            errors = self.mean.errors(series[None], np.where(unseen, UNSEEN * weights.min(), weights)[None])[0]
            left += (errors[unseen] ** 2).sum()
            total += ((observed[unseen] - observed[counts & ~unseen].mean(axis=0)) ** 2).sum()
        return float(max(0, 1 - left / total)) if total else 0.0

    def refitter(self, measure: Measure) -> Refitter:
        residuals = self.along_axes
        return Refitter(self.mean, self.volatility and self.volatility.stable(residuals), residuals, measure)


def _fitted_by_outliers(design: Design) -> Marks:
    """The rows that set an outlier's coefficients: its own, and for each predictor the one in which it weighs most."""
    fitted = np.zeros(len(design.history.rows), dtype=bool)
    for term in design.having(Outliers):
        for columns in [term.columns()[design.history.rows], *design.history.regressors(term.columns())]:
            fitted[columns.argmax(axis=0)[columns.any(axis=0)]] = True
    return fitted


def _cleaned(errors: Floats, values: Floats) -> Floats:
    """Zeros, if the fit is perfect: rounding errors have patterns of their own."""
    return errors if np.abs(errors).max() > ROUNDING * np.abs(values).max() else np.zeros_like(errors)


def _exogenous(design: Design) -> Floats:
    own = [columns for term in design.terms for columns in term.lagged_columns()]
    units = [np.column_stack(list(map(unit_column, columns.T))) for columns in own]
    lagged = [each for columns in units for each in design.history.regressors(columns)]
    return orthonormal(design.basis[design.history.rows], *lagged)
