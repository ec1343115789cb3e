"""How often `locate` makes each kind of claim: falsely beside other dependence, and rightly where it is true."""

import warnings

import joblib
import numpy as np
import pandas as pd

import objspace
from objspace.analyses.location.words import accounts_for_all
from studies import common
from studies.locate_cases import CASES, CLAIMS, PARTS

SEED, SERIES, RESAMPLES = 58203114, 200, 99  # a seed that played no part in the design


def claims_in(found, case):
    """A feature or a part counts only if it is not one of the dependent ones."""
    table = found.to_frame()
    made = [
        table.index[case.dependent :].isin(found.features).any(),
        table.loc[found.features, "kind"].isin(["cycle", "drift"]).any(),
        table["leader"].notna().any(),
        found.direction is not None,
        bool(found.episodes),
        bool(found.repeats),
        accounts_for_all(found.pvalue_without_episodes, found.level),
        any(pvalue <= found.level for pvalue in list(found.part_pvalues.values())[1:]),
    ]
    return dict(zip(CLAIMS, made, strict=True))


@joblib.Memory(common.CHECKPOINTS, verbose=0).cache
def rates_in(name):
    case, made = CASES[name], []
    for index in range(SERIES):
        series = case.make(200, np.random.default_rng([SEED, index]))
        with warnings.catch_warnings(action="ignore"):
            found = objspace.locate(series, case.space, model=case.model, n_resamples=RESAMPLES, rng=index, workers=1)
        made.append(claims_in(found, case))
    rates = pd.DataFrame(made).mean()
    is_possible = {"feature": case.dependent < np.size(series) // 200, "part": case.space is PARTS}
    applies = [claim for claim in CLAIMS if is_possible.get(claim, True)]
    return [{"model": name, "claim": claim, "true": claim in case.true, "rate": rates[claim]} for claim in applies]


def main():
    rows = joblib.Parallel(-1)(map(joblib.delayed(rates_in), CASES))
    common.save(pd.DataFrame([row for each in rows for row in each]), "locate")


if __name__ == "__main__":
    main()
