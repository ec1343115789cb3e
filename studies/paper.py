"""Reproduce the 532 rejection rates that the paper prints for its own test."""

import argparse

import numpy as np
import pandas as pd

from studies import common
from studies.paper_models import tables

SEED = 20261220
TESTS = [f"{statistic}:{method}" for method in ("permutation", "bootstrap") for statistic in ("cvm", "ks")]
KEYS = ["table", "model", "n", "metric", "statistic", "method"]


def our_rates():
    parts = []
    for table in tables():
        settings = {"n": table.n, "replications": 500, "n_resamples": 300, "rng": SEED}
        rates = common.run(f"paper-{table.name}-{table.n}", table.models, table.spaces, TESTS, **settings)
        rates[["statistic", "method"]] = rates["test"].str.split(":", expand=True)
        parts.append(rates.assign(table=table.name).rename(columns={"space": "metric"}))
    return pd.concat(parts)[[*KEYS, "replications", "rejection_rate"]]


def z_scores(rates):
    """The differences from the printed rates, in standard errors of the difference at the pooled rate."""
    ours, theirs = rates["replications"], rates["printed_replications"]
    pooled = (ours * rates["rejection_rate"] + theirs * rates["printed"]) / (ours + theirs)
    error = np.sqrt(pooled * (1 - pooled) * (1 / ours + 1 / theirs))
    return ((rates["rejection_rate"] - rates["printed"]) / error).fillna(0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--printed", help="a CSV of the paper's rates (default: those in the last results)")
    source = parser.parse_args().printed
    if source:
        printed = pd.read_csv(source).rename(
            columns={"rejection_rate": "printed", "replications": "printed_replications"}
        )
    else:
        printed = pd.read_csv(common.RESULTS / "paper.csv")[[*KEYS, "printed", "printed_replications"]]
    rates = our_rates().merge(printed, on=KEYS, how="outer", validate="one_to_one")
    common.save(rates.assign(z=z_scores(rates).round(1)), "paper")


if __name__ == "__main__":
    main()
