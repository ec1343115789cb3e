"""The auto-distance covariance of the distances, of their squares, and of a bounded function of them."""

from objspace._utils.types import Floats, Ints
from objspace.engine.shifts.products import Circle, by_shift, kernel_of
from objspace.engine.views.base import NEAR_LAGS, View
from objspace.engine.views.transforms import Transforms


class _Covariance(View):
    """Of the transform that has its name."""

    in_the_mean = True

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        return transforms.centred[self.name].xi(len(lags), orders)

    def unit(self, transforms: Transforms) -> float:
        return transforms.centred[self.name].variance

    def by_shift(self, first: Transforms, second: Transforms, orders: Ints, circle: Circle, nearest: int = 1) -> Floats:
        kernels = kernel_of(first.centred[self.name]), kernel_of(second.centred[self.name])
        return by_shift(*kernels, orders, circle, nearest)

    def effect(self, value: float, pairs: int) -> float:
        return value / pairs


class Distance(_Covariance):
    name = "distance"
    meaning = "dependence of a general kind, which the distances themselves show"

    def sentence(self, lag: int, column: int) -> str:
        if lag <= NEAR_LAGS:
            return super().sentence(lag, column)
        return f"The strongest evidence is at lag {lag}, a late one, as with a season or a cycle of that length."


class Linear(_Covariance):
    name = "linear"
    meaning = "one object's position predicts the other's, as in an autoregression"
    most_lags = NEAR_LAGS
    simplicity = 0


class Local(_Covariance):
    name = "local"
    meaning = "nonlinear dependence, in which very close objects are followed by close ones"
    most_lags = NEAR_LAGS
    simplicity = 3
