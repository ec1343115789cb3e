"""The Kolmogorov-Smirnov (KS) statistic: the supremum of |S_n|."""

import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.engine.statistics.spectral import Spectral
from objspace.runtime.compiling import compiled

OVERSAMPLING = 8  # with a parabola through each peak, within 6e-4 of the supremum even for one pure sine
ENTRIES_AT_ONCE = 1 << 16


class KolmogorovSmirnov(Spectral):
    title = "Kolmogorov-Smirnov"
    degree = 1

    def of(self, xi: Floats) -> Floats:
        """From an oversampled sine transform."""
        lags = np.arange(1, xi.shape[1] + 1)
        size = 2 * scipy.fft.next_fast_len(OVERSAMPLING * len(lags), real=True)
        height = max(1, ENTRIES_AT_ONCE // size)
        padded, suprema = np.zeros((height, size)), np.empty(len(xi))
        for start in range(0, len(xi), height):
            rows = xi[start : start + height]
            padded[: len(rows), 1 : len(lags) + 1] = rows / (np.pi * lags)
            _peaks(np.abs(scipy.fft.rfft(padded[: len(rows)]).imag), suprema[start:])
        return suprema


@compiled
def _peaks(curves: Floats, out: Floats) -> None:
    for row in range(len(curves)):
        best = 0.0
        for j in range(1, curves.shape[1] - 1):
            left, top, right = curves[row, j - 1], curves[row, j], curves[row, j + 1]
            if top > 0.9 * best and top > left and top >= right:
                best = max(best, top + (right - left) ** 2 / (8 * ((top - left) + (top - right))))
        out[row] = best
