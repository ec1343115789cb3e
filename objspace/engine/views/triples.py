"""The distance multivariance of an object with two earlier ones."""

from typing import ClassVar

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.triples import LAGS
from objspace.engine.views.base import View
from objspace.engine.views.transforms import Transforms


class Triples(View):
    """A column is a pair of lags, and goes by the later."""

    name = "triples"
    meaning = "dependence in triples, in which two earlier objects together tell what neither tells alone"
    uses_closeness = True
    least_rival_effect = 0.1
    transform: ClassVar[str] = "distance"

    def lags(self, max_lag: int) -> Ints:
        return np.array([later for _, later in LAGS if later <= max_lag], dtype=np.int64)

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        sums = transforms.closeness[self.transform].triple_sums(orders)
        return np.asarray(sums[:, : len(lags)] / (transforms.n - lags))

    def sentence(self, lag: int, column: int) -> str:
        first, second = LAGS[column]
        return f"The strongest evidence is at lags {first} and {second} together: {self.meaning}."


class LinearTriples(Triples):
    name = "linear triples"
    transform = "linear"


class LocalTriples(Triples):
    name = "local triples"
    transform = "local"
