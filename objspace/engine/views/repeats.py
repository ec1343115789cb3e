"""Objects that come back, within a few steps, as one of their own nearest neighbours."""

import numpy as np

from objspace._utils.types import Floats, Ints, Singles
from objspace.engine.kernels.pairs import repeat_ratios
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.transforms import Transforms

REPEAT_LAGS = 3
HIGHEST_DIMENSION = 10.0


def intrinsic_dimension(nearest: Floats | Singles) -> float:
    """From the ratio of each object's two least distances, as in Facco, d'Errico, Rodriguez and Laio (2017)."""
    apart = nearest[nearest[:, 0] > 0]
    if not len(apart) or nearest.shape[1] < 2:
        return 1.0
    return float(np.log(2) / max(np.median(np.log(apart[:, 1] / apart[:, 0])), np.log(2) / HIGHEST_DIMENSION))


class Repeats(ConfinedView):
    name = "repeats"
    meaning = "objects come back close to a recent one, as with aftershocks or in calm spells"
    uses_pairs = True
    most_lags = REPEAT_LAGS

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        pairs = transforms.pairs
        shared = orders, pairs.nearest, pairs.others, intrinsic_dimension(pairs.nearest)
        return np.column_stack([repeat_ratios(pairs.distances(orders, lag), *shared) for lag in lags.tolist()])
