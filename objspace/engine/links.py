"""The kinds of link that the test of two series looks for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.shifts.products import Circle, Features, by_shift, kernel_of
from objspace.engine.views.covariance import Distance, Linear, Local
from objspace.engine.views.transforms import Transforms, standardised
from objspace.engine.views.volatility import Magnitude, Volatility


class Link(NamedTuple):
    """`by_shift` is like a view's. In the `meaning`, {0} and {1} stand for the names of the series."""

    weight: float
    by_shift: Callable[[Transforms, Transforms, Ints, Circle], Floats]
    kind: str
    meaning: str


def _squared_volatility(first: Transforms, second: Transforms, orders: Ints, circle: Circle) -> Floats:
    """A correlation of ranks has a normal tail, which its square makes exponential like the others'."""
    values = Volatility().by_shift(first, second, orders, circle)
    return np.asarray(values * np.abs(values))


def _size_of_first(first: Transforms, second: Transforms, orders: Ints, circle: Circle) -> Floats:
    return by_shift(Features(standardised(first.ranks)[None]), kernel_of(second.distance), orders, circle)


def _size_of_second(first: Transforms, second: Transforms, orders: Ints, circle: Circle) -> Floats:
    return by_shift(kernel_of(first.distance), Features(standardised(second.ranks)[None]), orders, circle)


_BURSTS = "shared volatility", "large moves of the one go with large moves of the other"
LINKS = {  # from the simplest on
    "linear": Link(0.3, Linear().by_shift, "a linear link", "where the one lies predicts where the other lies"),
    "volatility": Link(0.15, _squared_volatility, *_BURSTS),
    "magnitude": Link(0.15, Magnitude().by_shift, *_BURSTS),
    "first's size": Link(0.075, _size_of_first, "a nonlinear link", "how far {0} moves goes with where {1} lies"),
    "second's size": Link(0.075, _size_of_second, "a nonlinear link", "how far {1} moves goes with where {0} lies"),
    "distance": Link(
        0.2, Distance().by_shift, "a general link", "the distances go together, perhaps in a nonlinear way"
    ),
    "local": Link(0.05, Local().by_shift, "a nonlinear link", "where the one nearly repeats itself, so does the other"),
}
