"""Write the studies' results into docs/: the tables between their markers, and the pictures."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import objspace
from studies.common import RESULTS
from studies.other_models import SEASONAL, UNSEEN

DOCS = Path(__file__).parent.parent / "docs"
MARKED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
TITLES = {"omnibus": "Omnibus", "adaptive": "Adaptive", "cvm": "CvM"}
TRANSPORT = r"ATM\([14]\)"


def results(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def markdown(table):
    cells = table.map(lambda cell: "" if pd.isna(cell) else f"{cell:.3f}" if isinstance(cell, float) else str(cell))
    rows = [list(table.columns), ["---"] * table.shape[1], *cells.to_numpy().tolist()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def agreement():
    rates = results("paper")
    rates["Models"] = rates["table"].mask(rates["model"].str.match(TRANSPORT), "ATM(1) and ATM(4)")
    rates["Models"] = rates["Models"].replace("distribution", "ATM(0)")
    rest = rates[~rates["model"].str.match(TRANSPORT)].assign(Models="**all but ATM(1) and ATM(4)**")
    groups = pd.concat([rates, rest]).groupby("Models", sort=False)["z"]
    columns = {
        "Rates": groups.size(),
        "Within 3 standard errors": groups.agg(lambda z: (z.abs() <= 3).sum()).astype(int),
    }
    return pd.DataFrame(columns).reset_index()


def disagreements():
    """One row for each model and metric with a miss. Misses are bold."""
    rates = results("paper")
    rates["missed"] = rates["z"].abs() > 3
    rates["test"] = rates["statistic"].map({"cvm": "CvM", "ks": "KS"}) + ", " + rates["method"]
    pairs = rates["rejection_rate"].map("{:.3f}".format) + " / " + rates["printed"].map("{:.3f}".format)
    rates["pair"] = pairs.mask(rates["missed"], "**" + pairs + "**")
    rates = rates[rates.groupby(["model", "n", "metric"])["missed"].transform("any")]
    return rates.pivot(index=["model", "metric"], columns="test", values="pair").reset_index()


def readings():
    rates, printed = results("transport_readings"), results("paper")
    table = rates.pivot_table("rejection_rate", "reading", "model", sort=False)
    printed = printed.query("metric == 'w1' and statistic == 'cvm' and method == 'permutation'")
    table.loc["**printed**"] = printed.set_index("model")["printed"]
    return table.reset_index()


def competitors():
    rates = results("competitors")
    rates["close"] = rates["z"].abs() <= 3
    summary = rates.groupby("test", sort=False).agg(rates=("z", "size"), close=("close", "sum"))
    return summary.set_axis(["Rates", "Within 3 standard errors"], axis=1).reset_index()


def competitor_misses():
    rates = results("competitors").query("abs(z) > 3").sort_values("test", kind="stable")
    return rates[["test", "model", "n", "setting", "rejection_rate", "printed"]].rename(
        columns={"rejection_rate": "ours"}
    )


def adaptive():
    rates, keys = results("adaptive"), ["table", "model", "n"]
    own = rates["test"].isin(["cvm", "adaptive"])
    rivals = results("competitors")
    rivals = pd.concat([rivals.assign(test=rivals["test"] + " " + rivals["setting"]), rates[~own]])
    best = rivals.sort_values("rejection_rate", kind="stable").groupby(keys).last()
    table = (
        rates[own]
        .pivot_table("rejection_rate", [*keys, "space"], "test", sort=False)
        .reset_index()
        .join(best[["test", "rejection_rate"]], on=keys)
    )
    gain = table["adaptive"] - table["cvm"]
    columns = {
        "Model": table["model"] + table["n"].map(lambda n: "" if n == 200 else f", n = {n}"),
        "Metric": table["space"],
        "CvM": table["cvm"],
        "Adaptive": table["adaptive"],
        "Gain": gain.map(lambda value: f"**{value:+.3f}**" if value < -0.0205 else f"{value:+.3f}"),
        "Best competitor": table["rejection_rate"],
        "Which": table["test"].str.replace(r"kernel=|bandwidth=|lags=|block_length=", "", regex=True),
    }
    return pd.DataFrame(columns)


def _sizes(query):
    rates = results("size").query(query)
    return rates.pivot_table("rejection_rate", "model", "test", sort=False).reset_index()


def size_by_family():
    return _sizes("n == 200 and not model.str.startswith('MA')")


def size_of_long_series():
    return _sizes("n > 200")


def size_beyond_the_order():
    return _sizes("model.str.startswith('MA')")


def _models(table):
    return results("models").query(f"table == '{table}'")


def model_size():
    table = _models("size").pivot_table("rejection_rate", "family", "model", sort=False)
    return table.rename_axis("Series").reset_index()


def model_hard_cases():
    return _models("hard")[["model", "rejection_rate"]].set_axis(["Series and model", "Rejected"], axis=1)


def model_power():
    table = _models("power").pivot_table("rejection_rate", "model", "test", sort=False).reset_index()
    return table.set_axis(["Series and model", "CvM", "Adaptive", "Ljung-Box or Hosking"], axis=1)


def diagnosis():
    table = results("diagnosis").pivot_table("named", "truth", "family", sort=False).reset_index()
    return table.set_axis(["Truth", "Vectors", "3 x 3 covariances"], axis=1)


def _omnibus(table):
    rates = results("omnibus").query(f"table == '{table}'")
    return rates.pivot_table("rejection_rate", "model", "test", sort=False).rename(columns=TITLES)


def _beside_others(table):
    rates = _omnibus(table)
    numbers = rates.dropna()
    rates.loc["**Worst shortfall from the best, on numbers**"] = numbers.rsub(numbers.max(axis=1), axis=0).max()
    return rates.rename_axis("Model").reset_index()


def omnibus_tuned():
    return _beside_others("tuned")


def omnibus_untuned():
    return _beside_others("untuned")


def omnibus_null():
    return _omnibus("independent").rename_axis("Model").reset_index()


def omnibus_size():
    return _omnibus("size").rename_axis("Model").reset_index()


def omnibus_losses():
    """The five rows of the adaptive test's table on which the omnibus test is furthest below it."""
    rates = results("omnibus")
    rates = rates[(rates["table"] == "paper") | rates["model"].isin([*SEASONAL, *UNSEEN])]
    table = rates.pivot_table("rejection_rate", ["model", "n", "space"], "test")[["omnibus", "adaptive"]]
    table["Loss"] = table["adaptive"] - table["omnibus"]
    return table.nlargest(5, "Loss").rename(columns=TITLES).rename_axis(["Model", "n", "Metric"]).reset_index()


def with_tables(text):
    return MARKED.sub(lambda match: match[1] + markdown(globals()[match[2]]()) + match[3], text)


def draw_agreement():
    rates, figure = results("paper"), Figure(figsize=(6, 5.6), layout="constrained")
    ax, transport = figure.subplots(), rates["model"].str.match(TRANSPORT)
    ax.axline((0, 0), slope=1, color="gray", linewidth=0.8)
    for rows, label, marker in (
        (rates[~transport], "all other models", "o"),
        (rates[transport], "ATM(1) and ATM(4)", "^"),
    ):
        ax.plot(rows["printed"], rows["rejection_rate"], marker, markersize=4, alpha=0.6, label=label)
    ax.set(xlabel="printed in the paper", ylabel="objspace", title=f"{len(rates)} rejection rates", aspect="equal")
    ax.legend(loc="lower right")
    figure.savefig(DOCS / "paper.png", dpi=100)


def draw_overview():
    dataset, figure = objspace.datasets.load("emg"), Figure(figsize=(10, 8.4), layout="constrained")
    objspace.plot.overview(objspace.test(dataset.series, dataset.space, rng=1), figure).savefig(
        DOCS / "overview.png", dpi=90
    )


def draw_diagnosis():
    sales = objspace.simulate.var(200, rng=0, dim=3, rho=0.5) + 2 * (np.arange(200)[:, None] % 7 == 5)
    figure = Figure(figsize=(10, 6), layout="constrained")
    objspace.plot.overview(objspace.diagnose(sales, rng=0), figure).savefig(DOCS / "diagnosis.png", dpi=90)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(with_tables(page.read_text("utf-8")), "utf-8")
    draw_agreement()
    draw_overview()
    draw_diagnosis()
