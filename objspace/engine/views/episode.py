"""A scan for one spell of time in which the steps are shorter than their ends lead one to expect."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.pairs import scan
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.transforms import Transforms

SHORTEST = 6  # steps
GROWTH = 1.2  # from one width to the next


def window_widths(n: int, shortest: int = SHORTEST) -> Ints:
    """Up to half of n."""
    longest = max(1, n // 2)
    shortest = min(shortest, longest)
    count = 1 + round(np.log(longest / shortest) / np.log(GROWTH))
    return np.unique(np.geomspace(shortest, longest, count).round().astype(np.int64))


class Episode(ConfinedView):
    name = "episode"
    meaning = "in one spell of time, objects stay close to those before them"
    uses_pairs = True
    most_lags = 1

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        steps = transforms.pairs.closeness(orders)
        return np.asarray(scan(steps, window_widths(steps.shape[1]))[0].max(axis=1, keepdims=True))
