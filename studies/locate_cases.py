"""Series that are dependent in one way, on which `locate` must make no claim of another.

A case lists the claims that would be true of it, and how many of its first features are dependent.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import ortho_group

from objspace import Model, product_space, simulate
from objspace.simulate.recursion import unit_autoregressions
from studies.focused_models import wave
from studies.model_cases import BURN_IN, autoregress

CLAIMS = ("feature", "cycle or drift", "leader", "direction", "episode", "repeat", "one episode is all", "part")
EVERY = 10**6


class Case(NamedTuple):
    make: object
    dependent: int = EVERY
    true: tuple = ()
    model: object = None
    space: object = "vector:euclidean"


def steady(n, rng, dim, *coefficients, shared=0.0, noise=np.random.Generator.standard_normal):
    """The same autoregression in each column, with innovations that may share a factor."""
    innovations = noise(rng, (n + 5 * BURN_IN, dim)) + shared * rng.normal(size=(n + 5 * BURN_IN, 1))
    return autoregress(innovations, *coefficients)[-n:]


def unlike_memories(n, rng):
    innovations = rng.normal(size=(n + BURN_IN, 10)) + rng.normal(size=(n + BURN_IN, 1))
    rhos = np.linspace(0.2, 0.95, 10)
    return np.column_stack([autoregress(column, rho)[-n:] for column, rho in zip(innovations.T, rhos, strict=True)])


def shared_season(n, rng):
    return np.sin(2 * np.pi * (np.arange(n)[:, None] / 12 + rng.random(8))) + rng.normal(size=(n, 8))


def shared_bursts(n, rng):
    return np.exp(0.7 * unit_autoregressions(n, rng, 0.95)) * rng.normal(size=(n, 8))


def calm_spell(n, rng, dim, size):
    values = rng.normal(size=(n, dim))
    values[n // 2 : n // 2 + 30] *= size
    return values


def wild_spell(n, rng):
    values = rng.normal(size=(n, 5))
    values[n // 2 : n // 2 + 12] *= 3
    return values


def with_outliers(n, rng):
    values = steady(n, rng, 3, 0.7)
    values[rng.choice(n, 3)] += 15
    return values


def rare_counts(n, rng):
    """Each event lasts another step with a chance of 0.6."""
    values = rng.poisson(0.1, (n, 4))
    for t in range(1, n):
        values[t] += rng.binomial(values[t - 1], 0.6)
    return values.astype(float)


def rotating(n, rng):
    turn, values = 0.8 * ortho_group.rvs(5, random_state=rng), rng.normal(size=(n + BURN_IN, 5))
    for t in range(1, len(values)):
        values[t] += turn @ values[t - 1]
    return values[-n:]


def spell_in_a_memory(n, rng):
    values = steady(n, rng, 3, 0.3)
    values[n // 2 : n // 2 + 15] *= 3
    return values


def under_a_trend(n, rng):
    return simulate.sparse_ar(n, rng, dim=20, rho=0.6) + np.linspace(0, 3, n)[:, None]


def one_late_lag(n, rng):
    """All have a memory at lag 1, and the first has one at lag 4 too."""
    return np.column_stack([steady(n, rng, 1, 0.4, 0, 0, 0.4), steady(n, rng, 11, 0.4)])


def record(n, rng, memory=0.0):
    """Only the first of its parts has more of a memory than this."""
    counts = rng.poisson(1, n).astype(float)
    return pd.DataFrame(np.column_stack([steady(n, rng, 1, memory + 0.2, 0.4), steady(n, rng, 3, memory), counts]))


def heavy(rng, size):
    return rng.standard_t(3, size)


def autoregression(dim, *coefficients, **settings):
    return Case(lambda n, rng: steady(n, rng, dim, *coefficients, **settings))


PARTS = product_space({0: "vector:euclidean", (1, 2, 3): "vector:euclidean", 4: "vector:manhattan"})
IN_A_SPELL = ("episode", "one episode is all")
CASES = {
    "independent, d = 30": Case(lambda n, rng: rng.normal(size=(n, 30)), 0),
    "memory in 4 of 40": Case(partial(simulate.sparse_ar, dim=40, rho=0.6, count=4), 4),
    "memory in 1 of 20, under a factor": Case(
        partial(simulate.sparse_ar, dim=20, rho=0.7, factor=0.7), 1, ("direction", "leader")
    ),
    "ARCH in 1 of 20": Case(partial(simulate.sparse_garch, dim=20, alpha=0.7), 1, IN_A_SPELL),
    "a season in 1 of 20": Case(partial(wave, dim=20, period=12, height=1), 1, ("cycle or drift",)),
    "a follower among 20": Case(partial(simulate.lead_lag, dim=20, rho=0.5), 2, ("leader", "direction")),
    "a direction in 15": Case(partial(simulate.direction_ar, dim=15, rho=0.7, scale=1), true=("direction", "leader")),
    "AR(1) 0.5, d = 1": autoregression(1, 0.5),
    "AR(1) 0.5, d = 6": autoregression(6, 0.5),
    "AR(1) 0.9, d = 3": autoregression(3, 0.9),
    "AR(1) 0.7, d = 30, shared innovations": autoregression(30, 0.7, shared=1.0),
    "AR(1) 0.5, d = 3, t(3) noise": autoregression(3, 0.5, noise=heavy),
    "AR(2) that swings, d = 2": autoregression(2, 1.2, -0.7),
    "random walk, d = 3": Case(lambda n, rng: rng.normal(size=(n, 3)).cumsum(axis=0), true=("cycle or drift",)),
    "unlike memories, shared innovations": Case(unlike_memories, true=("direction",)),
    "VAR(1) that rotates, d = 5": Case(rotating, true=("direction", "leader")),
    "AR(1) with three outliers": Case(with_outliers, true=("direction", "leader")),
    "rare counts that last": Case(rare_counts),
    "one season in all of 8": Case(shared_season, true=("cycle or drift", "direction")),
    "shared volatility, d = 8": Case(shared_bursts, true=IN_A_SPELL),
    "GARCH in 2": Case(partial(simulate.sparse_garch, dim=2, alpha=0.2, beta=0.75), 1, IN_A_SPELL),
    "a calm spell, d = 2": Case(partial(calm_spell, dim=2, size=0.3), true=IN_A_SPELL),
    "a calm spell, d = 6": Case(partial(calm_spell, dim=6, size=0.3), true=IN_A_SPELL),
    "a wild spell": Case(wild_spell, true=IN_A_SPELL),
    "a spell of memory": Case(partial(simulate.episode, dim=3, length=25, rho=0.8, start=100), true=IN_A_SPELL),
    "a wild spell in an AR(1)": Case(spell_in_a_memory, true=("episode",)),
    "5 repeats, d = 6": Case(partial(simulate.repeats, dim=6, count=5, noise=0.1), true=("repeat",)),
    "memory in 1 of 20, after a trend": Case(under_a_trend, 1, model=Model(trend=True)),
    "lag 4 in 1 of 12, after an AR(1)": Case(one_late_lag, 1, model=Model(order=1)),
    "memory in 1 part of 3": Case(record, 1, space=PARTS),
    "lag 2 in 1 part of 3, after an AR(1)": Case(partial(record, memory=0.3), 1, model=Model(order=1), space=PARTS),
}
