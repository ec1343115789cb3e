"""How often a true null is rejected at 5%: in each family of spaces, by the limit law, and lag by lag."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import objspace
from objspace import Model, get_space, simulate
from studies import common
from studies.model_cases import linear, trend
from studies.models import after

SETTINGS = {"replications": 2000, "n_resamples": 99, "rng": 20261221}
VECTOR = "vector:euclidean"
QUICK = {"n_resamples": 99, "workers": 1, "progress": False}


def directions(n, rng):
    points = rng.normal(size=(n, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def families():
    """An i.i.d. model for each family, and two of its metrics."""
    both = {
        name: [get_space(name), get_space(name, power=0.5)] for name in ("composition:aitchison", "network:laplacian")
    }
    return {
        "vector": (partial(simulate.iid, dim=3), ["vector:euclidean", "vector:manhattan"]),
        "vector, Cauchy": (lambda n, rng: rng.standard_cauchy((n, 3)), ["vector:euclidean", "vector:manhattan"]),
        "vector, binary ties": (lambda n, rng: rng.random((n, 2)) < 0.3, ["vector:euclidean", "vector:manhattan"]),
        "spd": (partial(simulate.caw, dim=3, rho=0), ["spd:log-euclidean", "spd:frobenius"]),
        "distribution": (lambda n, rng: rng.normal(size=(n, 20)), ["distribution:w2", "distribution:w1"]),
        "functional": (partial(simulate.brownian_motion, points=50), ["functional:l2", "functional:l1"]),
        "sphere": (directions, ["sphere:chordal", "sphere:geodesic"]),
        "composition": (lambda n, rng: rng.dirichlet([1, 2, 3, 4], n), both["composition:aitchison"]),
        "network": (lambda n, rng: rng.random((n, 6, 6)) < 0.3, both["network:laplacian"]),
    }


def over_lags(space, series, rng):
    with warnings.catch_warnings(action="ignore"):
        return objspace.adcv(series, space, rng=rng, **QUICK).adjusted_pvalues.min()


def by_family():
    for name, (model, spaces) in families().items():
        tests = {
            "CvM": "cvm",
            "CvM, limit law": "cvm:asymptotic",
            "Adaptive": "adaptive",
            "Omnibus": "omnibus",
            "Any of 20 lags": partial(over_lags, spaces[0]),
        }
        yield common.run(f"size-{name}", {name: model}, spaces[0], tests, **SETTINGS)
        yield common.run(f"size-both-{name}", {name: model}, [spaces], {"Two metrics": "cvm"}, **SETTINGS)


def after_a_model():
    for name, series, model in (
        ("a trend", linear(0, dim=3, mean=trend), Model(trend=True)),
        ("an AR(1)", linear(0.5, dim=3), Model(order=1)),
    ):
        tests = {"Omnibus": partial(after, model, VECTOR, "omnibus", 39)}
        yield common.run(f"size-after-{name}", {f"vector, after {name}": series}, VECTOR, tests, **SETTINGS)


def long_series():
    """The limit law just past the length at which it becomes the default."""
    models = {
        "vector": partial(simulate.iid, dim=3),
        "vector, t(3)": lambda n, rng: rng.standard_t(3, (n, 3)),
        "vector, Cauchy": lambda n, rng: rng.standard_cauchy((n, 3)),
        "counts, Poisson(1)": lambda n, rng: rng.poisson(1, n),
        "events, 1 in 100": lambda n, rng: rng.random(n) < 0.01,
    }
    settings = SETTINGS | {"n": 2001, "replications": 1000}
    yield common.run("size-long", models, VECTOR, {"CvM, limit law": "cvm"}, **settings)


def moving_average(order, n, rng):
    return np.convolve(rng.normal(size=n + order), np.ones(order + 1), "valid")


def at_lag(lag, method, series, rng):
    with warnings.catch_warnings(action="ignore"):
        return objspace.adcv(series, max_lag=lag, method=method, rng=rng, **QUICK).pvalues[-1]


def beyond_the_order():
    """At the first lag at which a moving average is independent, while earlier lags are not."""
    for order in (0, 1, 3):
        tests = {method: partial(at_lag, order + 1, method) for method in ("permutation", "dependent-bootstrap")}
        model = {f"MA({order}) at lag {order + 1}": partial(moving_average, order)}
        yield common.run(f"size-ma-{order}", model, VECTOR, tests, **SETTINGS)


def main():
    parts = (by_family, after_a_model, beyond_the_order, long_series)
    tables = [rates.assign(table=part.__name__) for part in parts for rates in part()]
    common.save(pd.concat(tables)[["table", "model", "test", "n", "replications", "rejection_rate"]], "size")


if __name__ == "__main__":
    main()
