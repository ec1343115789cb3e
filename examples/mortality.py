"""Is each country's yearly distribution of age at death independent from year to year?

    python examples/mortality.py DEATHS.csv

The file has the columns country, year, age and deaths. Ages 20 to 105 are used, as in the paper.
"""

import argparse

import pandas as pd

import objspace

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("file")
file = parser.parse_args().file

pvalues = {}
for country in pd.read_csv(file)["country"].unique():
    deaths = objspace.io.read(file, by="age", value="deaths", where=[f"country={country}", "age=20:105"]).series
    pvalues[country] = {
        f"{metric} {statistic}": objspace.test(
            deaths, objspace.get_space(f"distribution:{metric}", form="histogram"), statistic=statistic, rng=0
        ).pvalue
        for metric in ("w1", "w2")
        for statistic in ("cvm", "ks")
    }
table = pd.DataFrame(pvalues).T
print(table.to_string())
print(f"All four tests reject at 5% for {(table.max(axis=1) <= 0.05).sum()} of {len(table)} populations.")
