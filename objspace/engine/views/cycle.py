"""The highest peak in the periodogram of any feature."""

import math
from collections.abc import Iterator

import numpy as np
import scipy
from numpy.typing import NDArray

from objspace._utils.types import Floats, Ints
from objspace.engine.kernels.features import largest_powers, reordered
from objspace.engine.views.base import ConfinedView
from objspace.engine.views.scores import Scores
from objspace.engine.views.transforms import Transforms

FINER = 1.25  # frequencies, for each that is independent


def transform_length(n: int) -> int:
    """Even, and quick to transform."""
    return 8 * int(scipy.fft.next_fast_len(math.ceil(FINER * n / 8), real=True))


def spectra(scores: Scores, orders: Ints) -> Iterator[NDArray[np.complex64]]:
    """By order, feature and frequency. Squared and over n / 2, an entry is about chi-squared with two degrees."""
    for moved in reordered(scores.rows, orders, transform_length(orders.shape[1])):
        found = scipy.fft.rfft(moved)
        found[..., -1] *= 0.5**0.5  # the fastest wave has no sine
        yield found


class FeatureCycle(ConfinedView):
    name = "feature cycle"
    meaning = "one feature has a season, a cycle or a drift"
    uses_features = True
    in_the_mean = True
    most_lags = 1

    def values(self, transforms: Transforms, lags: Ints, orders: Ints) -> Floats:
        powers = [largest_powers(each.view(np.float32)) for each in spectra(transforms.features.levels, orders)]
        return np.asarray(2 * np.vstack(powers, dtype=np.float64).max(axis=1, keepdims=True) / transforms.n)

    def sentence(self, lag: int, column: int) -> str:
        return f"The strongest evidence is in the {self.name} view: {self.meaning}."
