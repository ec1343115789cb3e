"""How often `diagnose` names the truth, and how often it passes a series that no description fits."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import fftconvolve

import objspace
from studies import common
from studies.dynamic_cases import garch, har, numbers, student, with_mean
from studies.model_cases import (
    TRUTHS,
    WEEK,
    Truth,
    autoregress,
    matrices,
    nonlinear,
    normal,
    symmetric_exponential,
    trend,
    true_series,
)

SETTINGS = {"replications": 100, "rng": 48820917}  # a seed that was not used while the diagnosis was designed
FAMILIES = {
    "vectors": (normal(3), "vector:euclidean"),
    "matrices": (matrices, "spd:log-euclidean"),
}


def clear_trend(n):
    return 3 * trend(n)


KINDS = {
    "i.i.d.": (Truth(np.zeros, 0, None), set()),
    "trend": (Truth(clear_trend, 0, None), {"trend"}),
    "season of 7": (TRUTHS["season"], {7}),
    "break": (TRUTHS["found break"], {"breaks"}),
    "AR(1)": (TRUTHS["AR(1)"], {"order"}),
    "trend + AR(1)": (Truth(clear_trend, 0.5, None), {"trend", "order"}),
}


def arch(dim):
    """All the components share the variance 1 + 0.7 mean(y[t-1]^2)."""
    return nonlinear(lambda y, _, e: e * np.sqrt(1 + 0.7 * np.mean(y**2)), dim)


def arch_matrices(n, rng):
    return symmetric_exponential(0.2 * arch(9)(n, rng).reshape(n, 3, 3))


def fractional(shocks, d=0.4):
    """An ARFIMA(0, d, 0), whose memory really is long."""
    lags = np.arange(1, len(shocks))
    return fftconvolve(shocks, np.r_[1, np.cumprod((lags - 1 + d) / lags)][:, None], axes=0)[: len(shocks)]


def bilinear(shocks):
    values = shocks.copy()
    for t in range(2, len(values)):
        values[t] += 0.6 * shocks[t - 1] * values[t - 2]
    return values


GARCH = partial(garch, alpha=0.15, beta=0.8)
# Of n = 500. Long memory may have an autoregression beside it.
LATER_KINDS = {
    "GARCH(1, 1)": (GARCH, {"volatility"}),
    "AR(1) with GARCH errors": (lambda shocks: autoregress(GARCH(shocks), 0.5), {"order", "volatility"}),
    "long memory: HAR": (har, {"memory"}),
    "long memory: ARFIMA 0.4": (fractional, {"memory"}),
    "seasons of 7 and 30.4": (with_mean(lambda t: WEEK[t % 7] + np.sin(2 * np.pi * t / 30.4)), {7, 30}),
}
# Of n = 300.
UNDESCRIBED = {
    "y = 0.7 abs(y[t-1]) + e": nonlinear(lambda y, _, e: 0.7 * np.abs(y) + e),
    "threshold AR (0.7, -0.3)": nonlinear(lambda y, _, e: np.where(y < 0, 0.7, -0.3) * y + e),
    "y = 0.6 e[t-1] y[t-2] + e": numbers(bilinear),
}


def terms_of(model):
    """Their names, and the periods to the nearest step."""
    terms = {name for name in ("trend", "breaks", "kinks", "order", "memory", "volatility") if getattr(model, name)}
    return terms - ({"order"} if model.memory else set()) | set(np.round(np.atleast_1d(model.period or [])).tolist())


class Outcomes:
    """Two "tests" from one diagnosis of each series. Each gives 0 for yes, which a power study counts."""

    def __init__(self, space, kind):
        self.space, self.kind, self.last = space, kind, None

    def named(self, series, rng):
        with warnings.catch_warnings(action="ignore"):
            self.last = objspace.diagnose(series, self.space, rng=rng, workers=1)
        return float(terms_of(self.last.closest) != self.kind)

    def passed(self, series):
        return float(self.last.model is None)


def cases():
    vectors = "vector:euclidean"
    for label, (family, space) in FAMILIES.items():
        for name, (truth, kind) in KINDS.items():
            yield name, label, partial(true_series, family, truth), space, kind, 200
    yield "i.i.d. t(3)", "numbers", student(3, 1), vectors, set(), 200
    yield "i.i.d. Cauchy", "numbers", student(1, 1), vectors, set(), 200
    yield "i.i.d. t(2)", "vectors", student(2, 3), vectors, set(), 200
    for name, kind in (("trend", {"trend"}), ("trend + AR(1)", {"trend", "order"})):
        yield f"{name}, a third as large", "vectors", partial(true_series, normal(3), TRUTHS[name]), vectors, kind, 200
    yield "ARCH(1) 0.7", "matrices", arch_matrices, "spd:log-euclidean", {"volatility"}, 200
    for name, (dynamics, kind) in LATER_KINDS.items():
        yield name, "numbers", numbers(dynamics), vectors, kind, 500
    for name, series in UNDESCRIBED.items():
        yield name, "undescribed", series, vectors, None, 300


def main():
    tables = []
    for name, label, series, space, kind, n in cases():
        key, outcomes = f"{name} {label}", Outcomes(space, kind)
        tests = {"named": outcomes.named, "passed": outcomes.passed}
        rates = common.run(f"diagnosis-{key}", {key: series}, space, tests, n=n, **SETTINGS)
        tables.append(rates.assign(truth=name, family=label).rename(columns={"rejection_rate": "share"}))
    common.save(pd.concat(tables)[["truth", "family", "test", "n", "replications", "share"]], "diagnosis")


if __name__ == "__main__":
    main()
