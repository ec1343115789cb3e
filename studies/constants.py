"""How much each constant of the search matters: in how many series the terms change when it is moved."""

import importlib
import pkgutil
from contextlib import ExitStack
from functools import partial
from unittest import mock

import joblib
import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata, sunspots

from objspace import datasets
from objspace.model import search
from objspace.model.search.search import Search
from objspace.series.time.timeline import Timeline
from objspace.space.measuring.coordinates import principal
from studies import common
from studies.changes import CASES, TIME, N
from studies.diagnosis import LATER_KINDS
from studies.locate_cases import steady

SEED, FACTOR = 61180427, 1.5
MODULES = [importlib.import_module(f"{search.__name__}.{each.name}") for each in pkgutil.iter_modules(search.__path__)]


def quarterly(name, rng):
    values = macrodata.load_pandas().data[name].to_numpy()[:N]
    return np.log(values) if values.min() > 100 else values


SIMULATED = [
    *(make for name, (make, _) in CASES.items() if name not in ("i.i.d., d = 3", "a step in 1 of 20 features")),
    lambda rng: LATER_KINDS["seasons of 7 and 30.4"][0](rng.normal(size=(N, 1))),
    lambda rng: steady(N, rng, 1, 0.4)[:, 0] + np.sin(2 * np.pi * TIME / 25),
    lambda rng: rng.normal(size=N) + 3 * (TIME // 35 % 2),
]
REAL = [
    lambda rng: datasets.load("elnino").series.to_numpy()[:17].ravel()[:N],
    lambda rng: sunspots.load_pandas().data["SUNACTIVITY"].to_numpy()[:N],
    *(partial(quarterly, name) for name in ("realgdp", "realinv", "realgovt", "m1", "tbilrate", "unemp", "infl")),
]
MODELS = 3 * SIMULATED + REAL


def constants():
    """Each by its name, with the modules that hold it. Those below 0.001 only guard against rounding."""
    found = {}
    for module in MODULES:
        for name, value in vars(module).items():
            if name.isupper() and type(value) in (int, float) and value >= 0.001:
                found.setdefault((name, value), []).append(module.__name__)
    return found


def terms_in(index):
    series = np.reshape(MODELS[index](np.random.default_rng([SEED, index])), (N, -1))
    found = Search.of(principal(series, 1, "embedding").values, Timeline(N)).with_changes(series, searching=True)
    level = found.description.level
    return found.description.kind, len(level.breaks), len(level.kinks), len(level.seasons)


@joblib.Memory(common.CHECKPOINTS, verbose=0).cache
def terms_with(name, value, modules):
    with ExitStack() as patches:
        for module in modules:
            patches.enter_context(mock.patch(f"{module}.{name}", value))
        return [terms_in(index) for index in range(len(MODELS))]


def moved(value, factor):
    """A whole number moves by at least 1."""
    if isinstance(value, float):
        return value * factor
    return max(value + 1, round(value * factor)) if factor > 1 else min(value - 1, round(value * factor))


def changed_by(name, value, modules, usual):
    others = [terms for factor in (1 / FACTOR, FACTOR) for terms in terms_with(name, moved(value, factor), modules)]
    return {
        "constant": name,
        "value": value,
        "changed": np.mean([a != b for a, b in zip(others, 2 * usual, strict=True)]),
    }


def main():
    usual = terms_with("", 0, [])
    jobs = (joblib.delayed(changed_by)(*constant, modules, usual) for constant, modules in constants().items())
    common.save(pd.DataFrame(joblib.Parallel(-1)(jobs)), "constants")


if __name__ == "__main__":
    main()
