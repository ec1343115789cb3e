"""The test with landmarks: its size, its power beside the full test's, and how many lags it needs."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import objspace
from objspace import simulate
from studies import common

SETTINGS = {"n": 2000, "rng": 15}
BURN_IN = 200


def filtered(noise, coefficients):
    """An autoregression with these coefficients by lag, along the first axis."""
    polynomial = np.zeros(max(coefficients) + 1)
    polynomial[[0, *coefficients]] = [1, *(-value for value in coefficients.values())]
    return lfilter([1], polynomial, noise, axis=0)[BURN_IN:]


def autoregressive(coefficients, shape, n, rng):
    return filtered(rng.normal(size=(n + BURN_IN, *shape)), coefficients)


def volatile(strength, shape, n, rng):
    """Normal values whose common log-scale is an AR(1) with coefficient 0.8."""
    scales = np.exp(strength * autoregressive({1: 0.8}, (), n, rng))
    return rng.normal(size=(n, *shape)) * scales.reshape(n, *[1] * len(shape))


def made_of(build, values, shape, n, rng):
    return build(values(shape, n, rng))


def wishart(values):
    return values @ values.mT


def brownian(values):
    return values.cumsum(axis=1)


def sine(n, rng):
    noise = rng.normal(size=n + 1)
    return noise[1:] + 0.2 * np.sin(3 * noise[:-1])


# Each family's space, how its objects are made of normal values and from how many, and the strengths of dependence
# at which the full test has middling power.
FAMILIES = {
    "vectors": ("vector:euclidean", np.asarray, (3,), 0.05, 0.12),
    "matrices": ("spd:log-euclidean", wishart, (3, 10), 0.22, 0.026),
    "distributions": ("distribution:w2", np.asarray, (20,), 0.06, 0.028),
    "curves": ("functional:l2", brownian, (50,), 0.055, 0.19),
}


def pvalue(space, series, rng, **options):
    with warnings.catch_warnings(action="ignore"):
        return objspace.test(series, space, rng=rng, workers=1, **{"n_resamples": 99, **options}).pvalue


def beside_the_full_test(name, model, space):
    tests = {
        "landmarks": partial(pvalue, space, landmarks=256),
        "full": partial(pvalue, space, method="asymptotic"),
    }
    return common.run(f"landmarks-power-{name}", {name: model}, space, tests, replications=400, **SETTINGS)


def power():
    for family, (space, build, shape, rho, strength) in FAMILIES.items():
        for kind, values in (("AR(1)", partial(autoregressive, {1: rho})), ("volatility", partial(volatile, strength))):
            yield beside_the_full_test(f"{family}, {kind}", partial(made_of, build, values, shape), space)
    yield beside_the_full_test("numbers, a sine of the last noise", sine, "vector:euclidean")
    for dim in (100, 300):
        model = partial(autoregressive, {1: 0.042}, (dim,))
        yield beside_the_full_test(f"vectors, d = {dim}, AR(1)", model, "vector:euclidean")


def size():
    cases = {
        family: (space, partial(made_of, build, partial(volatile, 0), shape), 2000)
        for family, (space, build, shape, *_) in FAMILIES.items()
    }
    others = {
        "vectors, d = 100": partial(simulate.iid, dim=100),
        "vectors, t(3)": lambda n, rng: rng.standard_t(3, (n, 3)),
        "counts, Poisson(1)": lambda n, rng: rng.poisson(1, n),
    }
    cases |= {name: ("vector:euclidean", model, 1000) for name, model in others.items()}
    for name, (space, model, count) in cases.items():
        tests = {"landmarks": partial(pvalue, space, landmarks=256)}
        yield common.run(f"landmarks-size-{name}", {name: model}, space, tests, replications=count, **SETTINGS)


def lags():
    models = {
        "lag 1": {1: 0.06},
        "lags 1 to 20, evenly": dict.fromkeys(range(1, 21), 0.028),
        "lag 12": {12: 0.17},
        "lag 24": {24: 0.22},
        "lag 48": {48: 0.3},
    }
    models = {name: partial(autoregressive, coefficients, ()) for name, coefficients in models.items()}
    tests = {str(last): partial(pvalue, "vector:euclidean", landmarks=256, max_lag=last) for last in (8, 16, 32, 64)}
    yield common.run("landmarks-lags", models, "vector:euclidean", tests, replications=200, **SETTINGS)


def permuted():
    """The size of what only permutation calibrates, on shorter series, since each resample is a pass of its own."""
    quick, noise = partial(pvalue, "vector:euclidean", landmarks=64, n_resamples=19), partial(simulate.iid, dim=3)
    cases = {
        "omnibus": (noise, partial(quick, statistic="omnibus")),
        "after an AR(1)": (partial(autoregressive, {1: 0.5}, (3,)), partial(quick, model=objspace.Model(order=1))),
        "after a trend": (
            lambda n, rng: noise(n, rng) + np.linspace(0, 3, n)[:, None] ** 2,
            partial(quick, model=objspace.Model(trend=True)),
        ),
    }
    for name, (model, test) in cases.items():
        settings = SETTINGS | {"n": 500, "replications": 600}
        yield common.run(f"landmarks-{name}", {name: model}, "vector:euclidean", {"landmarks": test}, **settings)


def main():
    tables = [rates.assign(table=part.__name__) for part in (lags, power, size, permuted) for rates in part()]
    common.save(pd.concat(tables)[["table", "model", "test", "n", "replications", "rejection_rate"]], "landmarks")


if __name__ == "__main__":
    main()
