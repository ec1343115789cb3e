"""The picture of two series' dependence."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from objspace._utils.text import literal
from objspace._utils.types import Axes, Floats
from objspace.plot.style import DATA, MARK, NULL, label, legend
from objspace.results.base import Picture


@attrs.frozen(eq=False)
class LeadsAndLags(Picture):
    name = "correlogram"
    caption = (
        "How strongly the two move together when one is shifted by so many steps. A marked lag stands out among them "
        "all, in this or another view of the data."
    )
    wide = True

    strengths: Floats
    found: Any
    band: float
    level: float
    names: Sequence[str]
    unit: str

    def draw(self, ax: Axes) -> None:
        first, second = map(literal, self.names)
        lags = np.arange(len(self.strengths)) - len(self.strengths) // 2
        sides = f"← {second} leads          lag in {self.unit}          {first} leads →"
        label(ax, "Dependence by lead and lag", sides, "squared distance correlation")
        ax.axhspan(0, self.band, color=NULL, linewidth=0, label=f"{100 * (1 - self.level):g}% bound, each lag alone")
        ax.axvline(0, color="black", linewidth=0.6, linestyle=":")
        ax.vlines(lags, 0, self.strengths, color=DATA, linewidth=1.2)
        ax.plot(lags, self.strengths, "o", color=DATA, markersize=3.5, label="observed")
        if self.found.any():
            ax.plot(lags[self.found], self.strengths[self.found], "o", color=MARK, label="stands out")
        ax.locator_params(axis="x", integer=True)
        legend(ax)
