"""Lagged products of features, which add up over chunks of time, and the U-centred ADCV from them.

With q = |f|^2, each observation is the row g = (f, q, 1), and lag k keeps the sum of the outer products g[t + k] g[t]'.
The products f_s . f_t differ from the approximate distances only by terms of one row or one column, which U-centring
removes. So the formula of `kernels.lagged` applies to them, with their diagonal q taken out.
"""

from typing import Any, Self

import attrs
import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from objspace._utils.types import Floats

SHORTEST_TRANSFORM = 128
SINGLE_RANGE = 16.0  # how far the mean of q^2 may lie above its typical value in single precision
SMALLEST_TYPICAL = 1e-12
ROUNDING = 16  # the error of a sum, in units of the last place of the sum of q^2


@attrs.frozen(eq=False)
class Sums:
    products: Floats  # by lag from 0, by column of the later row, and by column of the earlier one
    rounding: float

    @classmethod
    def of(cls, features: NDArray[np.floating[Any]], count: int, max_lag: int, typical: float) -> Self:
        """Over the pairs whose earlier member is one of the first `count` rows.

        Single precision takes half the time. It is not used beside an outlier, whose own square would swamp the rest.
        """
        lengths = np.einsum("tf,tf->t", features, features, dtype=np.float64)
        fourth = float(lengths @ lengths)
        single = typical > SMALLEST_TYPICAL and fourth < SINGLE_RANGE * typical**2 * len(features)
        size = transform_size(max_lag)
        hop = size - max_lag
        precision = np.finfo(np.float32 if single else np.float64)
        rows = np.zeros((count + -count % hop + max_lag, features.shape[1] + 2), precision.dtype)
        used = rows[: len(features)]
        used[:, :-2], used[:, -2], used[:, -1] = features, lengths, 1
        later = scipy.fft.rfft(sliding_window_view(rows, size, axis=0)[::hop].transpose(2, 0, 1), axis=0)
        rows[count:] = 0
        earlier = scipy.fft.rfft(rows[:-max_lag].reshape(-1, hop, rows.shape[1]).swapaxes(0, 1), size, axis=0)
        spectra = later.mT @ np.conjugate(earlier, out=earlier)  # each product adds up over the segments
        products = scipy.fft.irfft(spectra, size, axis=0)[: max_lag + 1]
        return cls(products.astype(np.float64), ROUNDING * float(precision.eps) * fourth)

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.products + other.products, self.rounding + other.rounding)

    def xi(self, n: int) -> Floats:
        """(n - k) V_n(k), from lag 0 on."""
        m, sums = n - np.arange(len(self.products), dtype=np.float64), self.products
        cross, both = sums[:, :-2, :-2], sums[:, -2, -2]
        late, early = sums[:, :-2, -1], sums[:, -1, :-2]
        entries = np.einsum("kij,kij->k", cross, cross) - both
        row_sums = np.einsum("ki,kij,kj->k", late, cross, early) + both
        row_sums -= np.einsum("ki,ki->k", late, sums[:, :-2, -2]) + np.einsum("kj,kj->k", sums[:, -2, :-2], early)
        totals = ((late**2).sum(axis=1) - sums[:, -2, -1]) * ((early**2).sum(axis=1) - sums[:, -1, -2])
        return np.asarray((entries - 2 * row_sums / (m - 2) + totals / ((m - 1) * (m - 2))) / (m - 3))

    def covariance(self, n: int) -> Floats:
        mean = self.products[0, :-2, -1] / n
        return np.asarray(self.products[0, :-2, :-2] / n - np.outer(mean, mean))

    def carriers(self, n: int) -> float:
        """(sum q)^2 / sum q^2, with q measured from the features' mean."""
        mean = self.products[0, :-2, -1] / n
        combination = np.array([*(-2 * mean), 1, mean @ mean])
        squares = combination @ self.products[0] @ combination
        return float((combination @ self.products[0, :, -1]) ** 2 / squares) if squares > 0 else float(n)


def transform_size(max_lag: int) -> int:
    """The products come from FFTs of overlapping segments, which makes their cost nearly independent of the lags."""
    return int(scipy.fft.next_fast_len(max(SHORTEST_TRANSFORM, 3 * max_lag), real=True))
