"""Series whose dependence is confined: those on which the focused test's weights were chosen, and others.

Each entry is a model and its space. The dependent features, where there are such, come first.
"""

from functools import partial

import numpy as np

from objspace import simulate
from objspace.simulate.confined import among_noise
from objspace.simulate.recursion import unit_autoregressions
from studies.omnibus_models import VECTOR


def counts(n, rng, dim, rho):
    rates = np.column_stack([np.exp(unit_autoregressions(n, rng, rho) - 0.5), np.ones((n, dim - 1))])
    return rng.poisson(rates).astype(float)


def wave(n, rng, dim, period, height):
    return among_noise(
        height * np.sin(2 * np.pi * (np.arange(n) / period + rng.random())) + rng.normal(size=n), dim, rng
    )


def lasting_share(n, rng, parts, rho):
    return np.exp(0.5 * simulate.sparse_ar(n, rng, dim=parts, rho=rho))


def heavy_tails(n, rng, **settings):
    return np.sinh(1.5 * simulate.sparse_ar(n, rng, **settings))


def vectors(model, **settings):
    return partial(model, **settings), VECTOR


TUNED = {
    "memory in 1 of 20": vectors(simulate.sparse_ar, dim=20, rho=0.3),
    "memory in 1 of 120": vectors(simulate.sparse_ar, dim=120, rho=-0.35),
    "memory in 4 of 80": vectors(simulate.sparse_ar, dim=80, rho=0.23, count=4),
    "lag 2 in 1 of 40": vectors(simulate.sparse_ar, dim=40, rho=0.35, lag=2),
    "lag 12 in 1 of 30": vectors(simulate.sparse_ar, dim=30, rho=0.42, lag=12),
    "memory in 1 of 25, under a factor": vectors(simulate.sparse_ar, dim=25, rho=0.37, factor=1.0),
    "faint memory in all 30": vectors(simulate.sparse_ar, dim=30, rho=0.045, count=30),
    "faint memory in all 80": vectors(simulate.sparse_ar, dim=80, rho=0.028, count=80),
    "a follower among 15": vectors(simulate.lead_lag, dim=15, rho=0.35),
    "a follower among 50": vectors(simulate.lead_lag, dim=50, rho=0.39),
    "ARCH in 1 of 25": vectors(simulate.sparse_garch, dim=25, alpha=0.65),
    "GARCH in 1 of 50": vectors(simulate.sparse_garch, dim=50, alpha=0.35, beta=0.6),
    "a season in 1 of 40": vectors(wave, dim=40, period=17, height=0.65),
    "a small direction in 12": vectors(simulate.direction_ar, dim=12, rho=0.32, scale=0.4),
    "a direction in 15": vectors(simulate.direction_ar, dim=15, rho=0.48, scale=1),
    "a direction in 30": vectors(simulate.direction_ar, dim=30, rho=0.62, scale=1),
    "part of a curve": (partial(simulate.bump_ar, points=60, at=0.7, width=0.06, height=0.7), "functional:l2"),
    "one covariance of 6 x 6": (partial(simulate.entry_ar, dim=6, rho=0.33), "spd:log-euclidean"),
    "the lower tail": (partial(simulate.tail_ar, size=200, rho=0.4), "distribution:w2"),
    "one edge among 10 nodes": (partial(simulate.edge_ar, nodes=10, count=1, rho=0.55), "network:laplacian"),
    "5 repeats, d = 3": vectors(simulate.repeats, dim=3, count=5, noise=0.1),
    "5 repeats within 3 steps, d = 10": vectors(simulate.repeats, dim=10, count=5, noise=0.45, max_lag=3),
    "a spell of 20, d = 4": vectors(simulate.episode, dim=4, length=20, rho=0.7),
    "a spell of 25, d = 2": vectors(simulate.episode, dim=2, length=25, rho=0.78),
}
UNTUNED = {
    "memory in 1 of 300": vectors(simulate.sparse_ar, dim=300, rho=0.38),
    "memory in 2 of 50, heavy tails": vectors(heavy_tails, dim=50, rho=0.3, count=2),
    "memory in 1 of 30 counts": vectors(counts, dim=30, rho=0.7),
    "lag 5 in 1 of 70": vectors(simulate.sparse_ar, dim=70, rho=0.42, lag=5),
    "lag 24 in 1 of 20": vectors(simulate.sparse_ar, dim=20, rho=0.45, lag=24),
    "faint memory in 20 of 60": vectors(simulate.sparse_ar, dim=60, rho=0.1, count=20),
    "a follower at lag 2 among 25": vectors(simulate.lead_lag, dim=25, rho=0.42, lag=2),
    "ARCH in 1 of 60": vectors(simulate.sparse_garch, dim=60, alpha=0.8),
    "a week in 1 of 100": vectors(wave, dim=100, period=7, height=0.75),
    "a small direction in 35": vectors(simulate.direction_ar, dim=35, rho=0.4, scale=0.25),
    "an alternating direction in 18": vectors(simulate.direction_ar, dim=18, rho=-0.55, scale=1),
    "the start of a curve": (partial(simulate.bump_ar, points=150, at=0.1, width=0.04, height=0.7), "functional:l2"),
    "one variance of 10 x 10": (partial(simulate.entry_ar, dim=10, diagonal=True, rho=0.55), "spd:log-euclidean"),
    "three edges among 16 nodes": (partial(simulate.edge_ar, nodes=16, count=3, rho=0.5), "network:laplacian"),
    "one share of 25": (partial(lasting_share, parts=25, rho=0.35), "composition:aitchison"),
    "5 repeats within 2 steps, d = 20": vectors(simulate.repeats, dim=20, count=5, noise=0.4, max_lag=2),
    "a spell of 15, d = 8": vectors(simulate.episode, dim=8, length=15, rho=0.75),
}
