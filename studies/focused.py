"""The focused test: its power beside the omnibus and the max-correlation test, and its size."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import objspace
from objspace import Model, baselines, simulate
from studies import common, focused_models, omnibus_models
from studies.locate_cases import heavy, steady
from studies.model_cases import trend
from studies.models import after
from studies.omnibus_models import VECTOR

SEED = 70412985  # it played no part in the design
POWER = {"replications": 200, "n_resamples": 199, "rng": SEED}
SIZE = {"replications": 1000, "n_resamples": 39, "rng": SEED}
RIVAL_LAGS, RIVAL_RESAMPLES = 3, 99


def max_correlation(space, series, rng):
    """It gets the same features as ours, and is permuted, which gives it more power than its own bootstrap."""
    space = objspace.get_space(space)
    columns = np.column_stack(list(space.features(space.validate(series), series).values()))
    return baselines.chang_yao_zhou(columns, RIVAL_LAGS, method="permutation", n_resamples=RIVAL_RESAMPLES, rng=rng)


def confined():
    for name, (model, space) in focused_models.UNTUNED.items():
        tests = {"focused": "focused", "omnibus": "omnibus", "Max-correlation": partial(max_correlation, space)}
        yield common.run(f"focused-{name}", {name: model}, space, tests, **POWER)


def not_confined():
    for name, (model, space) in omnibus_models.UNTUNED.items():
        yield common.run(f"focused-{name}", {name: model}, space, ["focused", "omnibus"], **POWER)


def with_constants(n, rng):
    return np.column_stack([rng.normal(size=(n, 5)), np.ones((n, 20))])


def by_distances(series, rng):
    """Many categories, whose leading coordinates have tied variances."""
    with warnings.catch_warnings(action="ignore"):
        matrix = 1.0 * np.not_equal.outer(series, series)
        return objspace.test(matrix, "precomputed", statistic="focused", n_resamples=39, rng=rng, workers=1)


def with_landmarks(series, rng):
    with warnings.catch_warnings(action="ignore"):
        return objspace.test(series, statistic="focused", landmarks=32, n_resamples=39, rng=rng, workers=1)


def independent():
    cases = {
        "Cauchy, d = 30": (lambda n, rng: rng.standard_cauchy((n, 30)), VECTOR, "focused"),
        "rare counts, d = 60": (lambda n, rng: rng.poisson(0.03, (n, 60)), VECTOR, "focused"),
        "20 constant columns of 25": (with_constants, VECTOR, "focused"),
        "n = 40, d = 1,000": (lambda n, rng: rng.normal(size=(40, 1000)), VECTOR, "focused"),
        "80 categories": (lambda n, rng: rng.integers(0, 80, n), "category:discrete", "focused"),
        "the same, by their distances": (lambda n, rng: rng.integers(0, 80, n), VECTOR, by_distances),
        "5 x 5 matrices": (partial(simulate.caw, dim=5, rho=0), "spd:log-euclidean", "focused"),
        "d = 10, with 32 landmarks": (partial(simulate.iid, dim=10), VECTOR, with_landmarks),
    }
    for name, (model, space, test) in cases.items():
        yield common.run(f"focused-size-{name}", {name: model}, space, {"focused": test}, **SIZE)


def after_a_model():
    ar, bursts = Model(order=1), Model(volatility=True)
    cases = {
        "AR(1), d = 1": (lambda n, rng: steady(n, rng, 1, 0.5), VECTOR, ar),
        "AR(1), d = 30": (lambda n, rng: steady(n, rng, 30, 0.5), VECTOR, ar),
        "AR(1), d = 10, t(3) noise": (lambda n, rng: steady(n, rng, 10, 0.5, noise=heavy), VECTOR, ar),
        "rare counts, d = 20, as AR(1)": (lambda n, rng: rng.poisson(0.1, (n, 20)), VECTOR, ar),
        "rare counts, d = 20, as a trend": (lambda n, rng: rng.poisson(0.1, (n, 20)), VECTOR, Model(trend=True)),
        "a trend, d = 20": (lambda n, rng: trend(n)[:, None] + rng.normal(size=(n, 20)), VECTOR, Model(trend=True)),
        "a needless volatility, d = 10": (partial(simulate.iid, dim=10), VECTOR, bursts),
        "4 x 4 matrices as AR(1)": (partial(simulate.caw, dim=4, rho=0), "spd:log-euclidean", ar),
    }
    settings = SIZE | {"replications": 500}
    for name, (series, space, model) in cases.items():
        tests = {"focused": partial(after, model, space, "focused", 19)}
        yield common.run(f"focused-after-{name}", {name: series}, space, tests, **settings)


def main():
    parts = (after_a_model, independent, confined, not_confined)
    tables = [rates.assign(table=part.__name__) for part in parts for rates in part()]
    common.save(pd.concat(tables)[["table", "model", "test", "replications", "rejection_rate"]], "focused")


if __name__ == "__main__":
    main()
