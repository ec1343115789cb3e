"""How often `diagnose` names a break, a kink or an outlier: in series that have none, and in those that have one."""

import re
import warnings

import joblib
import numpy as np
import pandas as pd

import objspace
from studies import common
from studies.diagnosis import fractional
from studies.locate_cases import steady
from studies.model_cases import trend
from studies.omnibus_models import garch

SEED, SERIES, N = 90417733, 100, 200  # a seed that played no part in the design
TIME = np.arange(N)
LATER = TIME >= 120


def changed_correlation(rng):
    values = rng.normal(size=(N, 3))
    values[:, 1] = np.where(LATER, -0.7, 0.7) * values[:, 0] + 0.7 * values[:, 1]
    return values


def one_of_many(rng):
    values = steady(N, rng, 20, 0.4)
    values[LATER, 0] += 2.5
    return values


# Each with the term that it has, if any. Only its first column changes.
CASES = {
    "i.i.d. t(3)": (lambda rng: rng.standard_t(3, N), None),
    "i.i.d., d = 3": (lambda rng: rng.normal(size=(N, 3)), None),
    "AR(2) (0.5, 0.3)": (lambda rng: steady(N, rng, 1, 0.5, 0.3), None),
    "AR(2) (0.5, 0.3), d = 3": (lambda rng: steady(N, rng, 3, 0.5, 0.3), None),
    "GARCH(1, 1)": (lambda rng: garch(0.05, 0.15, 0.8, N, rng), None),
    "random walk": (lambda rng: rng.normal(size=N).cumsum(), None),
    "random walk, d = 3": (lambda rng: rng.normal(size=(N, 3)).cumsum(axis=0), None),
    "ARFIMA 0.4": (lambda rng: fractional(rng.normal(size=(N, 1))), None),
    "a smooth trend": (lambda rng: 3 * trend(N) + rng.normal(size=N), None),
    "a step of 1.5 under an AR(1)": (lambda rng: steady(N, rng, 1, 0.5)[:, 0] + 1.5 * LATER, "breaks"),
    "a step in 1 of 20 features": (one_of_many, "breaks"),
    "a spread that doubles": (lambda rng: rng.normal(size=N) * (1 + LATER), "breaks"),
    "a correlation that changes sign": (changed_correlation, "breaks"),
    "a kink under an AR(1)": (lambda rng: steady(N, rng, 1, 0.5)[:, 0] + 0.05 * abs(TIME - 120), "kinks"),
    "an outlier of 10 in an AR(1)": (lambda rng: steady(N, rng, 1, 0.5)[:, 0] + 10 * (TIME == 120), "outliers"),
}


def claims_in(series, term, seed):
    with warnings.catch_warnings(action="ignore"):
        found = objspace.diagnose(series, rng=seed, workers=1)
    model = found.closest
    claims = {"Break or kink": bool(model.breaks or model.kinks), "Outlier": bool(model.outliers)}
    if term:
        claims["The true one, within 10"] = any(abs(place - 120) <= 10 for place in getattr(model, term) or ())
    if term and np.ndim(series) > 1:
        named = set(re.findall(r"in column \d+|of column \d+ with column \d+", " ".join(found.moved.values())))
        claims["A false feature"] = bool(named - {"in column 0", "of column 0 with column 1"})
    return claims


@joblib.Memory(common.CHECKPOINTS, verbose=0).cache
def rates_in(name):
    make, term = CASES[name]
    rows = [claims_in(make(np.random.default_rng([SEED, index])), term, index) for index in range(SERIES)]
    return {"Series": name, **pd.DataFrame(rows).mean()}


def main():
    common.save(pd.DataFrame(joblib.Parallel(-1)(map(joblib.delayed(rates_in), CASES))), "changes")


if __name__ == "__main__":
    main()
