"""The pictures of an effective size."""

from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.types import Axes, Floats
from objspace.plot.over_time import time_axis
from objspace.plot.style import DATA, MARK, NULL, SECOND, label, legend
from objspace.results.base import Picture
from objspace.results.trace import Trace

CLOSE = 0.05  # the correlation from which on two observations count as nearly independent
MOST_ON_A_LINE = 100  # lags


@attrs.frozen(eq=False)
class ChainsInTurn(Picture):
    name = "series"
    caption = "The chains one after another, by the direction in which the draws differ most. Sound ones look alike."
    wide = True

    trace: Trace
    lengths: Sequence[int]

    def draw(self, ax: Axes) -> None:
        values = self.trace.values
        times = time_axis(ax, self.trace, "The chains", "first coordinate" if len(values) > 1 else "value", "draw")
        chains = np.searchsorted(np.cumsum(self.lengths), times, side="right")
        for chain in np.unique(chains):
            ax.plot(times[chains == chain], values[0][chains == chain], color=(DATA, SECOND)[chain % 2], linewidth=0.7)


@attrs.frozen(eq=False)
class Fading(Picture):
    name = "correlogram"
    caption = "1 means that observations so far apart are the same, and 0 that they are as distant as any two."
    wide = True

    lags: Sequence[int]
    correlations: Floats
    summed: int
    spacing: int | None

    def draw(self, ax: Axes) -> None:
        lags, correlations = np.array(self.lags), self.correlations
        label(ax, "How the dependence fades", "lag", "correlation")
        ax.axhspan(-CLOSE, CLOSE, color=NULL, linewidth=0, label="nearly independent")
        ax.fill_between(lags, correlations, where=list(lags <= self.summed), color=SECOND, label="summed in tau")
        ax.plot(lags, correlations, color=DATA, marker="." if len(lags) < 80 else "", linewidth=1.2)
        if self.spacing is not None:
            ax.axvline(self.spacing, color=MARK, linestyle="--", linewidth=1, label=f"spacing {self.spacing:,}")
        if lags[-1] > MOST_ON_A_LINE:
            ax.set_xscale("log")
            ax.xaxis.set_major_formatter("{x:,.0f}")
        legend(ax)
