"""The process S_n(z) = sum_k xi_k sin(k z) / (k pi) on [0, pi], and the two statistics taken from it."""

from collections.abc import Callable

import numpy as np
import scipy.fft

from objspace._jit import compiled
from objspace._parallel import serial_blas
from objspace._typing import Floats

OVERSAMPLING = 8  # with a parabola through each peak, within 6e-4 of the supremum even for one pure sine
ENTRIES_AT_ONCE = 1 << 16


def process(xi: Floats, frequencies: Floats) -> Floats:
    """S_n at the given frequencies."""
    lags = np.arange(1, xi.shape[-1] + 1)
    with serial_blas():
        return np.asarray(xi @ (np.sin(np.outer(lags, frequencies)) / (np.pi * lags[:, None])))


def cvm(xi: Floats) -> Floats:
    """The integral of S_n^2 for each row of xi: exact, because the sines are orthogonal."""
    lags = np.arange(1.0, xi.shape[1] + 1)
    return np.asarray(np.einsum("rk,rk,k->r", xi, xi, 1 / (2 * np.pi * lags**2)))


def ks(xi: Floats) -> Floats:
    """The supremum of |S_n| for each row of xi, from an oversampled sine transform."""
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


# Each statistic with its degree in xi.
SPECTRAL: dict[str, tuple[Callable[[Floats], Floats], int]] = {"cvm": (cvm, 2), "ks": (ks, 1)}
