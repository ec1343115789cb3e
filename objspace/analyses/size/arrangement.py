"""Draws that are not arranged as they are taken to be: chains that copy each other, or walkers that take turns."""

from collections.abc import Sequence

import numpy as np

from objspace._utils.types import Floats
from objspace.analyses.size.classical import lag_products

MOST_COMPARED = 256  # chains
STANDS_OUT = 6.5  # standard errors, which none of that many pairs reaches by chance
FEWEST_COPIED = 30  # steps, which do not all go the same way by chance
LEAST_SHARED = 0.1
FEWEST_WALKERS, FEWEST_TURNS = 3, 10
LEAST_LEAD = 0.2  # of the correlation at the walkers' lag, over those before it


def move_together(coordinates: Sequence[Floats]) -> bool:
    """Whether some of these chains rise and fall at the same draws, in their first coordinate."""
    chains = [each[:, :1].sum(axis=1) for each in coordinates]
    length = min(map(len, chains))
    signs = np.sign(np.diff([chain[:length] for chain in chains[:MOST_COMPARED]], axis=1))
    signs = signs[signs.any(axis=1)]
    if len(signs) < 2:
        return False
    products = lag_products(signs).sum(axis=0)
    bartlett = 1 + 2 * ((products[1 : length // 4] / products[0]) ** 2).sum()
    agreeing, both = signs @ signs.T, np.abs(signs) @ np.abs(signs).T
    if np.triu((agreeing == both) & (both >= FEWEST_COPIED), 1).any():
        return True
    pairs = np.triu_indices(len(signs), 1)
    sums, counts = (np.append(each[pairs], each.diagonal(1).sum()) for each in (agreeing, both))  # and all neighbours
    return bool((sums > np.maximum(STANDS_OUT * np.sqrt(bartlett * counts), LEAST_SHARED * counts)).any())


def walkers_in(coordinates: Floats) -> int | None:
    """The lag at which the observations are alike, if those at every shorter lag are not, and its multiples fade."""
    n, products = len(coordinates), lag_products((coordinates - coordinates.mean(axis=0)).T).sum(axis=0)
    if not products[0] or n < FEWEST_WALKERS * FEWEST_TURNS:
        return None
    correlations = products / products[0]
    lag = 1 + int(correlations[1 : 1 + n // FEWEST_TURNS].argmax())
    if lag < FEWEST_WALKERS:
        return None
    # A cycle is as unlike itself halfway as it is alike after a whole turn.
    lead = correlations[lag] - np.abs(correlations[1:lag]).max()
    is_clear = lead > max(LEAST_LEAD, STANDS_OUT / np.sqrt(n))
    late = n // 4 // lag * lag
    fades = correlations[2 * lag] > correlations[lag] ** 2 / 2 and correlations[late] < correlations[lag] / 2
    return lag if is_clear and fades else None
