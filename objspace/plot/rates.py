"""The picture of a power study."""

from typing import Any

from objspace._utils.text import literal
from objspace._utils.types import Axes
from objspace.plot.style import axes, label

MARKERS = "osD^vPX"


def power(table: Any, ax: Axes | None = None) -> Axes:
    """The rejection rates of a study, with two standard errors either side.

    Parameters
    ----------
    table
        What `objspace.power_study` returned.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> ax = objspace.plot.power(objspace.power_study(objspace.simulate.tar, n=30, replications=10, workers=1))
    """
    models = list(dict.fromkeys(table["model"]))
    groups = table.fillna({"space": ""}).groupby(["space", "test"], sort=False)
    height = 1.5 + len(models) * max(0.3, 0.11 * len(groups))
    ax = axes(ax, (8.5, height))
    label(ax, "Rejection rates", "rejection rate", "")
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
