"""The adaptive test beside CvM, on the paper's models and on others."""

import re
from functools import partial

import pandas as pd

from objspace import baselines
from studies import common
from studies.other_models import SEASONAL, UNSEEN
from studies.paper_models import NULL, tables

SEED = 90210417  # not used while the test was designed
SETTINGS = {"replications": 1000, "n_resamples": 199, "rng": SEED}
TESTS = ["cvm", "adaptive"]
# Where power is far from both 0.05 and 1, a loss could show: those models run in all the paper's metrics.
IN_EVERY_METRIC = ["CAW p=2 rho=0.5", "CAW p=8 rho=0.5", "ATM(1) rho=0.2", "ATM(4) rho=0.5"]
RIVALS = {
    "hosking lags=1": partial(baselines.hosking, lags=1),
    "hosking lags=12": partial(baselines.hosking, lags=12),
    "madcv bandwidth=3": partial(baselines.madcv, bandwidth=3, n_resamples=199),
}


def on_the_papers_models():
    for table in tables():
        first, *others = table.spaces.items()
        name, settings = f"adaptive-{table.name}-{table.n}", SETTINGS | {"n": table.n, "n_resamples": 99}
        dependent = {label: model for label, model in table.models.items() if not re.fullmatch(NULL, label)}
        yield common.run(name, dependent, dict([first]), TESTS, **settings).assign(table=table.name)
        if models := {label: model for label, model in table.models.items() if label in IN_EVERY_METRIC}:
            yield common.run(f"{name}-metrics", models, dict(others), TESTS, **settings).assign(table=table.name)


def main():
    tests = {test: test for test in TESTS} | RIVALS
    other = common.run("adaptive-other", SEASONAL | UNSEEN, {"euclidean": "vector:euclidean"}, tests, **SETTINGS)
    rates = pd.concat([*on_the_papers_models(), other.assign(table="other")])
    common.save(rates[["table", "model", "n", "space", "test", "replications", "rejection_rate"]], "adaptive")


if __name__ == "__main__":
    main()
