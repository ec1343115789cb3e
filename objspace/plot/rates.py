"""The picture of a power study."""

import math
import re
from collections.abc import Sequence
from typing import Any

from objspace._utils.text import literal
from objspace._utils.types import Axes
from objspace.plot.style import axes, label

MARKERS = "osD^vPX"
LINES = ("-", "--", ":", "-.")
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
WORDS = {"test": "{}", "space": "in {}", "model": "on {}", "n": "at n = {}", "level": "at level {}"}


def power(table: Any, ax: Axes | None = None, *, over: str | None = None) -> Axes:
    """The rejection rates of a study, with two standard errors either side: as curves, or as one row for each model.

    Parameters
    ----------
    table
        What `objspace.power_study` returned, or several such tables joined.
    ax
        Where to draw. None makes a new figure.
    over
        What the curves run over. By default that is "n", if a model has several. It can be any column of numbers, or
        a parameter that the models' labels give, as "rho" in "var(rho=0.5)". A `functools.partial` has such a label.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> ax = objspace.plot.power(objspace.power_study(objspace.simulate.tar, n=[20, 40], replications=10, workers=1))
    """
    table = table.fillna({"space": ""}).astype({"model": str})
    if over is None and table.groupby(["model", "space", "test"])["n"].nunique().max() > 1:
        over = "n"
    ax = _as_rows(table, ax) if over is None else _as_curves(_with_abscissa(table, over), over, ax)
    ax.legend(
        *zip(*_entries(ax), strict=True), fontsize="small", frameon=False, loc="upper left", bbox_to_anchor=(1, 1)
    )
    return ax


def _entries(ax: Axes) -> list[tuple[Any, str]]:
    """Given by hand, since matplotlib would leave out a label that starts with an underscore."""
    return [(bars, str(bars.get_label())) for bars in ax.containers]


def _as_rows(table: Any, ax: Axes | None) -> Axes:
    models = list(dict.fromkeys(table["model"]))
    keys = ["test", *_varying(table, ["space", "n", "level"])]
    groups = table.groupby(keys, sort=False)
    ax = axes(ax, (8.5, 1.5 + len(models) * max(0.3, 0.11 * len(groups))))
    label(ax, _title(table, keys), "rejection rate", "")
    for number, (values, rows) in enumerate(groups):
        places = [models.index(model) + 0.7 * ((number + 0.5) / len(groups) - 0.5) for model in rows["model"]]
        marker = MARKERS[number % len(MARKERS)]
        bars = ax.errorbar(rows["rejection_rate"], places, xerr=2 * rows["standard_error"], fmt=marker, ms=4)
        bars.set_label(_name(keys, values))
    for level in set(table["level"]):
        ax.axvline(level, color="gray", linestyle="--")
    ax.set(xlim=(0, 1.02), ylim=(len(models) - 0.5, -0.5))
    ax.set_yticks(range(len(models)), list(map(literal, models)))
    return ax


def _as_curves(table: Any, over: str, ax: Axes | None) -> Axes:
    """A test in a space keeps its colour, and a model its line."""
    keys = ["test", *_varying(table, [key for key in ("space", "model", "n", "level") if key != over])]
    ax, colours, lines = axes(ax, (8.5, 4.2)), dict[Any, int](), dict[Any, int]()
    label(ax, _title(table, [*keys, over]), literal(over), "rejection rate")
    is_one_test = len(table.groupby(["test", "space"])) == 1
    for values, rows in table.groupby(keys, sort=False):
        rows, named = rows.sort_values("abscissa"), dict(zip(keys, values, strict=True))
        colour = colours.setdefault(values if is_one_test else (named["test"], named.get("space")), len(colours))
        line = lines.setdefault(tuple(named.get(key) for key in ("model", "n", "level")), len(lines))
        style: dict[str, Any] = {"color": f"C{colour}", "linestyle": LINES[line % len(LINES)]}
        style["marker"] = MARKERS[line % len(MARKERS)]
        bars = ax.errorbar(rows["abscissa"], rows["rejection_rate"], 2 * rows["standard_error"], ms=4, lw=1.2, **style)
        bars.set_label(_name(keys, values))
    for level in set(table["level"]):
        ax.axhline(level, color="gray", linestyle="--", linewidth=0.8)
    if over == "n":
        ax.set_xscale("log")
        ax.set_xticks(lengths := sorted(set(table["n"])), [f"{n:,}" for n in lengths])
        ax.minorticks_off()
    ax.set_ylim(0, 1.02)
    return ax


def _with_abscissa(table: Any, over: str) -> Any:
    """A parameter is taken out of the models' labels, so that models which differ in it alone form one curve."""
    if over == "model":
        pattern = rf"\A({NUMBER})\Z"
    elif over in table.select_dtypes("number").columns:
        numbered = table.assign(abscissa=table[over].astype(float))
        has_curves = over == "n" or numbered.groupby("model")["abscissa"].nunique().max() > 1
        return numbered if has_curves else numbered.assign(model="")
    else:
        pattern = rf"(?<!\w){re.escape(over)} ?= ?({NUMBER})"
    numbers = table["model"].str.extract(pattern)[0].astype(float)
    for model, number in zip(table["model"], numbers, strict=True):
        if math.isnan(number):
            form = "a number" if over == "model" else f"one such as '{over}=0.5'"
            raise ValueError(f"to draw curves over {over!r}, each model's label must be {form}, and {model!r} is not")
    rest = (
        table["model"].str.replace(pattern, "", regex=True).str.replace(r"(?<=[(:]), ?|, ?(?=[,)]|\Z)", "", regex=True)
    )
    return table.assign(abscissa=numbers, model=rest.str.replace(r"(?:\(\)|:)\Z", "", regex=True).str.strip())


def _varying(table: Any, keys: Sequence[str]) -> list[str]:
    return [key for key in keys if table[key].nunique() > 1]


def _name(keys: Sequence[str], values: Sequence[Any]) -> str:
    return literal(" ".join(WORDS[key].format(value) for key, value in zip(keys, values, strict=True) if value != ""))


def _title(table: Any, shown: Sequence[str]) -> str:
    return "Rejection rates" + ("" if "n" in shown else f" at n = {table['n'].iloc[0]:,}")
