"""The series over time, with which every overview starts."""

from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.text import literal
from objspace._utils.types import Axes, Ints
from objspace.plot.style import DATA, MARK, SECOND, label, legend
from objspace.results.base import Picture
from objspace.results.trace import Trace


@attrs.frozen(eq=False)
class OverTime(Picture):
    name = "series"
    caption = (
        "Objects are shown by their leading coordinates, the directions in which they differ most. Look for drift, "
        "cycles, jumps, and calm or wild spells."
    )
    wide = True

    trace: Trace
    breaks: Sequence[int] = ()
    fit: str = "fit"

    def draw(self, ax: Axes) -> None:
        trace, several = self.trace, len(self.trace.values) > 1
        times = time_axis(ax, trace, f"The {trace.name} over time", "coordinate" if several else "value")
        styles = [("first coordinate" if several else trace.name, DATA, 3), ("second coordinate", SECOND, 2)]
        for values, (text, colour, height) in zip(trace.values, styles, strict=False):
            ax.plot(times, values, color=colour, linewidth=0.9, label=text, zorder=height)
        if trace.fitted.size:
            fitted = trace.fitted[0]
            ax.plot(times[-len(fitted) :], fitted, color=MARK, linewidth=1, label=literal(self.fit), zorder=4)
        mark_breaks(ax, self.breaks)
        legend(ax)


@attrs.frozen(eq=False)
class VolatilityOverTime(Picture):
    name = "volatility"
    caption = "How large the model expects each error to be, from the errors before it."
    wide = True

    trace: Trace

    @property
    def size(self) -> tuple[float, float]:
        return (11, 2.2)

    def draw(self, ax: Axes) -> None:
        times = time_axis(ax, self.trace, "Volatility", "typical error")
        ax.plot(times[-len(self.trace.sizes) :], self.trace.sizes, color=MARK, linewidth=1)
        ax.set_ylim(bottom=0)


def time_axis(ax: Axes, trace: Trace, title: str, ylabel: str, unit: str = "time") -> Ints:
    """Label the axes, and give the positions that the trace shows."""
    label(ax, title, f"{unit} (one observation in {trace.step} is shown)" if trace.step > 1 else unit, ylabel)
    ax.set_xticks(trace.ticks, [literal(text).replace(" ", "\n", 1) for text in trace.labels])  # date, then time
    ax.set_xlim(-0.01 * trace.n, 1.01 * trace.n - 1)
    return np.arange(0, trace.n, trace.step)


def mark_breaks(ax: Axes, starts: Sequence[float], name: str = "break", style: str = ":") -> None:
    for number, start in enumerate(starts):
        ax.axvline(start - 0.5, color="black", linestyle=style, linewidth=1, label=None if number else name)
