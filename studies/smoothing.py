"""What smoothing does to a test: of curves that are seen with noise, and of distributions that are known by samples."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import objspace
from objspace import simulate
from studies import common

SEED = 51877043  # it played no part in the design
SETTINGS = {"n": 100, "replications": 1000, "n_resamples": 99, "rng": SEED}
AMOUNTS = (5, 11, 31)  # Fourier terms, or bins


def scores(n, rng, rho):
    """An AR(1) with variance 1."""
    return simulate.var(n, rng, dim=1, rho=rho)[:, None] * np.sqrt(1 - rho**2)


def curves(n, rng, *, waves=1, rho=0.5, noise=1.0, points=100):
    """Independent smooth curves, a sine whose height has a memory, and white noise at each point."""
    signal = 0.25 * scores(n, rng, rho) * np.sin(2 * np.pi * waves * np.linspace(0, 1, points))
    return 0.3 * simulate.brownian_bridge(n, rng, points=points) + signal + noise * rng.normal(size=(n, points))


def moving_mean(n, rng, *, size, rho=0.5):
    return 0.25 * scores(n, rng, rho) + rng.normal(size=(n, size))


def moving_peak(n, rng, *, size):
    """A fifth of the mass lies in a narrow peak, whose place has a memory. The mean of the rest has none."""
    peak = 0.15 * scores(n, rng, 0.5) + 0.02 * rng.normal(size=(n, size))
    return np.where(rng.random((n, size)) < 0.2, peak, moving_mean(n, rng, size=size, rho=0))


def growing_samples(n, rng, *, kept=None):
    """All of one law, with 5 draws at first and 200 at last."""
    return [rng.normal(size=size)[:kept] for size in np.geomspace(5, 200, n).round().astype(int)]


def growing_noise(n, rng):
    return curves(n, rng, rho=0, noise=np.linspace(0.5, 1.5, n)[:, None])


CURVES = {
    "Curves, independent": partial(curves, rho=0),
    "1 wave": curves,
    "1 wave, no noise": partial(curves, noise=0),
    "10 waves": partial(curves, waves=10),
    "Independent, noise grows": growing_noise,
}
SAMPLES = {
    "Samples of 20, independent": partial(moving_mean, size=20, rho=0),
    **{f"Mean, samples of {size}": partial(moving_mean, size=size) for size in (5, 20, 200)},
    "Narrow peak, samples of 200": partial(moving_peak, size=200),
    "Independent, samples grow": growing_samples,
    "The same, cut to 5": partial(growing_samples, kept=5),
}


def entries(unsmoothed, smoothed):
    spaces = {"None": unsmoothed} | {str(amount): smoothed(amount) for amount in AMOUNTS}
    return spaces | {"All four": list(spaces.values())}


def main():
    space = objspace.get_space
    fourier = entries("functional:l2", lambda terms: space("functional:l2", basis="fourier", n_basis=terms))
    binned = entries("distribution:w2", lambda bins: space("distribution:hellinger", bins=bins))
    with warnings.catch_warnings(action="ignore"):  # of the growing samples
        tables = [
            common.run("smoothing-curves", CURVES, fourier, "cvm", **SETTINGS),
            common.run("smoothing-samples", SAMPLES, binned, "cvm", **SETTINGS),
        ]
    common.save(pd.concat(tables)[["model", "space", "replications", "rejection_rate"]], "smoothing")


if __name__ == "__main__":
    main()
