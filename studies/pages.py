"""Write the studies' results into docs/: the tables between their markers, and the pictures."""

import re
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import objspace
from studies.common import RESULTS

DOCS = Path(__file__).parent.parent / "docs"
MARKED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
TITLES = {"focused": "Focused", "omnibus": "Omnibus", "adaptive": "Adaptive", "cvm": "CvM"}
TRANSPORT = r"ATM\([14]\)"
# Each row of the table of false alarms, with its study and the rates that it covers.
TRUE_NULLS = {
    "Permutation, in each family of spaces": ("size", "table == 'by_family' and test != 'CvM, limit law'"),
    "The focused test, with ties, heavy tails, and constant or 1,000 features": ("focused", "table == 'independent'"),
    "The limit law, at n = 200 and 2,001": ("size", "test == 'CvM, limit law'"),
    "Landmarks, at n = 2,000, or 500 if permuted": ("landmarks", "table in ['size', 'permuted']"),
    "The dependent bootstrap, beyond a moving average's order": ("size", "test == 'dependent-bootstrap'"),
    "After a trend, a season, a break, a covariate or an AR(1)": ("models", "table == 'size'"),
    "After memory, lags, volatility or seasons, at n = 300": ("dynamics", "table in ['true', 'needless']"),
    "The same with leverage, counts or gaps": ("dynamics", "table == 'further'"),
    "The focused test after a model": ("focused", "table == 'after_a_model'"),
    "Two series, each with a memory, trend, season or volatility": ("cross", "table == 'size'"),
    "`min_lag`, on moving averages": ("cross", "table == 'min_lag' and model.str.startswith('true')"),
}


def results(name):
    return pd.read_csv(RESULTS / f"{name}.csv")


def markdown(table):
    cells = table.map(lambda cell: "" if pd.isna(cell) else f"{cell:.3f}" if isinstance(cell, float) else str(cell))
    rows = [list(table.columns), ["---"] * table.shape[1], *cells.to_numpy().tolist()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def agreement():
    rates = results("paper")
    rates["Models"] = rates["model"].str.match(TRANSPORT).map({True: "ATM(1) and ATM(4)", False: "All others"})
    groups = rates.groupby("Models")["z"]
    columns = {
        "Rates": groups.size(),
        "Within 3 standard errors": groups.agg(lambda z: (z.abs() <= 3).sum()).astype(int),
    }
    return pd.DataFrame(columns).reset_index()


def smoothing():
    rates = results("smoothing").fillna({"space": "None"})
    table = rates.pivot_table("rejection_rate", "model", "space", sort=False).rename_axis("Series")
    return table.drop(["1 wave, no noise", "Samples of 20, independent"]).reset_index()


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


def false_alarms():
    rows = []
    for test, (study, query) in TRUE_NULLS.items():
        rates = results(study).query(query)
        shares = rates["rejection_rate"]
        rows.append([test, f"`{study}`", len(rates), rates["replications"].min(), shares.min(), shares.max()])
    return pd.DataFrame(rows, columns=["Test", "Study", "Cases", "Least replications", "Lowest", "Highest"])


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


def locate_claims():
    false = results("locate").query("not true")
    rates = false.groupby("claim", sort=False)["rate"]
    worst = false.loc[rates.idxmax()].set_index("claim")["model"]
    columns = {"Kinds": rates.size(), "Mean rate": rates.mean(), "Highest": rates.max(), "In": worst}
    return pd.DataFrame(columns).rename_axis("False claim").reset_index()


def speed_of_focused():
    return _speeds("", "focused")


def _speeds(pattern, *sections):
    rows = results("benchmarks").query(f"section in {list(sections)}")
    rows = rows[rows["measure"].str.contains(pattern)]
    return pd.DataFrame(
        {"Measure": rows["measure"], "Ratio": rows["ratio"].map("{:,g}".format), "Figures": rows["figures"]}
    )


def speed_of_tests():
    pattern = "the definition|Permutation.*two|matrix product|n = 200: .* / (?:CvM|adaptive)|after (?:an|memory)|"
    pattern += "nothing fits|screen|n = 20,000:"
    return _speeds(pattern, "resampling", "models", "analyses", "scale")


def speed_of_the_kernel():
    return _speeds("1,000", "kernel")


def speed_on_a_cluster():
    return _speeds("", "cluster")


def speed_of_starting():
    return _speeds("file / import|from a script|first command", "commands")


def speed_with_landmarks():
    return pd.concat([_speeds("", "landmarks"), _speeds("effective size|cross", "size", "cross")])


def speed_of_input():
    return _speeds("log-euclidean|affine|unequal.*W2|8,000 rows:|matrix:", "spaces", "commands")


def model_power():
    table = _rates("models", "power").set_axis(["Series and model", "CvM", "Adaptive", "Ljung-Box or Hosking"], axis=1)
    return table[table["Series and model"].str.contains(r"under a trend$|^AR.*d = 10|threshold|ARCH|true: trend")]


def dynamics_beside_arch():
    return _rates("dynamics", "arch")


def diagnosis():
    """The lowest and the highest share in each group of series."""
    rates = results("diagnosis")
    is_faint = rates["truth"] == "trend + AR(1), a third as large"
    group = pd.Series("Trends, seasons, breaks, AR(1) or volatility", rates.index, name="Truth")
    group[rates["truth"].str.contains("i.i.d.", regex=False)] = "I.i.d., also with heavy tails"
    group[rates["truth"].str.contains("long memory|seasons of")] = "Long memory, or two seasons"
    group[is_faint] = "A faint trend under an AR(1)"
    group[rates["family"] == "undescribed"] = "Nonlinear, which no description has"
    ranges = rates.groupby([group, "test"], sort=False)["share"].agg(
        lambda shares: " to ".join(dict.fromkeys([f"{shares.min():.2f}", f"{shares.max():.2f}"]))
    )
    table = ranges.unstack(sort=False).set_axis(["Named", "Fits"], axis=1)
    table.loc["Nonlinear, which no description has", "Named"] = ""
    return table.reset_index()


def changes():
    return results("changes")


def real_series():
    rows = results("real_series")
    marks = {"Series": 1, "Sensible": rows["sensible"]}
    marks |= {verdict.title(): rows["verdict"] == verdict for verdict in ("fits", "mostly", "misses")}
    return pd.DataFrame(marks).astype(int).sum().to_frame().T


def effective_size():
    table = results("effective_size").round({"tau": 2}).astype({"tau": str})
    table = table[~table.iloc[:, 0].str.contains(r"(?:d\.|0\.5), d = 10")]
    return table.set_axis(["Series", "True tau", "Median / true", "Covered", "Doubted"], axis=1)


def chains():
    table = results("chains").astype(dict.fromkeys(["size", "bulk", "tail"], int))
    table = table[~table.iloc[:, 0].isin(["one shifted by 1", "one twice as wide"])]  # both tests find these
    return table.set_axis(["Chains", "Doubted", "R-hat > 1.01", "Our size", "Bulk", "Tail"], axis=1)


def cross_beside_others():
    rates = results("cross").query("table == 'others' and n == 200")
    return rates.pivot_table("rejection_rate", "model", "test", sort=False).rename_axis("Link").reset_index()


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


def draw_objects():
    figure = Figure(figsize=(12, 6.4), layout="constrained")
    axes = figure.subplot_mosaic([["elnino", "mortality"], ["emg", "emg"]], height_ratios=[4, 3])
    for name, title in (
        ("elnino", "Sea temperature off Peru, year by year"),
        ("mortality", "Age at death of US women"),
        ("emg", "Covariances of eight muscle sensors"),
    ):
        example = objspace.datasets.load(name)
        objspace.plot.objects(example.series, example.space, ax=axes[name]).set_title(title)
    figure.savefig(DOCS / "pictures/objects.png", dpi=75)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(with_tables(page.read_text("utf-8")), "utf-8")
    draw_agreement()
    draw_power()
    draw_objects()
