"""The competing tests on the paper's models.

results/competitors.csv is also the plan: for each model and test it names the setting with the highest
printed rate. On a null model, or a tie, it is the best setting on average whose kernel has finite support.
"""

from functools import partial

import pandas as pd

from objspace import baselines
from objspace.baselines.functional import spline_smoothed
from objspace.cli.values import options
from studies import common
from studies.paper import SEED, z_scores
from studies.paper_models import tables, vech

KEYS = ["table", "model", "n", "test", "setting"]
RESAMPLED = {
    "zhang": {"n_resamples": 300},
    "madcv": {"n_resamples": 300},
    "madcf": {"n_resamples": 300},
    "fokianos_pitsillou": {"n_resamples": 300, "bootstrap": "independent"},
}
INPUT = {"functional": partial(spline_smoothed, n_basis=20, points=100), "covariance": vech}


def prepared(model, convert, n, rng):
    return convert(model(n, rng))


def rates_of(table, plan):
    for label, rows in plan.groupby("model", sort=False):
        model = table.models[label]
        model = partial(prepared, model, INPUT[table.name]) if table.name in INPUT else model
        tests = {
            row.test: partial(
                getattr(baselines, row.test), **options(row.setting.split()), **RESAMPLED.get(row.test, {})
            )
            for row in rows.itertuples()
        }
        name = f"competitors-{table.name}-{table.n}-{label}"
        rates = common.run(name, {label: model}, "vector:euclidean", tests, n=table.n, replications=250, rng=SEED)
        yield rows.merge(rates[["test", "replications", "rejection_rate"]])


def main():
    plan = pd.read_csv(common.RESULTS / "competitors.csv")[[*KEYS, "printed", "printed_replications"]]
    rates = pd.concat(
        part
        for table in tables()
        for part in rates_of(table, plan[(plan["table"] == table.name) & (plan["n"] == table.n)])
    )
    common.save(rates.assign(z=z_scores(rates).round(1)), "competitors")


if __name__ == "__main__":
    main()
