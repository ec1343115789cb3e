"""The look that the pictures share. matplotlib is imported only when something is drawn."""

from objspace._utils.types import Axes
from objspace.results.base import Picture

DATA, NULL, MARK = "#1f5fa8", "#c9ced6", "#c8452b"


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """`ax`, or the axes of a new figure."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    return ax


def drawn(picture: Picture, ax: Axes | None) -> Axes:
    ax = axes(ax, picture.size)
    picture.draw(ax)
    return ax


def label(ax: Axes, title: str, xlabel: str, ylabel: str) -> None:
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    ax.spines[["top", "right"]].set_visible(False)


def literal(text: object) -> str:
    """A user's label, which matplotlib must not read as mathematics."""
    return str(text).replace("$", r"\$")


def legend(ax: Axes) -> None:
    """A legend in room made for it above the data."""
    bottom, top = ax.get_ylim()
    ax.set_ylim(bottom, top + 0.08 * (1 + len(ax.get_legend_handles_labels()[0])) * (top - bottom))
    ax.legend(loc="upper right", fontsize="small", framealpha=0.85, edgecolor="none")
