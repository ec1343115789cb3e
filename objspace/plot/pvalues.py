"""P-values by name, alone and adjusted for each other."""

from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.text import literal
from objspace._utils.types import Axes
from objspace.plot.style import DATA, label, legend
from objspace.results.base import Picture

LONGEST_NAME = 40


@attrs.frozen(eq=False)
class PValues(Picture):
    name = "spaces"
    caption = "An adjusted p-value allows for having made the other tests. Left of the line is a rejection."

    title: str
    names: Sequence[object]
    alone: Sequence[float]
    adjusted: Sequence[float]
    level: float

    @property
    def size(self) -> tuple[float, float]:
        return 7, max(3, 1.5 + 0.2 * len(self.names))

    def draw(self, ax: Axes) -> None:
        rows = np.arange(len(self.names))
        label(ax, self.title, "p-value", "")
        ax.axvline(self.level, color="gray", linestyle="--", label=f"{100 * self.level:g}%")
        ax.plot(self.alone, rows, "o", color=DATA, fillstyle="none", ms=9, label="alone")
        ax.plot(self.adjusted, rows, "o", color=DATA, label="adjusted")
        ax.set(xscale="log", xlim=(0.7 * min(self.level, *self.alone), 1.2), ylim=(len(rows) - 0.5, -0.5))
        ax.set_yticks(rows, [literal(str(name)[:LONGEST_NAME]) for name in self.names])
        legend(ax)
