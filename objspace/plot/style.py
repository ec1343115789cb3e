"""The look that the pictures share."""

from matplotlib.axes import Axes

DATA, NULL, MARK = "#1f5fa8", "#c9ced6", "#c8452b"


def axes(ax: Axes | None, title: str, xlabel: str, ylabel: str, size: tuple[float, float] = (6.4, 4)) -> Axes:
    """`ax`, or new axes, with these labels."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def literal(text: object) -> str:
    """A user's label, which matplotlib must not read as mathematics."""
    return str(text).replace("$", r"\$")


def legend(ax: Axes) -> Axes:
    """A legend in room made for it above the data."""
    bottom, top = ax.get_ylim()
    ax.set_ylim(bottom, top + 0.08 * (1 + len(ax.get_legend_handles_labels()[0])) * (top - bottom))
    ax.legend(loc="upper right", fontsize="small", framealpha=0.85, edgecolor="none")
    return ax
