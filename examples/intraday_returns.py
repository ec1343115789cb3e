"""Are a stock's cumulative intraday returns independent from day to day?

    python examples/intraday_returns.py PRICES.csv [MORE.csv ...]

Each file has one row a day: its date, and then its prices in time order. The curves are smoothed on a Fourier
basis, as in the paper, which needs the extra `fda`.
"""

import argparse
from pathlib import Path

import objspace

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("files", nargs="+", type=Path)

space = objspace.get_space("functional:l2", basis="fourier", n_basis=21)
for file in parser.parse_args().files:
    curves = objspace.prepare.cumulative_returns(objspace.io.read(file).series)
    pvalues = (
        f"{statistic} p = {objspace.test(curves, space, statistic=statistic, rng=0).pvalue:.3f}"
        for statistic in ("cvm", "ks", "adaptive")
    )
    print(f"{file.name}: {len(curves)} days, {', '.join(pvalues)}")
