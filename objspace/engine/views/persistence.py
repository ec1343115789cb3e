"""How much closer objects are to those a lag earlier than to others, in standard errors."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.views.base import NEAR_LAGS, View
from objspace.engine.views.transforms import Transforms


class Persistence(View):
    """Unlike xi it has a sign, so it finds the commonest kind of dependence with fewer observations."""

    name = "persistence"
    meaning = "objects stay close to those before them, as in an autoregression or under a trend"
    most_lags = NEAR_LAGS
    uses_closeness = True
    in_the_mean = True
    implies = ("local",)

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        sums = np.column_stack([transforms.closeness["distance"].pair_sums(orders, lag) for lag in lags.tolist()])
        return np.asarray(sums / np.sqrt(transforms.n - lags))
