"""Print each ratio, and keep it in studies/results/benchmarks.csv. Run it on an otherwise idle machine."""

import argparse
import os
import platform

import pandas as pd

from benchmarks import (
    analyses,
    cluster,
    commands,
    cross,
    focused,
    kernel,
    landmarks,
    models,
    resampling,
    scale,
    size,
    spaces,
)
from studies import common

SECTIONS = {
    "resampling": resampling,
    "kernel": kernel,
    "focused": focused,
    "models": models,
    "analyses": analyses,
    "scale": scale,
    "landmarks": landmarks,
    "cluster": cluster,
    "size": size,
    "cross": cross,
    "spaces": spaces,
    "commands": commands,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", help=f"some of: {', '.join(SECTIONS)} (default: all)")
chosen, path = parser.parse_args().sections or SECTIONS, common.RESULTS / "benchmarks.csv"
tables = dict(list(pd.read_csv(path).groupby("section"))) if path.exists() else {}
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in chosen:
    rows = []
    for ratio in SECTIONS[name].ratios():
        rows.append({"section": name, **ratio.row()})
        print("{ratio:>8,g}  {measure} ({figures})".format(**rows[-1]), flush=True)
    tables[name] = pd.DataFrame(rows)
    common.save(pd.concat(tables[section] for section in SECTIONS if section in tables), "benchmarks")
