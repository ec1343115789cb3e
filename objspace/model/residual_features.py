"""The features of residuals. A model is fitted in coordinates, and least squares carries its errors over to them."""

from typing import Self

import attrs
import numpy as np

from objspace._utils.types import Floats, Marks
from objspace.engine.xi import FeatureValues
from objspace.model import ties

ROUNDING = 1e-8  # of a feature's spread


@attrs.frozen(eq=False)
class ResidualFeatures:
    """`weights` has a column for each feature. Like the coordinates, it does not depend on the order."""

    weights: Floats
    unranked: Marks

    @classmethod
    def of(cls, features: Floats, coordinates: Floats, errors: Floats) -> Self:
        """The coordinates are principal ones, and so orthogonal. A feature that is fitted perfectly gets no weights."""
        centred, squares = features - features.mean(axis=0), (coordinates**2).sum(axis=0)
        weights = coordinates.T @ centred / np.where(squares > 0, squares, 1)[:, None]
        is_left = np.abs(errors @ weights).max(axis=0) > ROUNDING * np.ptp(features, axis=0)
        return cls(weights * (is_left & (np.ptp(features, axis=0) > 0)), ties.tied_columns(features))

    def along(self, axes: Floats | None) -> Self:
        """The same for residuals that were turned to these axes."""
        return self if axes is None else attrs.evolve(self, weights=axes.T @ self.weights)

    def __call__(self, residuals: Floats) -> FeatureValues:
        return FeatureValues(residuals @ self.weights, self.unranked)
