"""The largest autocorrelation at lag 1 that any mixture of the leading components has."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.features import reordered
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.transforms import Transforms

MOST_MIXED, OBSERVATIONS_A_COMPONENT = 40, 5
SQUARINGS = 3


def mixed_count(n: int) -> int:
    """How many components a mixture may have."""
    return max(1, min(MOST_MIXED, n // OBSERVATIONS_A_COMPONENT))


class Direction(ConfinedView):
    """That is an extreme eigenvalue. The 16th root of the sum of their 16th powers is near it, and much quicker."""

    name = "direction"
    meaning = "a mixture of the features depends on its own past"
    fewest_features = 2
    uses_features = True
    in_the_mean = True
    most_lags = 1

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        n = transforms.n
        rows = transforms.features.components.rows[: mixed_count(n)]
        products = np.vstack([moved[..., 1:] @ moved[..., :-1].mT for moved in reordered(rows, orders, n)])
        powers = (products + products.mT + 2 * np.eye(len(rows), dtype=np.float32)) / (
            2 * n**0.5
        )  # centring takes 1 off
        for _ in range(SQUARINGS):
            powers = powers @ powers
        return np.asarray(np.einsum("rij,rij->r", powers, powers, dtype=np.float64)[:, None] ** (1 / 2**SQUARINGS))
