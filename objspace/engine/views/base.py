"""What a view is."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.shifts.products import Circle
from objspace.engine.views.transforms import Transforms

NEAR_LAGS = 8  # for the views whose weights leave little to later lags


class View(ABC):
    """It needs a `name`, a `meaning` and `values`, and overrides whatever else it has."""

    name: ClassVar[str]
    meaning: ClassVar[str]  # of dependence in it, for a summary
    most_lags: ClassVar[int | None] = None
    uses_closeness: ClassVar[bool] = False
    uses_pairs: ClassVar[bool] = False
    uses_features: ClassVar[bool] = False
    in_the_mean: ClassVar[bool] = False  # whether more terms for the mean could remove what it shows

    # Strong dependence shows in most views, and a summary then names the simplest that has a fair `effect`.
    simplicity: ClassVar[int | None] = None  # the simplest has 0; None is named only where it leads
    least_rival_effect: ClassVar[float] = 0.0  # that a simpler view needs, to be named where this one leads
    implies: ClassVar[tuple[str, ...]] = ()  # the views that are never named where this one leads

    @abstractmethod
    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        """One row for each order of the observations, and one column for each of its `lags`."""

    def applies(self, transforms: Transforms) -> bool:
        """If not, its values are zeros."""
        return True

    def lags(self, max_lag: int) -> Ints:
        return np.arange(1, min(max_lag, self.most_lags or max_lag) + 1)

    def unit(self, transforms: Transforms) -> float:
        """What its values grow with, when the distances do."""
        return 1.0

    def by_shift(self, first: Transforms, second: Transforms, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
        """Its values between two series at every shift, for each order of the second. Zeros, if it has none."""
        return np.zeros((len(orders), circle.length))

    def effect(self, value: float, pairs: int) -> float:
        """A value, which has been divided by its `unit`, on the scale of a squared correlation."""
        return 0.0

    def sentence(self, lag: int, column: int) -> str:
        return f"The strongest evidence is at lag {lag}, in the {self.name} view: {self.meaning}."


class ConfinedView(View):
    """One of dependence in part of an object or of the time, for which a simpler name needs a fair effect."""

    least_rival_effect = 0.05
    fewest_features: ClassVar[int] = 0  # with fewer, it would only repeat another view

    def applies(self, transforms: Transforms) -> bool:
        return not self.fewest_features or len(transforms.features.levels) >= self.fewest_features
