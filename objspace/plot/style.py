"""The look that the pictures share. matplotlib is imported only when something is drawn."""

from typing import Any

from objspace._utils.text import literal
from objspace._utils.types import Axes
from objspace.results.base import Picture

DATA, SECOND, NULL, MARK = "#1f5fa8", "#9fc3a8", "#c9ced6", "#c8452b"


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """`ax`, or the axes of a new figure. Those have its `savefig`, so that any plot is saved in the same way."""
    if ax is None:
        from matplotlib import pyplot

        figure, ax = pyplot.subplots(figsize=size, layout="constrained")
        vars(ax)["savefig"] = figure.savefig
    return ax


def drawn(picture: Picture, ax: Axes | None, space: str = "") -> Axes:
    """One picture on its own, whose title then names its space."""
    ax = axes(ax, picture.size)
    picture.draw(ax)
    if space:
        ax.title.set_text(f"{ax.get_title()} ({literal(space)})")
    return ax


def label(ax: Axes, title: str, xlabel: str, ylabel: str) -> None:
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.set_title(title, fontsize="medium", fontweight="bold")
    ax.spines[["top", "right"]].set_visible(False)


def legend(ax: Axes) -> None:
    """A legend in one row between the title and the axes, where it can hide no data."""
    ax.set_title(ax.get_title(), fontsize="medium", fontweight="bold", pad=20)
    spacing: dict[str, Any] = {"borderaxespad": 0, "columnspacing": 1.2, "handlelength": 1.4, "handletextpad": 0.5}
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, fontsize="small", frameon=False, **spacing)
