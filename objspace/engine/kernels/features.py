"""Lagged products of many features, for any order of the observations.

A feature is a row of scores with mean 0 and variance 1, in single precision. It is gathered into the order once, and
then stays in the processor's cache for all its lags.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from objspace._utils.types import Ints, Singles
from objspace.runtime.compiling import compiled, compiled_sums
from objspace.runtime.simd.processor import aligned

ENTRIES_AT_ONCE = 1 << 17
LAGS_AT_ONCE = 7
WIDTH = 32  # of the unrolled vector loop; rows are padded with zeros to a multiple of it


def reordered(scores: Singles, orders: Ints, length: int) -> Iterator[Singles]:
    """The rows in each order, and then zeros up to this length. A few orders come at a time, in the same array."""
    size = max(1, min(len(orders), ENTRIES_AT_ONCE // (len(scores) * length)))
    moved = np.zeros((size, len(scores), length), dtype=np.float32)
    for start in range(0, len(orders), size):
        some = orders[start : start + size].astype(np.uint32)
        _reorder(scores, some, moved)
        yield moved[: len(some)]


def autocorrelations(scores: Singles, tails: Singles, orders: Ints, last_lag: int) -> Singles:
    """By order, lag and feature: the square of each in standard errors, `tempered`, and with its sign."""
    (count, n), lags = scores.shape, last_lag + -last_lag % LAGS_AT_ONCE
    sums = np.empty((len(orders), lags, count), dtype=np.float32)
    _lagged_sums(scores, orders.astype(np.uint32), aligned(n + WIDTH + lags).view(np.float32), sums)
    _standardise(sums, tails, n, last_lag)
    return sums[:, :last_lag]


@compiled
def tempered(value: Any, tail: Any) -> Any:
    """The square of a sum in standard errors, as Bernstein's bound counts it if the terms have such heavy tails.

    Two rare events that happen to meet would otherwise outweigh any dependence in the other features.
    """
    return value * value / (np.float32(1) + tail * abs(value))


@compiled
def _reorder(scores: Singles, orders: NDArray[np.uint32], moved: Singles) -> None:
    for r in range(len(orders)):
        order = orders[r]
        for j in range(len(scores)):
            row, out = scores[j], moved[r, j]
            for t in range(len(order)):
                out[t] = row[order[t]]


@compiled_sums
def _lagged_sums(scores: Singles, orders: NDArray[np.uint32], moved: Singles, sums: Singles) -> None:
    """The lags of one pass are a `stride` apart. At the usual 52 lags that is a whole vector, which is read faster."""
    n, stride = scores.shape[1], sums.shape[1] // LAGS_AT_ONCE
    a, b, c, d = moved[6 * stride :], moved[5 * stride :], moved[4 * stride :], moved[3 * stride :]
    e, f, g = moved[2 * stride :], moved[stride:], moved
    for j in range(len(scores)):
        row = scores[j]
        for r in range(len(orders)):
            order, out = orders[r], sums[r]
            for t in range(n):
                a[t] = row[order[t]]
            for k in range(stride):
                later = a[k + 1 :]
                s0 = s1 = s2 = s3 = s4 = s5 = s6 = np.float32(0)
                for t in range((n - k - 2 + WIDTH) // WIDTH * WIDTH):
                    s0 += later[t] * a[t]
                    s1 += later[t] * b[t]
                    s2 += later[t] * c[t]
                    s3 += later[t] * d[t]
                    s4 += later[t] * e[t]
                    s5 += later[t] * f[t]
                    s6 += later[t] * g[t]
                out[k, j], out[k + stride, j], out[k + 2 * stride, j], out[k + 3 * stride, j] = s0, s1, s2, s3
                out[k + 4 * stride, j], out[k + 5 * stride, j], out[k + 6 * stride, j] = s4, s5, s6


@compiled_sums
def _standardise(sums: Singles, tails: Singles, n: int, last_lag: int) -> None:
    for r in range(len(sums)):
        for lag in range(1, last_lag + 1):
            row, mean, unit = sums[r, lag - 1], np.float32(-(n - lag) / (n - 1)), np.float32((n - lag) ** -0.5)
            for j in range(len(row)):
                value = (row[j] - mean) * unit
                row[j] = np.copysign(tempered(value, tails[j] * tails[j]), value)


@compiled
def largest_cross_products(sums: Singles, leaders: Singles, followers: Singles, unit: float, own: bool) -> Singles:
    """For each order and column of `sums`, its largest `tempered` entry. The rows and the columns have these tails.

    With `own`, the rows are the same features as the columns, and the diagonal does not count.
    """
    largest = np.zeros((len(sums), len(followers)), dtype=np.float32)
    for r in range(len(sums)):
        out = largest[r]
        for i in range(len(leaders)):
            row, tail = sums[r, i], leaders[i]
            if own:
                row[i] = 0
            for j in range(len(row)):
                value = tempered(row[j] * np.float32(unit), tail * followers[j])
                out[j] = value if value > out[j] else out[j]
    return largest


@compiled
def largest_powers(spectra: Singles) -> Singles:
    """By order and frequency, the largest squared modulus over the features. Real and imaginary parts take turns."""
    largest = np.zeros((len(spectra), spectra.shape[2] // 2), dtype=np.float32)
    for r in range(len(spectra)):
        out = largest[r]
        for j in range(spectra.shape[1]):
            row = spectra[r, j]
            for k in range(len(out)):
                power = row[2 * k] * row[2 * k] + row[2 * k + 1] * row[2 * k + 1]
                out[k] = power if power > out[k] else out[k]
    return largest
