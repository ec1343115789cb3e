"""Rebuild series from a model's reordered residuals, and fit the model to each."""

from collections.abc import Iterator, Sequence
from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.nulls.refit import Refitted
from objspace.engine.xi import FeatureValues
from objspace.model.autoregression import Regression
from objspace.model.columns import left_by, weighted
from objspace.model.measure import Measure
from objspace.model.recursion import Recursion
from objspace.model.residual_features import ResidualFeatures
from objspace.model.volatility import POWERS, Volatility, coarse_forms

ENTRIES_AT_ONCE = 1 << 16


@attrs.frozen(eq=False)
class Mean:
    """The terms that do not depend on the values. Its methods take stacks of series, with a weight for each error."""

    basis: Floats

    def errors(self, series: Floats, weights: Floats | None = None) -> Floats:
        if weights is None:
            return left_by(self.basis, series)
        return left_by(weighted(self.basis, weights), series * weights[..., None]) / weights[..., None]

    def rebuilt(self, errors: Floats) -> Floats:
        """Adding the fitted mean back would not change the new errors, so that step is left out."""
        return errors


@attrs.frozen(eq=False)
class AutoregressiveMean(Mean):
    """The same with an autoregression, for series from which those terms have been taken out."""

    regression: Regression
    recursion: Recursion
    observed: Floats
    drift: Floats  # what the exogenous columns add at each step

    @classmethod
    def of(cls, basis: Floats, regression: Regression, series: Floats, weights: Floats | None = None) -> Self:
        recursion, exogenous = regression.without_noise(series, weights), regression.exogenous
        inputs = recursion.inputs(series)
        drift = inputs - Mean(exogenous).errors(inputs, weights)
        return cls(basis, regression, recursion, series, drift)

    def errors(self, series: Floats, weights: Floats | None = None) -> Floats:
        residuals = self.regression.estimate(series, weights).residuals
        return residuals if weights is None else residuals / weights[..., None]

    def rebuilt(self, errors: Floats) -> Floats:
        return left_by(self.basis, self.recursion.run(self.observed, errors + self.drift))


@attrs.frozen(eq=False)
class Weighted:
    """A stack of series after two passes. The first finds `weights`, so that bursts do not decide the second's mean."""

    weights: Floats
    errors: Floats
    volatilities: list[Volatility]

    @classmethod
    def of(cls, mean: Mean, series: Floats, skipped: Ints, powers: Sequence[int] = POWERS) -> Self:
        forms = coarse_forms(powers)
        first = [Volatility.fitted(errors, skipped, forms) for errors in mean.errors(series)]
        weights = 1 / np.array([each.sizes for each in first])
        errors = mean.errors(series, weights)
        second = [Volatility.fitted(own, skipped, [each.finer_form()]) for own, each in zip(errors, first, strict=True)]
        return cls(weights, errors, second)

    @property
    def residuals(self) -> Floats:
        return np.asarray(self.errors / np.array([each.sizes for each in self.volatilities])[..., None])


@attrs.frozen(eq=False)
class Refitter:
    mean: Mean
    volatility: Volatility | None
    residuals: Floats
    measure: Measure
    residual_features: ResidualFeatures | None = None

    def __call__(self, orders: Ints) -> Iterator[Refitted]:
        size = max(1, ENTRIES_AT_ONCE // self.residuals.size)
        for start in range(0, len(orders), size):
            for residuals in self.refitted(self.residuals[orders[start : start + size]]):
                yield self.measure(residuals), self.features(residuals)

    def features(self, residuals: Floats) -> FeatureValues | None:
        if self.residual_features is None:
            return None
        return self.residual_features(residuals if self.measure.checked is None else residuals[self.measure.checked])

    def refitted(self, reordered: Floats) -> Floats:
        if self.volatility is None:
            return self.mean.errors(self.mean.rebuilt(reordered))
        series = self.mean.rebuilt(np.array([self.volatility.errors(each) for each in reordered]))
        return Weighted.of(self.mean, series, self.volatility.skipped, [self.volatility.power]).residuals
