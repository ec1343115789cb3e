"""The adaptive test beside CvM, on the paper's models and on others."""

import re
from functools import partial

import pandas as pd

from objspace import baselines
from studies import common
from studies.other_models import SEASONAL, UNSEEN
from studies.paper_models import NULL, tables

SEED = 90210417  # not used while the test was designed
SETTINGS = {"replications": 1000, "n_resamples": 99, "rng": SEED}
TESTS = ["cvm", "adaptive"]
# Where power is far from both 0.05 and 1, a loss could show: two such models run in all the paper's metrics.
IN_EVERY_METRIC = ["CAW p=8 rho=0.5", "ATM(1) rho=0.2"]
RIVALS = {
    "hosking lags=1": partial(baselines.hosking, lags=1),
    "hosking lags=12": partial(baselines.hosking, lags=12),
    "madcv bandwidth=3": partial(baselines.madcv, bandwidth=3, n_resamples=99),
}


def papers_alternatives():
    for table in tables():
        for label, model in table.models.items():
            if not re.fullmatch(NULL, label):
                first = dict([next(iter(table.spaces.items()))])
                yield table, label, model, table.spaces if label in IN_EVERY_METRIC else first


def on_the_papers_models():
    for table, label, model, spaces in papers_alternatives():
        rates = common.run(f"adaptive-{label}-{table.n}", {label: model}, spaces, TESTS, n=table.n, **SETTINGS)
        yield rates.assign(table=table.name)


def on_other_models():
    tests, space = {test: test for test in TESTS} | RIVALS, {"euclidean": "vector:euclidean"}
    yield common.run("adaptive-seasonal", SEASONAL, space, tests, **SETTINGS | {"n_resamples": 299})
    yield common.run("adaptive-unseen", UNSEEN, space, tests, **SETTINGS)


def main():
    rates = pd.concat([*on_the_papers_models(), *on_other_models()]).fillna({"table": "other"})
    common.save(rates[["table", "model", "n", "space", "test", "replications", "rejection_rate"]], "adaptive")


if __name__ == "__main__":
    main()
