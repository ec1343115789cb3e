"""Look for evidence that a distance is not of negative type."""

from typing import Any

import attrs
import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.measuring.distances import sample_of
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

TOLERANCE = 1e-7  # of the largest distance, times sqrt(n): far above any space's rounding


@attrs.frozen(eq=False)
class Witness:
    """Weights c, one an observation, of unit length and sum zero, with `quadratic_form` = c'Dc > 0."""

    weights: Floats
    quadratic_form: float


def find_negative_type_violation(series: Any, space: SpaceLike = "vector:euclidean") -> Witness | None:
    """The strongest witness on this data that the space is not of negative type, or None.

    Negative type means c'Dc <= 0 for all weights c that sum to zero. Data can refute that but never prove
    it: None says only that these observations hold no violation. The search takes O(n^3) time.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space.

    Returns
    -------
    Witness or None
        With the `weights` c, one for each observation, and their `quadratic_form` c'Dc.

    Examples
    --------
    >>> import objspace
    >>> coins = [[1, 999], [100, 900], [500, 500]]
    >>> space = objspace.get_space("distribution:kl", form="histogram")
    >>> objspace.find_negative_type_violation(coins, space).quadratic_form > 0
    True
    """
    sample = sample_of(as_series(series, reorder=False), resolve(space), reserve=lambda n: 3 * n**2)
    return witness_in(sample.matrix(Workers()))


def witness_in(matrix: Floats) -> Witness | None:
    """The leading eigenvector of the double-centred matrix, if its eigenvalue is clearly positive."""
    n, means = len(matrix), matrix.mean(axis=1)
    centred = (matrix - means[:, None] - means + means.mean()) / (matrix.max() or 1)
    values, vectors = scipy.linalg.eigh(centred, subset_by_index=[n - 1, n - 1])
    if values[0] <= TOLERANCE * np.sqrt(n):
        return None
    weights = vectors[:, 0] - vectors[:, 0].mean()
    return Witness(weights, float(weights @ matrix @ weights))
