"""The largest correlation of one feature with the past of another."""

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.features import largest_cross_products, reordered
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.scores import FeatureScores, Scores
from objspace.engine.views.transforms import Transforms

# The pairs grow with the square of the features. So many get fewer lags, and still more get components as leaders.
LEAD_LAGS = 3
MOST_PAIRS = 128**2  # over all the lags, unless there is only one
MOST_PAIRED, LEADING_COMPONENTS = 512, 32


class Lead(ConfinedView):
    name = "lead"
    meaning = "one feature follows another"
    fewest_features = 2
    uses_features = True
    in_the_mean = True
    most_lags = LEAD_LAGS

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        followers, n = transforms.features.levels, transforms.n
        count, leaders = len(followers), _leaders(transforms.features)
        tried = lags[: max(1, MOST_PAIRS // count**2)].tolist()
        rows, found = followers.rows if leaders is None else np.vstack([followers.rows, leaders.rows]), []
        for moved in reordered(rows, orders, n):
            earlier, tails = (moved, followers.tails) if leaders is None else (moved[:, count:], leaders.tails)
            values = np.zeros((len(moved), len(lags)))
            for lag in tried:
                sums = earlier[..., :-lag] @ moved[:, :count, lag:].mT
                largest = largest_cross_products(sums, tails, followers.tails, (n - lag) ** -0.5, leaders is None)
                values[:, lag - 1] = largest.max(axis=1)
            found.append(values)
        return np.vstack(found)


def _leaders(features: FeatureScores) -> Scores | None:
    """None if they are the features themselves."""
    if len(features.levels) <= MOST_PAIRED:
        return None
    return Scores(features.components.rows[:LEADING_COMPONENTS], features.components.tails[:LEADING_COMPONENTS])
