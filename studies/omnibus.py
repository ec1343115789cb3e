"""The omnibus test: its power beside our other tests and the usual tests for numbers."""

import warnings

import numpy as np
import pandas as pd

from studies import common
from studies.adaptive import papers_alternatives
from studies.omnibus_models import TUNED, UNTUNED, VECTOR

SETTINGS = {"replications": 1000, "n_resamples": 199, "rng": 31870264}  # a seed that played no part in the design
LAGS, BDS_DIMENSION = 5, 3
SATURATED, FEWER = 0.995, 200  # where the adaptive test always rejects, fewer series show a loss


def ljung_box(series):
    from statsmodels.stats.diagnostic import acorr_ljungbox

    return acorr_ljungbox(series, [LAGS])["lb_pvalue"].item()


def mcleod_li(series):
    """Two values that are equally common have constant squares. That is no rejection."""
    squares = (series - series.mean()) ** 2
    return ljung_box(squares) if np.ptp(squares) else 1.0


def bds(series):
    """It has no p-value if every distance is above its threshold, or every one below. That is no rejection."""
    from statsmodels.tsa import stattools

    with warnings.catch_warnings(action="ignore"):
        return np.nan_to_num(stattools.bds(series, BDS_DIMENSION)[1][-1], nan=1.0)


OURS = {name: name for name in ("omnibus", "adaptive", "cvm")}
RIVALS = {"Ljung-Box": ljung_box, "McLeod-Li": mcleod_li, "BDS": bds}
NULLS = {
    "i.i.d. normal": (lambda n, rng: rng.normal(size=n), VECTOR),
    "i.i.d. t(3)": (lambda n, rng: rng.standard_t(3, n), VECTOR),
}


def beside_others():
    for table, models in (("tuned", TUNED), ("untuned", UNTUNED), ("independent", NULLS)):
        for name, (model, space) in models.items():
            tests = OURS | (RIVALS if model(20, np.random.default_rng(0)).ndim == 1 else {})
            yield common.run(f"omnibus-{name}", {name: model}, space, tests, **SETTINGS).assign(table=table)


def on_the_papers_models():
    known = pd.read_csv(common.RESULTS / "adaptive.csv").query("test == 'adaptive'")
    for table, label, model, spaces in papers_alternatives():
        rates = known.query("table == @table.name and model == @label and n == @table.n")["rejection_rate"]
        settings = SETTINGS | ({"replications": FEWER} if rates.min() >= SATURATED else {})
        name = f"omnibus-paper-{table.name}-{label}-{table.n}"
        yield common.run(name, {label: model}, spaces, ["omnibus", "adaptive"], n=table.n, **settings).assign(
            table="paper"
        )


def main():
    rates = pd.concat([*beside_others(), *on_the_papers_models()])
    common.save(rates[["table", "model", "n", "space", "test", "replications", "rejection_rate"]], "omnibus")


if __name__ == "__main__":
    main()
