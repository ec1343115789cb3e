"""The features of residuals. A model is fitted in coordinates, and least squares carries its errors over to them."""

from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Marks
from objspace.engine.xi import FeatureValues
from objspace.model import ties
from objspace.runtime.blas import serial_blas

ROUNDING = 1e-8  # of a feature's spread


@attrs.frozen(eq=False)
class ResidualFeatures:
    """`weights` has a column for each feature. Like the coordinates, it does not depend on the order."""

    weights: Floats
    unranked: Marks
    jitter: Floats  # for those

    @classmethod
    def of(cls, features: Floats, coordinates: Floats, errors: Floats) -> Self:
        """The coordinates are principal ones, and so orthogonal. A feature that is fitted perfectly gets no weights."""
        centred, squares = features - features.mean(axis=0), (coordinates**2).sum(axis=0)
        weights = coordinates.T @ centred / np.where(squares > 0, squares, 1)[:, None]
        is_left = np.abs(errors @ weights).max(axis=0) > ROUNDING * np.ptp(features, axis=0)
        weights, unranked = weights * (is_left & (np.ptp(features, axis=0) > 0)), ties.tied_columns(features)
        spreads = (errors @ weights[:, unranked]).std(axis=0) * ties.largest_size(len(features))
        return cls(weights, unranked, spreads * np.random.default_rng(1).normal(size=(len(errors), len(spreads))))

    def along(self, axes: Floats | None) -> Self:
        """The same for residuals that were turned to these axes."""
        return self if axes is None else attrs.evolve(self, weights=axes.T @ self.weights)

    @serial_blas()
    def __call__(self, residuals: Floats) -> FeatureValues:
        values = residuals @ self.weights
        values[:, self.unranked] += self.jitter[: len(values)]
        return FeatureValues(values, self.unranked)
