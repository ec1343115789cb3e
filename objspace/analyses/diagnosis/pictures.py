"""The rows of a diagnosis' picture: the data, the fitted parts, and what is left."""

import attrs
import numpy as np

from objspace._utils.text import literal
from objspace._utils.types import Axes, Floats, Ints
from objspace.analyses.diagnosis.overview import Overview
from objspace.model.record import FittedModel
from objspace.plot.over_time import mark_breaks, time_axis
from objspace.plot.style import DATA, MARK, SECOND, legend
from objspace.results.base import Picture
from objspace.results.trace import Trace

WIDE_RANGE = 20  # of the largest value over the smallest, so that a logarithmic axis has some ticks


@attrs.frozen(eq=False)
class _Row(Picture):
    wide = True

    trace: Trace
    overview: Overview

    @property
    def size(self) -> tuple[float, float]:
        return (11, 2.3)

    def _in_own_units(self, ax: Axes, title: str, shown: Floats) -> Ints:
        if self.overview.logarithmic and shown.max() > WIDE_RANGE * shown.min():
            ax.set_yscale("log")
            ax.locator_params("y", subs=(1, 3) if shown.max() < WIDE_RANGE**2 * shown.min() else (1,))
            ax.yaxis.set_major_formatter("{x:g}")
            ax.yaxis.set_minor_formatter("")
        return time_axis(ax, self.trace, title, literal(self.overview.number[:40]))


@attrs.frozen(eq=False)
class DataAndFit(_Row):
    name = "series"
    caption = "Each object is shown by one number, which the axis names. The fit is what the description predicts."

    model: FittedModel | None = None

    @property
    def size(self) -> tuple[float, float]:
        return (11, 3.2)

    def draw(self, ax: Axes) -> None:
        times = self._in_own_units(ax, "The series over time", self.overview.values)
        ax.plot(times, self.overview.values, color=DATA, linewidth=0.9, label="series")
        if self.overview.fitted.size:
            ax.plot(times, self.overview.fitted, color=MARK, linewidth=0.9, label="fit")
        if self.model is not None:
            mark_breaks(ax, self.model.breaks)
            mark_breaks(ax, [place + 0.5 for place in self.model.kinks], "kink", "-.")
            if outliers := self.model.outliers:
                top = ax.get_xaxis_transform()
                ax.plot(outliers, [0.97] * len(outliers), "v", color="black", ms=4, transform=top, label="outlier")
        legend(ax)


@attrs.frozen(eq=False)
class FittedParts(_Row):
    name = "parts"
    caption = "What the description takes from the time alone, without the series' own past."

    def draw(self, ax: Axes) -> None:
        overview = self.overview
        times = self._in_own_units(ax, "The fitted parts", np.r_[overview.level, overview.seasonal])
        if overview.seasonal.size:
            text = "with the season" if overview.level.size else "season"
            ax.plot(times, overview.seasonal, color=SECOND if overview.level.size else MARK, linewidth=0.9, label=text)
        if overview.level.size:
            ax.plot(times, overview.level, color=MARK, linewidth=1.4, label="level")
        legend(ax)


@attrs.frozen(eq=False)
class WhatIsLeft(_Row):
    name = "left"
    caption = "The series less its fit, over any volatility. If the description holds, this shows no pattern."

    def draw(self, ax: Axes) -> None:
        overview, sizes = self.overview, self.trace.sizes
        values, fitted = overview.values, overview.fitted if overview.fitted.size else overview.values.mean()
        known = np.where(np.isfinite(fitted), fitted, np.nan)
        left = np.log(values / known) if overview.logarithmic else values - known
        words = "log of the ratio" if overview.logarithmic else "difference"
        if sizes.size:
            left, words = left[-len(sizes) :] / sizes, "standardised"
            left /= np.nanstd(left) or 1
        times = time_axis(ax, self.trace, "What is left", words)
        ax.axhline(0, color="black", linewidth=0.6)
        ax.plot(times[-len(left) :], left, color=DATA, linewidth=0.7)
