"""The distance covariance of an object with the rank in outlyingness of another."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.views.base import View
from objspace.engine.views.transforms import Transforms


class Asymmetry(View):
    """The other is an earlier or a later one, whichever gives more."""

    name = "asymmetry"
    meaning = "how outlying one object is goes with where the other lies, as in threshold or leverage effects"
    most_lags = 3

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        ranks, values, rows = (transforms.ranks - 0.5)[orders], [], np.arange(len(orders))[:, None]
        for lag in lags.tolist():
            weights = np.zeros((2, *orders.shape))
            weights[0, rows, orders[:, lag:]] = ranks[:, :-lag]
            weights[1, rows, orders[:, :-lag]] = ranks[:, lag:]
            forms = transforms.distance.quadratic_forms(weights.reshape(-1, orders.shape[1]))
            values.append(-forms.reshape(2, -1).min(axis=0))
        return np.column_stack(values)

    def unit(self, transforms: Transforms) -> float:
        return float(transforms.distance.variance**0.5)
