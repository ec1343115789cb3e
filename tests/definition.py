"""The paper's formulas as they are printed: the oracle for the tests and the yardstick for the benchmarks."""

import numpy as np


def u_centre(a):
    m = len(a)
    centred = a - a.sum(axis=1)[:, None] / (m - 2) - a.sum(axis=0) / (m - 2) + a.sum() / ((m - 1) * (m - 2))
    np.fill_diagonal(centred, 0)
    return centred


def product(distances, k):
    m = len(distances) - k
    return u_centre(distances[k:, k:]) * u_centre(distances[:m, :m])


def adcv(distances, max_lag=None):
    n = len(distances)
    lags = range(1, (max_lag or n - 4) + 1)
    return np.array([product(distances, k).sum() / ((n - k) * (n - k - 3)) for k in lags])


def xi(distances, max_lag=None):
    values = adcv(distances, max_lag)
    return (len(distances) - np.arange(1, len(values) + 1)) * values


def bootstrap_xi(distances, k, weights):
    """Equation (Vboot) times n - k, for each column of `weights`."""
    return np.einsum("ib,ij,jb->b", weights, product(distances, k), weights) / (len(distances) - k - 3)


def process(xi, frequencies):
    lags = np.arange(1, len(xi) + 1)
    return np.sin(np.outer(frequencies, lags)) @ (xi / (lags * np.pi))


def cvm(xi):
    frequencies = np.linspace(0, np.pi, 4 * len(xi) + 1)
    return np.trapezoid(process(xi, frequencies) ** 2, frequencies)


def ks(xi):
    return np.abs(process(xi, np.linspace(0, np.pi, 400 * len(xi) + 1))).max()
