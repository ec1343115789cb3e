"""Pictures that set spaces or tests side by side."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from objspace.plot.style import DATA, axes, legend, literal
from objspace.results import CombinedResult

MARKERS = "osD^vPX"


def spaces(result: CombinedResult, ax: Axes | None = None) -> Axes:
    """Each space's p-value, alone and adjusted for the others."""
    rows = np.arange(len(result.labels))
    ax = axes(ax, f"Combined p = {result.pvalue:.3g}", "p-value", "", size=(7, 2 + 0.4 * len(rows)))
    ax.axvline(0.05, color="gray", linestyle="--", label="5%")
    ax.plot([part.pvalue for part in result.results], rows, "o", color=DATA, fillstyle="none", ms=9, label="alone")
    ax.plot([result.adjusted_pvalues[label] for label in result.labels], rows, "o", color=DATA, label="adjusted")
    ax.set(xscale="log", xlim=(0.7 / (result.n_resamples + 1), 1.2), ylim=(len(rows) - 0.5, -0.5))
    ax.set_yticks(rows, list(map(literal, result.labels)))
    return legend(ax)


def power(table: Any, ax: Axes | None = None) -> Axes:
    """The rejection rates of `objspace.power_study`, with two standard errors either side."""
    models = list(dict.fromkeys(table["model"]))
    groups = table.fillna({"space": ""}).groupby(["space", "test"], sort=False)
    height = 1.5 + len(models) * max(0.3, 0.11 * len(groups))
    ax = axes(ax, "Rejection rates", "rejection rate", "", size=(8.5, height))
    handles, labels = [], []
    for number, ((space, test), rows) in enumerate(groups):
        places = [models.index(model) + 0.7 * ((number + 0.5) / len(groups) - 0.5) for model in rows["model"]]
        marker = MARKERS[number % len(MARKERS)]
        handles.append(ax.errorbar(rows["rejection_rate"], places, xerr=2 * rows["standard_error"], fmt=marker, ms=4))
        labels.append(literal(f"{test} in {space}" if space and table["space"].nunique() > 1 else test))
    for level in set(table["level"]):
        ax.axvline(level, color="gray", linestyle="--")
    ax.set(xlim=(0, 1.02), ylim=(len(models) - 0.5, -0.5))
    ax.set_yticks(range(len(models)), list(map(literal, models)))
    ax.legend(handles, labels, fontsize="small", frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return ax
