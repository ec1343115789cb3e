"""Choose the omnibus test's weights on the models of `TUNED`, and print them.

The aim is the highest mean power, less a penalty for falling short of the adaptive test by more than `ALLOWED`.
Each kind of dependence counts alike, however many models it has.
"""

import itertools

import joblib
import numpy as np

import objspace
from objspace.engine.nulls.permutation import Permutation
from objspace.engine.statistics.adaptive import Adaptive
from objspace.engine.statistics.omnibus import Omnibus
from objspace.runtime.parallel import Workers
from studies.common import CHECKPOINTS
from studies.omnibus_models import IN_THE_MEAN, IN_THE_SPREAD, IN_TRIPLES, TUNED

SEED, SERIES, RESAMPLES = 2, 400, 199
ALLOWED, PENALTY = 0.05, 5  # the penalty is for each unit of root mean square shortfall


@joblib.Memory(CHECKPOINTS, verbose=0).cache
def inverse_pvalues(name):
    """Of shape (series, orders, components), with the observed order first."""
    (model, space), found = TUNED[name], []
    for index in range(SERIES):
        series = model(200, np.random.default_rng([SEED, index]))
        terms = Omnibus().terms.of(objspace.distances(series, space, workers=1), Omnibus().default_lags(200))
        rows = Permutation().resample(terms, RESAMPLES, index, Workers(1))
        found.append(np.column_stack([each.neg_log_p for each in Omnibus().scores(terms, rows)]))
    return np.exp(np.minimum(found, 60)).astype(np.float32)


def power(inverses, weights):
    statistics = inverses @ np.asarray(weights, dtype=np.float32)
    return ((statistics >= statistics[..., :1]).mean(axis=-1) <= 0.05).mean(axis=-1)


def choose(loss, count, least=1):
    """From equal weights, move hundredths from one component to another while that helps. Each keeps the `least`."""
    weights = np.diff(np.linspace(0, 100, count + 1).round())
    best = loss(weights)
    for step in (4, 4, 2, 2, 1):
        for giver, taker in itertools.permutations(range(count), 2):
            trial = weights + step * (np.eye(count)[taker] - np.eye(count)[giver])
            if trial.min() >= least and (found := loss(trial)) < best:
                weights, best = trial, found
    return weights / 100


def main():
    inverses = np.array(joblib.Parallel(-1)(map(joblib.delayed(inverse_pvalues), TUNED)))
    own = [component.weight for component in Adaptive.components]
    adaptive = power(inverses[..., : len(own)], own)  # the omnibus test starts with the same components
    kinds = [[name in models for name in TUNED] for models in (IN_THE_MEAN, IN_THE_SPREAD, IN_TRIPLES)]

    def loss(weights):
        rates = power(inverses, weights)
        return PENALTY * np.sqrt((np.maximum(adaptive - ALLOWED - rates, 0) ** 2).mean()) - np.mean(
            [rates[kind].mean() for kind in kinds]
        )

    weights = choose(loss, inverses.shape[-1])
    for component, weight in zip(Omnibus.components, weights, strict=True):
        print(f"{component.view.name:16}{weight:.2f}")
    for name, *rates in zip(TUNED, power(inverses, weights), adaptive, strict=True):
        print(f"{name:40}omnibus {rates[0]:.2f}  adaptive {rates[1]:.2f}")


if __name__ == "__main__":
    main()
