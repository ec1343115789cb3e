"""How often `diagnose` names the truth."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import objspace
from studies import common
from studies.model_cases import TRUTHS, Truth, matrices, nonlinear, normal, symmetric_exponential, trend, true_series

SETTINGS = {"replications": 200, "rng": 77120553}  # a seed that was not used while the diagnosis was designed
FAMILIES = {
    "vectors": (normal(3), "vector:euclidean"),
    "matrices": (matrices, "spd:log-euclidean"),
}


def clear_trend(n):
    return 3 * trend(n)


KINDS = {
    "i.i.d.": (Truth(np.zeros, 0, None), set()),
    "trend": (Truth(clear_trend, 0, None), {"trend"}),
    "season of 7": (TRUTHS["season"], {"period 7"}),
    "break": (TRUTHS["found break"], {"breaks"}),
    "AR(1)": (TRUTHS["AR(1)"], {"order"}),
    "trend + AR(1)": (Truth(clear_trend, 0.5, None), {"trend", "order"}),
}


def arch(dim):
    """All the components share the variance 1 + 0.7 mean(y[t-1]^2)."""
    return nonlinear(lambda y, _, e: e * np.sqrt(1 + 0.7 * np.mean(y**2)), dim)


def arch_matrices(n, rng):
    return symmetric_exponential(0.2 * arch(9)(n, rng).reshape(n, 3, 3))


def kind_of(series, space, rng):
    with warnings.catch_warnings(action="ignore"):
        model = objspace.diagnose(series, space, rng=rng, workers=1).model
    if model is None:
        return None
    terms = {name for name in ("trend", "breaks", "order") if getattr(model, name)}
    return terms | ({f"period {model.period}"} if model.period else set())


def misses(space, kind, series, rng):
    """0 if the truth is named, so that a power study counts it like a rejection."""
    return float(kind_of(series, space, rng) != kind)


def cases():
    for label, (family, space) in FAMILIES.items():
        for name, (truth, kind) in KINDS.items():
            yield name, label, partial(true_series, family, truth), space, kind
    for name, kind in (("trend", {"trend"}), ("trend + AR(1)", {"trend", "order"})):
        yield (
            f"{name}, a third as large",
            "vectors",
            partial(true_series, normal(3), TRUTHS[name]),
            "vector:euclidean",
            kind,
        )
    yield "ARCH(1) 0.7: nothing fits", "vectors", arch(3), "vector:euclidean", None
    yield "ARCH(1) 0.7: nothing fits", "matrices", arch_matrices, "spd:log-euclidean", None
    yield "ARCH(1) 0.7 in one dimension: nothing fits", "vectors", arch(1), "vector:euclidean", None


def main():
    tables = []
    for name, label, series, space, kind in cases():
        key, tests = f"{name} {label}", {"named": partial(misses, space, kind)}
        rates = common.run(f"diagnosis-{key}", {key: series}, space, tests, **SETTINGS)
        tables.append(rates.assign(truth=name, family=label).rename(columns={"rejection_rate": "named"}))
    common.save(pd.concat(tables)[["truth", "family", "n", "replications", "named"]], "diagnosis")


if __name__ == "__main__":
    main()
