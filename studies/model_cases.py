"""Series for which a `Model` is true, in each family of spaces, and series for which it is not."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from objspace import Model, simulate

BURN_IN = 100
WEEK = np.array([0.3, 0, 0, 0.2, 0.6, -1, -1.2])


def autoregress(noise, *coefficients):
    return lfilter([1], [1, *(-c for c in coefficients)], noise, axis=0)


def trend(n):
    time = np.linspace(0, 1, n)
    return 1.5 * time + np.sin(2 * np.pi * time) - 0.75


def season(n):
    return WEEK[np.arange(n) % 7]


def step(n):
    return np.where(np.arange(n) >= 0.6 * n, 1.5, 0) - 0.6


def temperature(n):
    """One covariate for all replications, which is itself serially dependent."""
    return np.tanh(simulate.var(n, 0, dim=1, rho=0.7)) * 1.5


class Truth(NamedTuple):
    """A mean, in units of the noise, an autoregressive coefficient, and the model that is true of them."""

    mean: object
    rho: float
    model: object


TRUTHS = {
    "trend": Truth(trend, 0, lambda n: Model(trend=True)),
    "season": Truth(season, 0, lambda n: Model(period=7)),
    "known break": Truth(step, 0, lambda n: Model(breaks=[int(0.6 * n)])),
    "found break": Truth(step, 0, lambda n: Model(breaks="auto")),
    "covariate": Truth(temperature, 0, lambda n: Model(covariates=temperature(n))),
    "AR(1)": Truth(np.zeros, 0.5, lambda n: Model(order=1)),
    "trend + season": Truth(lambda n: trend(n) + season(n), 0, lambda n: Model(trend=True, period=7)),
    "trend + AR(1)": Truth(trend, 0.5, lambda n: Model(trend=True, order=1)),
}


def additive(noise, shape, mean, rho, rng):
    """mean[t] * shape, plus an autoregression of the noise."""
    return np.multiply.outer(mean, shape) + autoregress(noise(len(mean) + BURN_IN, rng), rho)[BURN_IN:]


def normal(dim):
    return partial(additive, lambda n, rng: rng.normal(size=(n, dim)), np.cos(np.arange(dim)))


def counts(mean, rho, rng):
    """Poisson counts. Under an autoregression, each of the last count survives with probability rho."""
    rates = 6 + 2 * mean
    series = [rng.poisson(rates[0])]
    for rate in rates[1:]:
        series.append(rng.binomial(series[-1], rho) + rng.poisson((1 - rho) * rate))
    return np.array(series)


def matrices(mean, rho, rng):
    """3 x 3 covariances whose logarithms follow the model."""
    return symmetric_exponential(0.3 * additive(lambda n, rng: rng.normal(size=(n, 3, 3)), np.eye(3), mean, rho, rng))


def symmetric_exponential(logs):
    values, vectors = np.linalg.eigh((logs + logs.mT) / 2)
    return vectors * np.exp(values)[:, None, :] @ vectors.mT


def networks(mean, rho, rng):
    """Six nodes, with the mean in the chance of each edge. Under an autoregression, old edges fade by rho."""
    chances = np.r_[np.full(BURN_IN, mean[0]), mean] * 0.1 + 0.4
    edges = np.triu(rng.random((len(chances), 6, 6)) < chances[:, None, None], 1)
    return autoregress(1.0 * (edges | edges.mT), rho)[BURN_IN:]


def samples(n, rng):
    return np.sort(rng.normal(size=(n, 20)), axis=1)


FAMILIES = {
    "vector, d = 1": (normal(1), "vector:euclidean"),
    "vector, d = 10": (normal(10), "vector:euclidean"),
    "vector, t(3)": (partial(additive, lambda n, rng: rng.standard_t(3, (n, 3)), np.ones(3)), "vector:euclidean"),
    "counts": (counts, "vector:euclidean"),
    "matrices": (matrices, "spd:log-euclidean"),
    "distributions": (partial(additive, samples, np.full(20, 0.3)), "distribution:w2"),
    "curves": (partial(additive, partial(simulate.brownian_motion, points=30), np.linspace(0, 1, 30)), "functional:l2"),
    "networks": (networks, "network:laplacian"),
}


def true_series(family, truth, n, rng):
    return family(truth.mean(n), truth.rho, rng)


def noise(n, rng, dim=1):
    return rng.normal(size=(n + BURN_IN, dim))


def linear(*coefficients, dim=1, mean=np.zeros):
    return lambda n, rng: mean(n)[:, None] + autoregress(noise(n, rng, dim), *coefficients)[BURN_IN:]


def nonlinear(rule, dim=1):
    """y_t = rule(y_{t-1}, y_{t-2}, e_t)"""

    def series(n, rng):
        y = noise(n, rng, dim)
        for t in range(2, len(y)):
            y[t] = rule(y[t - 1], y[t - 2], y[t])
        return y[BURN_IN:]

    return series


def full_var(dim):
    """A VAR(1) whose matrix is 0.6 times a random rotation, so that every component predicts every other."""

    def series(n, rng):
        matrix = 0.6 * np.linalg.qr(rng.normal(size=(dim, dim)))[0]
        return nonlinear(lambda y, _, e: matrix @ y + e, dim)(n, rng)

    return series


def arx(n, rng):
    return autoregress(temperature(n) + rng.normal(size=n), 0.5)


AR, TREND, FOUND = Model(order=1), Model(trend=True), Model(breaks="auto")

# Each is (series, space, model, n).
HARD_NULLS = {
    "AR(1) 0.95, d = 1": (linear(0.95), "vector:euclidean", AR, 200),
    "random walk as AR(1), d = 1": (linear(1), "vector:euclidean", AR, 200),
    "random walk as AR(1), d = 3": (linear(1, dim=3), "vector:euclidean", AR, 200),
    "random walk as AR(1), d = 10": (linear(1, dim=10), "vector:euclidean", AR, 200),
    "AR(1) 0.5, d = 40": (linear(0.5, dim=40), "vector:euclidean", AR, 200),
    "AR(1) 0.8, d = 40": (linear(0.8, dim=40), "vector:euclidean", AR, 200),
    "trend, d = 40": (linear(0, dim=40, mean=trend), "vector:euclidean", TREND, 200),
    "VAR(1) with a full matrix, d = 10": (full_var(10), "vector:euclidean", AR, 200),
    "VAR(1) with a full matrix, d = 20": (full_var(20), "vector:euclidean", AR, 200),
    "VAR(1) with a full matrix, d = 20, components=20": (
        full_var(20),
        "vector:euclidean",
        Model(order=1, components=20),
        200,
    ),
    "AR(1) with Poisson(1) innovations": (
        lambda n, rng: autoregress(1.0 * rng.poisson(1, n + BURN_IN), 0.5)[BURN_IN:],
        "vector:euclidean",
        AR,
        200,
    ),
    "i.i.d. Poisson(1) as AR(1)": (lambda n, rng: rng.poisson(1, n), "vector:euclidean", AR, 200),
    "i.i.d. Bernoulli(0.3) as AR(1)": (lambda n, rng: rng.binomial(1, 0.3, n), "vector:euclidean", AR, 200),
    "i.i.d. Poisson(0.3) as a trend": (lambda n, rng: rng.poisson(0.3, n), "vector:euclidean", Model(trend=True), 200),
    "AR(2), d = 10": (linear(0.4, 0.2, dim=10), "vector:euclidean", Model(order=2), 200),
    "AR(1) driven by a covariate": (arx, "vector:euclidean", Model(order=1, covariates=temperature(200)), 200),
    "AR(1) with a found break": (linear(0.5, mean=step), "vector:euclidean", Model(order=1, breaks="auto"), 200),
    "FAR(1) curves, Wiener kernel": (partial(simulate.far, kernel="wiener", points=30), "functional:l2", AR, 200),
    "AR(1) in affine-invariant": (partial(true_series, matrices, TRUTHS["AR(1)"]), "spd:affine-invariant", AR, 200),
    "AR(1), d = 1, n = 50": (linear(0.5), "vector:euclidean", AR, 50),
    "AR(1), d = 10, n = 50": (linear(0.5, dim=10), "vector:euclidean", AR, 50),
    "trend, n = 50": (linear(0, mean=trend), "vector:euclidean", TREND, 50),
    "found break, n = 50": (linear(0, mean=step), "vector:euclidean", FOUND, 50),
    "trend + AR(1), n = 50": (linear(0.5, mean=trend), "vector:euclidean", Model(trend=True, order=1), 50),
    "trend, with the spread tripling": (
        lambda n, rng: trend(n) + np.linspace(1, 3, n) * rng.normal(size=n),
        "vector:euclidean",
        TREND,
        200,
    ),
    **{
        f"found break in spread alone, x{factor}": (
            lambda n, rng, factor=factor: np.where(step(n) > 0, factor, 1) * rng.normal(size=n),
            "vector:euclidean",
            FOUND,
            200,
        )
        for factor in (1.5, 3)
    },
}

# Each is (series, model), for vectors with n = 200.
ALTERNATIVES = {
    "AR(1) 0.3 under a trend": (linear(0.3, mean=trend), TREND),
    "AR(1) 0.3 under a trend, d = 3": (linear(0.3, dim=3, mean=trend), TREND),
    "AR(1) 0.3 under an unknown break": (linear(0.3, mean=step), FOUND),
    "AR(1) 0.3 under a trend and a season": (
        linear(0.3, mean=lambda n: trend(n) + season(n)),
        Model(trend=True, period=7),
    ),
    "AR(2) (0.4, 0.2) as AR(1), d = 10": (linear(0.4, 0.2, dim=10), AR),
    "AR(2) (0.4, 0.2) as AR(1), d = 1": (linear(0.4, 0.2), AR),
    "MA(1) 0.6 as AR(1)": (lambda n, rng: np.convolve(rng.normal(size=n + 1), [1, 0.6], "valid"), AR),
    "threshold AR (0.6, -0.2) as AR(1)": (nonlinear(lambda y, _, e: np.where(y < 0, 0.6, -0.2) * y + e), AR),
    "y = 0.5 abs(y[t-1]) + e as AR(1), d = 3": (nonlinear(lambda y, _, e: 0.5 * np.abs(y) + e, 3), AR),
    "y = cos(2 y[t-1]) + e as AR(1)": (nonlinear(lambda y, _, e: np.cos(2 * y) + e), AR),
    "AR(1) with ARCH noise as AR(1)": (
        nonlinear(lambda y, before, e: 0.5 * y + e * np.sqrt(1 + 0.5 * (y - 0.5 * before) ** 2)),
        AR,
    ),
}
