"""The researcher's tools: the size of a user's statistic after a model, and the coverage of two 95% intervals."""

import warnings
from functools import partial

import joblib
import numpy as np
import pandas as pd

import objspace
from objspace import Model, simulate
from studies import common
from studies.locate_cases import heavy, steady
from studies.model_cases import trend
from studies.omnibus_models import VECTOR

SEED = 29360718  # it played no part in the design
SERIES = 500
kept = joblib.Memory(common.CHECKPOINTS, verbose=0).cache


def short_steps(distances):
    return -np.diagonal(distances, 2).mean()


def products(distances):
    """It is neither centred nor free of units."""
    return (distances[1:, 1:] * distances[:-1, :-1]).mean()


def near_repeats(distances):
    return (np.diagonal(distances, 1) < np.quantile(distances, 0.1)).sum()


def own_statistics():
    cases = {
        "independent": (partial(simulate.iid, dim=3), None),
        "AR(1), d = 1": (lambda n, rng: steady(n, rng, 1, 0.5), Model(order=1)),
        "AR(1), d = 10": (lambda n, rng: steady(n, rng, 10, 0.5), Model(order=1)),
        "AR(1), d = 3, t(3) noise": (lambda n, rng: steady(n, rng, 3, 0.5, noise=heavy), Model(order=1)),
        "a trend, d = 3": (lambda n, rng: trend(n)[:, None] + rng.normal(size=(n, 3)), Model(trend=True)),
    }
    settings = {"statistics": [short_steps, products, near_repeats], "n": 100, "n_resamples": 39, "rng": SEED}
    for name, (series, model) in cases.items():
        rates = common.run(f"own-{name}", {name: series}, VECTOR, [], model=model, replications=SERIES, **settings)
        for row in rates.itertuples():
            yield "own statistic", f"{name}: {row.test}", row.n, SERIES, row.rejection_rate


def autoregression(rho, dim=1, lag=1):
    return partial(simulate.sparse_ar, dim=dim, count=dim, rho=rho, lag=lag)


def on_a_line(n, rng):
    return autoregression(0.5)(n, rng) + np.linspace(0, 3, n)[:, None]


# A series, its space, the lag of its largest ADCF, and further options of the test.
STRENGTHS = {
    "independent": (partial(simulate.iid, dim=3), VECTOR, None, {}),
    "AR(1) 0.3": (autoregression(0.3), VECTOR, 1, {}),
    "AR(1) 0.6": (autoregression(0.6), VECTOR, 1, {}),
    "AR(1) 0.9": (autoregression(0.9), VECTOR, 1, {}),
    "AR(1) 0.4, d = 20": (autoregression(0.4, dim=20), VECTOR, 1, {}),
    "lag 12, d = 2": (autoregression(0.5, dim=2, lag=12), VECTOR, 12, {}),
    "ARCH(2)": (simulate.arch, VECTOR, 1, {}),
    "matrices": (partial(simulate.caw, rho=0.75), "spd:log-euclidean", 1, {}),
    "AR(1) 0.6, with landmarks": (autoregression(0.6, dim=2), VECTOR, 1, {"landmarks": 32}),
    "AR(1) 0.7, from lag 2": (autoregression(0.7), VECTOR, 2, {"min_lag": 2}),
    "AR(1) 0.5, after a line": (on_a_line, VECTOR, 1, {"model": Model(trend=1)}),
}


@kept
def true_strength(name):
    """From 20 series of 3,000."""
    (series, space, lag, options), rng = STRENGTHS[name], np.random.default_rng(SEED)
    if lag is None:
        return 0.0
    settings = {"max_lag": lag, "model": options.get("model"), "n_resamples": 1, "rng": 0}
    return np.mean([objspace.adcv(series(3000, rng), space, **settings).adcf[-1] for _ in range(20)])


@kept
def strength_coverage(name, n):
    (series, space, _, options), rng = STRENGTHS[name], np.random.default_rng([SEED, n])
    results = (objspace.test(series(n, rng), [space], n_resamples=99, rng=rng, **options) for _ in range(SERIES))
    low, high = np.vstack([result.strength_intervals for result in results]).T
    return np.mean((low <= true_strength(name)) & (true_strength(name) <= high))


def strengths():
    for name in STRENGTHS:
        for n in (60, 200):
            yield "strength", name, n, SERIES, strength_coverage(name, n)


def least_lengths(pool=3000, replications=100, studies=1000):
    """Each small study is a draw of replications from one large study, whose finer lengths give the true least n."""
    models = {"AR(1) 0.4": partial(simulate.var, dim=1, rho=0.4), "TAR(1)": simulate.tar}
    settings = {"n": [20, 28, 40, 57, 80, 113, 160], "n_resamples": 39, "keep_pvalues": True, "rng": SEED}
    large, rng = (
        common.run("least-n", models, VECTOR, "cvm", replications=pool, **settings),
        np.random.default_rng(SEED),
    )
    for name, rows in large.groupby("model"):
        coarse = rows[::2].assign(replications=replications)
        rejected = np.array(list(coarse["pvalues"])) <= 0.05
        draws = (rejected[:, rng.integers(pool, size=replications)].mean(axis=1) for _ in range(studies))
        small = pd.concat(coarse.assign(model=number, rejection_rate=rates) for number, rates in enumerate(draws))
        for power in (0.5, 0.8):
            truth, found = objspace.least_n(rows, power)["n"].item(), objspace.least_n(small, power)
            covered = (found["low"] <= truth) & (truth <= found["high"])
            yield "least n", f"{name}, power {power}", int(truth), studies, covered.mean()


def main():
    with warnings.catch_warnings(action="ignore"):
        rows = [*own_statistics(), *strengths(), *least_lengths()]
    common.save(pd.DataFrame(rows, columns=["table", "model", "n", "replications", "rate"]), "research")


if __name__ == "__main__":
    main()
