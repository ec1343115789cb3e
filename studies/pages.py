"""Write the studies' results into docs/: the tables between their markers, and the pictures."""

import re
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from studies.common import RESULTS

DOCS = Path(__file__).parent.parent / "docs"
MARKED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
TITLES = {"focused": "Focused", "omnibus": "Omnibus", "adaptive": "Adaptive", "cvm": "CvM"}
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


def readings():
    rates, printed = results("transport_readings"), results("paper")
    table = rates.pivot_table("rejection_rate", "reading", "model", sort=False)
    printed = printed.query("metric == 'w1' and statistic == 'cvm' and method == 'permutation'")
    table.loc["**printed**"] = printed.set_index("model")["printed"]
    return table.reset_index()


def competitors():
    rates = results("competitors")
    rates["Test"] = rates["test"].where(rates["test"] == "hosking", "the other ten")
    groups = rates.groupby("Test", sort=False)["z"]
    close = groups.agg(lambda z: (z.abs() <= 3).sum()).astype(int)
    return pd.DataFrame({"Rates": groups.size(), "Within 3 standard errors": close}).reset_index()


def _rates(study, *tables, rows="Series"):
    """One column for each test."""
    rates = results(study).query(f"table in {list(tables)}")
    table = rates.pivot_table("rejection_rate", "model", "test", sort=False)
    return table.rename(columns=TITLES).rename_axis(rows).reset_index()


def adaptive_gains():
    keys, rates = ["table", "model", "n"], results("adaptive").query("table != 'other'")
    best = results("competitors").groupby(keys)["rejection_rate"].max().rename("Best competitor")
    table = rates.pivot_table("rejection_rate", [*keys, "space"], "test").reset_index().join(best, on=keys)
    table = table.loc[(table["adaptive"] - table["cvm"]).nlargest(4).index]
    table["Model"] = table["model"] + ", " + table["table"]
    return table[["Model", "cvm", "adaptive", "Best competitor"]].rename(columns=TITLES)


def power_summary():
    rates = _rates("omnibus", "untuned").set_index("Series").dropna()
    columns = {
        "Mean power": rates.mean(),
        "Worst shortfall from the best": rates.rsub(rates.max(axis=1), axis=0).max(),
        "Size": _rates("omnibus", "independent").set_index("Series").loc["i.i.d. normal"],
    }
    return pd.DataFrame(columns).loc[rates.columns].rename_axis("Test").reset_index()


def focused_power():
    table = _rates("focused", "confined", rows="Dependence").set_index("Dependence")
    others = _rates("focused", "not_confined").set_index("Series")
    table.loc["**mean**"] = table.mean()
    table.loc[f"Not confined: the mean of the {len(others)} models [above](#power)"] = others.mean()
    return table.reset_index()


def focused_size():
    rates = results("focused").query("table in ['independent', 'after_a_model']").groupby("table")["rejection_rate"]
    table = pd.DataFrame({"Lowest": rates.min(), "Highest": rates.max()})
    return table.rename(index=lambda name: name.replace("_", " ")).rename_axis("Series").reset_index()


def locate_claims():
    false = results("locate").query("not true")
    rates = false.groupby("claim", sort=False)["rate"]
    worst = false.loc[rates.idxmax()].set_index("claim")["model"]
    columns = {"Kinds": rates.size(), "Mean rate": rates.mean(), "Highest": rates.max(), "In": worst}
    return pd.DataFrame(columns).rename_axis("False claim").reset_index()


def speed_of_focused():
    return _speeds("", "focused")


def size_by_family():
    return _rates("size", "by_family", "after_a_model")


def size_of_long_series():
    return _rates("size", "long_series")


def size_beyond_the_order():
    return _rates("size", "beyond_the_order")


def landmark_size():
    rates = results("landmarks").query("table in ['size', 'permuted']")
    return rates[["model", "n", "replications", "rejection_rate"]].set_axis(
        ["Series", "n", "Replications", "Size"], axis=1
    )


def landmark_power():
    return _rates("landmarks", "power").set_axis(["Series", "Landmarks", "Full test"], axis=1)


def landmark_lags():
    return _rates("landmarks", "lags", rows="Dependence at").rename(columns={"8": "`max_lag=8`"})


def _speeds(pattern, *sections):
    rows = results("benchmarks").query(f"section in {list(sections)}")
    rows = rows[rows["measure"].str.contains(pattern)]
    return pd.DataFrame(
        {"Measure": rows["measure"], "Ratio": rows["ratio"].map("{:,g}".format), "Figures": rows["figures"]}
    )


def speed_of_tests():
    pattern = "the definition|Permutation.*two|n = 200: .* / (?:CvM|adaptive)|after (?:an|memory)|One refit|"
    pattern += "diagnose|screen|n = 20,000:"
    return _speeds(pattern, "resampling", "models", "analyses", "scale")


def speed_of_the_kernel():
    return _speeds("", "kernel")


def speed_on_a_cluster():
    return _speeds("", "cluster")


def speed_of_starting():
    return _speeds("import pandas|compiles", "commands")


def speed_with_landmarks():
    return pd.concat([_speeds("", "landmarks"), _speeds("effective size|cross", "size", "cross")])


def speed_of_input():
    return _speeds("log-euclidean|affine|samples.*W2|8,000 rows:|matrix:|long:", "spaces", "commands")


def model_size():
    rates = results("models").query("table == 'size'").groupby("model", sort=False)["rejection_rate"]
    return pd.DataFrame({"Lowest": rates.min(), "Highest": rates.max()}).rename_axis("Model").reset_index()


def model_hard_cases():
    rates = results("models").query("table == 'hard' and rejection_rate > 0.07")
    return rates[["model", "rejection_rate"]].set_axis(["Series and model", "Rejected"], axis=1)


def model_power():
    table = _rates("models", "power").set_axis(["Series and model", "CvM", "Adaptive", "Ljung-Box or Hosking"], axis=1)
    return table[table["Series and model"].str.contains(r"under a trend$|^AR.*d = 10|MA|threshold|ARCH|true: trend")]


def dynamics_size():
    rates = results("dynamics").query("table in ['true', 'needless']")
    rates["Model"] = rates["model"] + rates["test"].map({"cvm": "", "omnibus": ", by the omnibus statistic"})
    ranges = rates.groupby(["Model", "table"], sort=False)["rejection_rate"].agg(
        lambda r: f"{r.min():.3f} to {r.max():.3f}"
    )
    return ranges.unstack(sort=False).rename(columns={"true": "Where it is true", "needless": "Needless"}).reset_index()


def dynamics_further():
    rates = results("dynamics").query("table == 'further'").groupby("test", sort=False)["rejection_rate"]
    table = pd.DataFrame({"Cases": rates.size(), "Lowest": rates.min(), "Highest": rates.max()})
    return table.rename(index=TITLES).rename_axis("Statistic").reset_index()


def dynamics_power():
    return _rates("dynamics", "power", rows="Series and model")


def dynamics_beside_arch():
    return _rates("dynamics", "arch")


def _diagnosed():
    table = results("diagnosis").pivot_table("share", ["truth", "family", "n"], "test", sort=False).reset_index()
    return table.set_axis(["Truth", "Objects", "n", "Named", "Fits"], axis=1)


def diagnosis():
    return _diagnosed().query("Objects != 'undescribed'")


def diagnosis_of_others():
    return _diagnosed().query("Objects == 'undescribed'")[["Truth", "Fits"]]


def changes():
    return results("changes")


def real_series():
    rows = results("real_series")
    marks = {"Series": 1, "Sensible": rows["sensible"]}
    marks |= {verdict.title(): rows["verdict"] == verdict for verdict in ("fits", "mostly", "misses")}
    table = pd.DataFrame(marks).astype(int).groupby(rows["field"].rename("Field"), sort=False).sum()
    table.loc["**all**"] = table.sum()
    return table.reset_index()


def effective_size():
    table = results("effective_size").round({"tau": 2}).astype({"tau": str})
    return table.set_axis(["Series", "True tau", "Median / true", "Covered", "Doubted"], axis=1)


def chains():
    table = results("chains").astype(dict.fromkeys(["size", "bulk", "tail"], int))
    return table.set_axis(["Chains", "Doubted", "R-hat > 1.01", "Our size", "Bulk", "Tail"], axis=1)


def cross_size():
    table = results("cross").query("table == 'size'").pivot_table("rejection_rate", "model", "test", sort=False)
    return table.rename(columns=lambda name: name.replace("_", " ").capitalize()).rename_axis("Both").reset_index()


def cross_power():
    return _rates("cross", "power", rows="Link").rename(columns={"found": "Found", "named": "Of those, the true lag"})


def cross_beside_others():
    rates = results("cross").query("table == 'others'")
    table = rates.pivot_table("rejection_rate", ["n", "model"], "test", sort=False)
    return table.rename_axis(["n", "Link"]).reset_index()


def later_lags():
    return _rates("cross", "min_lag", rows="The null hypothesis, and the series").rename(columns={"CvM": "Rejected"})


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
    figure.savefig(DOCS / "pictures/paper.png", dpi=100)


def draw_power():
    rates, figure = _rates("omnibus", "untuned").set_index("Series"), Figure(figsize=(9, 7), layout="constrained")
    rates, ax = rates.sort_values("Omnibus"), figure.subplots()
    for test, marker in zip(rates.columns, "oD^x+1", strict=True):
        ax.plot(rates[test], rates.index, marker, label=test, markersize=8 if test == "Omnibus" else 6, clip_on=False)
    ax.set(xlim=(0, 1), xlabel="rejection rate at 5%")
    ax.grid(axis="y", color="0.9")
    figure.legend(loc="outside upper right", ncols=6, frameon=False)
    figure.savefig(DOCS / "pictures/power.png", dpi=100)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(with_tables(page.read_text("utf-8")), "utf-8")
    draw_agreement()
    draw_power()
