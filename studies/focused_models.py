"""Series whose dependence is confined: those on which the focused test's weights were chosen, and others.

Each entry is a model and its space. The dependent features, where there are such, come first.
"""

from functools import partial

import numpy as np
from scipy.stats import norm, ortho_group

from studies.model_cases import BURN_IN, autoregress, symmetric_exponential
from studies.omnibus_models import VECTOR, garch


def memory(n, rng, rho, count=1, lag=1):
    """Independent autoregressions with variance 1, one a column."""
    noise = rng.normal(size=(n + 5 * BURN_IN, count)) * np.sqrt(1 - rho**2)
    return autoregress(noise, *[0] * (lag - 1), rho)[-n:]


def padded(signal, dim, rng, shared=0.0):
    """Further columns of noise, and then a factor that all share at the same time."""
    values = np.column_stack([signal, rng.normal(size=(len(signal), dim - np.size(signal[0])))])
    return values + shared * rng.normal(size=(len(signal), 1))


def sparse(n, rng, dim, rho, count=1, lag=1, shared=0.0):
    return padded(memory(n, rng, rho, count, lag), dim, rng, shared)


def counts(n, rng, dim, rho):
    rates = np.column_stack([np.exp(memory(n, rng, rho) - 0.5), np.ones((n, dim - 1))])
    return rng.poisson(rates).astype(float)


def follower(n, rng, dim, weight, lag=1):
    """The second column follows the first."""
    values = rng.normal(size=(n + lag, dim))
    values[lag:, 1] = weight * values[:-lag, 0] + np.sqrt(1 - weight**2) * values[lag:, 1]
    return values[lag:]


def bursts(n, rng, dim, shock, carried=0.0):
    return padded(garch(1 - shock - carried, shock, carried, n, rng), dim, rng)


def wave(n, rng, dim, period, height):
    return padded(height * np.sin(2 * np.pi * (np.arange(n) / period + rng.random())) + rng.normal(size=n), dim, rng)


def mixed(n, rng, dim, rho, size):
    """One direction with a memory, of this size beside the others."""
    return padded(size * memory(n, rng, rho), dim, rng) @ ortho_group.rvs(dim, random_state=rng)


def local_curves(n, rng, points, at, width, height):
    grid = np.linspace(0, 1, points)
    smooth = rng.normal(size=(n, 12)) / np.arange(1, 13) @ np.cos(np.pi * np.outer(np.arange(12), grid))
    bump = np.maximum(1 - np.abs(grid - at) / width, 0)
    return smooth + 0.2 * rng.normal(size=(n, points)) + height * memory(n, rng, 0.6) * bump


def one_entry(n, rng, dim, entry, rho):
    """Of the matrices' logarithms."""
    logs = 0.15 * rng.normal(size=(n, dim, dim))
    logs[:, *entry] = 0.3 * memory(n, rng, rho)[:, 0]
    return symmetric_exponential(np.triu(logs) + np.triu(logs, 1).mT + 0.5 * rng.normal(size=(n, 1, 1)) * np.eye(dim))


def lower_tail(n, rng, size, rho):
    draws = rng.normal(size=(n, size))
    draws = np.where(draws < -1, -1 + (draws + 1) * np.exp(0.6 * memory(n, rng, rho)), draws)
    return 2 * rng.normal(size=(n, 1)) + draws * rng.uniform(0.6, 1.6, (n, 1))


def lasting_edges(n, rng, nodes, count, rho):
    """Those of the first node."""
    latent = rng.normal(size=(n, nodes, nodes))
    latent[:, 0, 1 : count + 1] = memory(n, rng, rho, count)
    edges = np.triu(latent > norm.isf(0.25), 1)
    return 1.0 * (edges + edges.mT)


def lasting_share(n, rng, parts, rho):
    return np.exp(0.5 * sparse(n, rng, parts, rho))


def echoes(n, rng, dim, count, noise, reach=1):
    """A few objects come back, within `reach` steps."""
    values = rng.normal(size=(n, dim))
    for first in rng.choice(n - reach, count, replace=False):
        values[first + rng.integers(1, reach + 1)] = values[first] + noise * rng.normal(size=dim)
    return values


def spell(n, rng, dim, length, rho, start=None):
    """A memory that lasts for one spell."""
    values, start = rng.normal(size=(n, dim)), rng.integers(n - length) if start is None else start
    values[start : start + length] = memory(length, rng, rho, dim)
    return values


def vectors(model, **settings):
    return partial(model, **settings), VECTOR


TUNED = {
    "memory in 1 of 20": vectors(sparse, dim=20, rho=0.3),
    "memory in 1 of 120": vectors(sparse, dim=120, rho=-0.35),
    "memory in 4 of 80": vectors(sparse, dim=80, rho=0.23, count=4),
    "lag 2 in 1 of 40": vectors(sparse, dim=40, rho=0.35, lag=2),
    "lag 12 in 1 of 30": vectors(sparse, dim=30, rho=0.42, lag=12),
    "memory in 1 of 25, under a factor": vectors(sparse, dim=25, rho=0.37, shared=1.0),
    "faint memory in all 30": vectors(sparse, dim=30, rho=0.045, count=30),
    "faint memory in all 80": vectors(sparse, dim=80, rho=0.028, count=80),
    "a follower among 15": vectors(follower, dim=15, weight=0.35),
    "a follower among 50": vectors(follower, dim=50, weight=0.39),
    "ARCH in 1 of 25": vectors(bursts, dim=25, shock=0.65),
    "GARCH in 1 of 50": vectors(bursts, dim=50, shock=0.35, carried=0.6),
    "a season in 1 of 40": vectors(wave, dim=40, period=17, height=0.65),
    "a small direction in 12": vectors(mixed, dim=12, rho=0.32, size=0.4),
    "a direction in 15": vectors(mixed, dim=15, rho=0.48, size=1),
    "a direction in 30": vectors(mixed, dim=30, rho=0.62, size=1),
    "part of a curve": (partial(local_curves, points=60, at=0.7, width=0.06, height=0.7), "functional:l2"),
    "one covariance of 6 x 6": (partial(one_entry, dim=6, entry=(0, 1), rho=0.33), "spd:log-euclidean"),
    "the lower tail": (partial(lower_tail, size=200, rho=0.4), "distribution:w2"),
    "one edge among 10 nodes": (partial(lasting_edges, nodes=10, count=1, rho=0.55), "network:laplacian"),
    "5 repeats, d = 3": vectors(echoes, dim=3, count=5, noise=0.1),
    "5 repeats within 3 steps, d = 10": vectors(echoes, dim=10, count=5, noise=0.45, reach=3),
    "a spell of 20, d = 4": vectors(spell, dim=4, length=20, rho=0.7),
    "a spell of 25, d = 2": vectors(spell, dim=2, length=25, rho=0.78),
}
UNTUNED = {
    "memory in 1 of 300": vectors(sparse, dim=300, rho=0.38),
    "memory in 2 of 50, heavy tails": (lambda n, rng: np.sinh(1.5 * sparse(n, rng, 50, 0.3, 2)), VECTOR),
    "memory in 1 of 30 counts": vectors(counts, dim=30, rho=0.7),
    "lag 5 in 1 of 70": vectors(sparse, dim=70, rho=0.42, lag=5),
    "lag 24 in 1 of 20": vectors(sparse, dim=20, rho=0.45, lag=24),
    "faint memory in 20 of 60": vectors(sparse, dim=60, rho=0.1, count=20),
    "a follower at lag 2 among 25": vectors(follower, dim=25, weight=0.42, lag=2),
    "ARCH in 1 of 60": vectors(bursts, dim=60, shock=0.8),
    "a week in 1 of 100": vectors(wave, dim=100, period=7, height=0.75),
    "a small direction in 35": vectors(mixed, dim=35, rho=0.4, size=0.25),
    "an alternating direction in 18": vectors(mixed, dim=18, rho=-0.55, size=1),
    "the start of a curve": (partial(local_curves, points=150, at=0.1, width=0.04, height=0.7), "functional:l2"),
    "one variance of 10 x 10": (partial(one_entry, dim=10, entry=(0, 0), rho=0.55), "spd:log-euclidean"),
    "three edges among 16 nodes": (partial(lasting_edges, nodes=16, count=3, rho=0.5), "network:laplacian"),
    "one share of 25": (partial(lasting_share, parts=25, rho=0.35), "composition:aitchison"),
    "5 repeats within 2 steps, d = 20": vectors(echoes, dim=20, count=5, noise=0.4, reach=2),
    "a spell of 15, d = 8": vectors(spell, dim=8, length=15, rho=0.75),
}
