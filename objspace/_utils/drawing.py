"""Pictures of arrays over time, from which spaces draw their objects. `objspace.kit` makes them public."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace._utils.text import label_text, shortened
from objspace._utils.types import Axes, Floats

FEW = 4  # objects, which are drawn one by one under their names
MOST_LINES, MOST_CURVES, MOST_NAMED = 6, 150, 24
MOST_ROWS = 1000  # of a heat map
MAPS = 5
MARK = "#c8452b"


def time_ticks(ax: Axes, times: Sequence[str]) -> None:
    """Label the x axis, along which the objects stand at 0, 1, 2 and so on.

    Parameters
    ----------
    ax, times
        As `draw` was given them.

    Examples
    --------
    >>> from matplotlib import pyplot
    >>> from objspace import kit
    >>> kit.time_ticks(pyplot.subplots()[1], ["2019", "2020"])
    """
    ticks = _ticks(len(times), 6 if ax.bbox.width > 5 * ax.figure.dpi else 3)
    ax.set_xticks(ticks, [times[tick].replace(" ", "\n", 1) for tick in ticks])
    ax.set_xlim(-0.5, len(times) - 0.5)


def time_colours(ax: Axes, times: Sequence[str]) -> Any:
    """A colour for each object, from dark to light, with a key beside the axes.

    Parameters
    ----------
    ax, times
        As `draw` was given them.

    Returns
    -------
    numpy.ndarray
        With one row for each time.

    Examples
    --------
    >>> from matplotlib import pyplot
    >>> from objspace import kit
    >>> kit.time_colours(pyplot.subplots()[1], ["2019", "2020"]).shape
    (2, 4)
    """
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize
    from matplotlib.lines import Line2D

    count = len(times)
    scale = ScalarMappable(Normalize(0, max(1, count - 1) * (1.3 if count <= FEW else 1)), "viridis")
    colours = scale.to_rgba(np.arange(count))
    if count <= FEW:
        ax.legend([Line2D([], [], color=colour) for colour in colours], times, fontsize="small")
    else:
        ticks = _ticks(count, 4)
        ax.figure.colorbar(scale, ax=ax, pad=0.02).set_ticks(ticks, labels=[times[tick] for tick in ticks])
    return colours


def draw_columns(
    columns: dict[Any, Floats], ax: Axes, times: Sequence[str], marked: Collection[Any] = (), *, stacked: bool = False
) -> None:
    """Draw labelled numbers over time: as lines, or if they are many as a heat map. A few objects get bars.

    Parameters
    ----------
    columns
        Such as a space's `features` gives.
    ax, times, marked
        As `draw` was given them.
    stacked
        Whether they are shares of a whole, to be drawn as areas.

    Examples
    --------
    >>> from matplotlib import pyplot
    >>> from objspace import kit
    >>> kit.draw_columns({"north": [1, 2, 3]}, pyplot.subplots()[1], ["2019", "2020", "2021"])
    """
    values, names = np.array(list(columns.values()), dtype=np.float64), _names(columns)
    marks = np.array([label in marked for label in columns])
    if len(times) <= FEW:
        _bars(values, ax, names, marks, times)
        return
    if stacked:
        _areas(values, ax, names, marks)
    elif len(values) > MOST_LINES:
        spreads = values.std(axis=1, keepdims=True)
        scores = (values - values.mean(axis=1, keepdims=True)) / np.where(spreads > 0, spreads, 1)
        _heat_map(scores, ax, names, marks, "standard deviations", cmap="RdBu_r", vmin=-3, vmax=3)
    else:
        lines = [ax.plot(row, linewidth=1.6 if mark else 0.7)[0] for row, mark in zip(values, marks, strict=True)]
        if list(columns) != [0]:  # a lone column without a name needs none
            _legend(ax, lines, names, marks)
    time_ticks(ax, times)


def draw_curves(columns: dict[Any, Floats], ax: Axes, times: Sequence[str], marked: Collection[Any] = ()) -> None:
    """Draw curves in the colours of time, or if they are many as a heat map. Two get their difference too.

    Parameters
    ----------
    columns
        The values at each point, under its label.
    ax, times, marked
        As `draw` was given them.

    Examples
    --------
    >>> from matplotlib import pyplot
    >>> from objspace import kit
    >>> kit.draw_curves({0: [1, 2], 0.5: [2, 4]}, pyplot.subplots()[1], ["before", "after"])
    """
    values, names = np.array(list(columns.values()), dtype=np.float64), _names(columns)
    marks = np.array([label in marked for label in columns])
    if len(times) > MOST_CURVES:
        low, high = np.quantile(values, [0.005, 0.995])
        _heat_map(values, ax, names, marks, "value", cmap="viridis", vmin=low, vmax=high, origin="lower")
        time_ticks(ax, times)
        return
    points = np.arange(len(names), dtype=np.float64)
    if all(isinstance(label, int | float) for label in columns):
        points = np.array(list(columns), dtype=np.float64)
    else:
        ticks = range(0, len(names), math.ceil(len(names) / 12))
        ax.set_xticks(ticks, [names[tick] for tick in ticks])
    for curve, colour in zip(values.T, time_colours(ax, times), strict=True):
        ax.plot(points, curve, color=colour, linewidth=1.5 if len(times) <= FEW else 0.7)
    if len(times) == 2:
        other = ax.twinx()
        other.plot(points, values[:, 1] - values[:, 0], color="gray", linestyle="--", linewidth=1)
        other.set_ylabel("difference (dashed)")
    edges = np.r_[points[0], (points[1:] + points[:-1]) / 2, points[-1]]
    for start, stop in np.flatnonzero(np.diff(np.pad(marks, 1))).reshape(-1, 2):
        ax.axvspan(edges[start], edges[stop], color=MARK, alpha=0.15, linewidth=0)


def draw_matrices(
    matrices: Floats,
    ax: Axes,
    times: Sequence[str],
    labels: Sequence[Any],
    marks: Any = None,
    *,
    meaning: str = "value",
    sizes: Floats | None = None,
) -> None:
    """Draw matrices side by side, or if they are many the mean of each fifth. Two get their difference too.

    Parameters
    ----------
    matrices
        Of shape (n, p, p).
    ax, times
        As `draw` was given them.
    labels
        Those of the rows.
    marks
        Of shape (p, p): the entries to point out.
    meaning
        What the colours stand for.
    sizes
        Of shape (n, p): positive numbers to show as bars under each matrix, such as variances.

    Examples
    --------
    >>> from matplotlib import pyplot
    >>> from objspace import kit
    >>> kit.draw_matrices([[[1, 0], [0, 1]]], pyplot.subplots()[1], ["2020"], ["a", "b"])
    """
    groups = np.array_split(np.arange(len(times)), len(times) if len(times) <= MAPS + 2 else MAPS)
    maps = [np.asarray(matrices, dtype=np.float64)[group].mean(axis=0) for group in groups]
    titles = [times[group[0]] + f"\nto {times[group[-1]]}" * (len(group) > 1) for group in groups]
    if len(times) == 2:
        maps, titles = [*maps, maps[1] - maps[0]], [*titles, "difference"]
    size, limit = len(labels), float(np.nanmax(np.abs([*maps, np.zeros_like(maps[0])]))) or 1
    lefts = np.arange(len(maps)) * 1.15 * size
    for left, each in zip(lefts, maps, strict=True):
        image = ax.imshow(each, "RdBu_r", vmin=-limit, vmax=limit, extent=(left, left + size, size, 0))
        if marks is not None:
            rows, columns = np.nonzero(marks)
            ax.plot(left + columns + 0.5, rows + 0.5, ".", color="black", markersize=min(5, 60 / size))
    if sizes is not None:
        means = np.array([sizes[group].mean(axis=0) for group in groups])
        for left, heights in zip(lefts, 0.3 * size * means / means.max(), strict=False):
            ax.stairs(1.35 * size - heights, left + np.arange(size + 1), baseline=1.35 * size, fill=True, color="gray")
        ax.set_xlabel(f"under each, the variances: the tallest bar is {means.max():.3g}", fontsize="small")
    ax.set(xlim=(0, lefts[-1] + size), ylim=(size if sizes is None else 1.35 * size, 0))
    ax.set_xticks(lefts + size / 2, titles, fontsize="small")
    _name_rows(ax, _names(labels), 0.5, 12)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    ax.figure.colorbar(image, ax=ax, pad=0.02, shrink=0.8, label=meaning)


def _names(labels: Collection[Any]) -> list[str]:
    return [shortened(f"{label:.6g}" if isinstance(label, float) else label_text(label), 24) for label in labels]


def _ticks(count: int, most: int) -> list[int]:
    return list(np.unique(np.linspace(0, count - 1, most).round().astype(int)).tolist())


def _name_rows(ax: Axes, names: list[str], offset: float, most: int) -> None:
    rows = np.arange(0, len(names), math.ceil(len(names) / most))
    ax.set_yticks(rows + offset, [names[row] for row in rows], fontsize="x-small")


def _legend(ax: Axes, handles: Sequence[Any], names: list[str], marks: Any) -> None:
    texts = [f"{name} (dependent)" if mark else name for name, mark in zip(names, marks, strict=True)]
    ax.legend(handles, texts, loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)


def _heat_map(values: Floats, ax: Axes, names: list[str], marks: Any, meaning: str, **style: Any) -> None:
    """One row a feature, with a mark at the right edge."""
    top, bottom = (-0.5, len(values) - 0.5)[:: -1 if "origin" in style else 1]
    extent, shown = (-0.5, values.shape[1] - 0.5, bottom, top), values[:: math.ceil(len(values) / MOST_ROWS)]
    image = ax.imshow(shown, aspect="auto", extent=extent, interpolation_stage="data", **style)
    ax.figure.colorbar(image, ax=ax, pad=0.02, label=meaning)
    _name_rows(ax, names, 0, MOST_NAMED if "origin" not in style else 12)
    if len(rows := np.flatnonzero(marks)):
        edge = ax.get_yaxis_transform()
        ax.plot([1.008] * len(rows), rows, "<", color=MARK, markersize=4, transform=edge, clip_on=False)


def _areas(values: Floats, ax: Axes, names: list[str], marks: Any) -> None:
    """The smallest of many are put together."""
    kept = np.sort(np.argsort(-values.sum(axis=1), kind="stable")[: 10 if len(values) <= 10 else 9])
    rows, names, marks = list(values[kept]), [names[place] for place in kept], list(marks[kept])
    if len(kept) < len(values):
        rows, names = [*rows, values.sum(axis=0) - sum(rows)], [*names, f"{len(values) - len(kept)} others"]
        marks.append(False)
    _legend(ax, ax.stackplot(np.arange(values.shape[1]), rows, step="mid", linewidth=0), names, marks)
    ax.set(ylim=(0, values.sum(axis=0).max()), ylabel="share")


def _bars(values: Floats, ax: Axes, names: list[str], marks: Any, times: Sequence[str]) -> None:
    """Of many features, the marked ones and those that differ most."""
    shown = np.sort(np.lexsort([-np.ptp(values, axis=1), ~marks])[:12])
    places, names = np.arange(len(shown)), [names[place] for place in shown]
    if len(times) == 2:  # their levels could dwarf the difference
        first, second = values[shown].T
        ax.barh(places, second - first, color=[MARK if mark else "C0" for mark in marks[shown]])
        rows = [f"{name}: {a:.4g} to {b:.4g}" for name, a, b in zip(names, first, second, strict=True)]
        ax.set_yticks(places, rows, fontsize="x-small")
        ax.set(xlabel=f"difference, from {times[0]} to {times[1]}", ylim=(len(shown) - 0.5, -0.5))
        return
    width = 0.8 / len(times)
    bars = [ax.bar(places + (number + 0.5) * width - 0.4, each, width) for number, each in enumerate(values[shown].T)]
    ax.set_xticks(places, names, rotation=30, ha="right", fontsize="small")
    ax.legend(bars, times, fontsize="small")
