"""The pictures that only a test of the whole series has."""

import attrs
import numpy as np

from objspace._utils.text import literal
from objspace._utils.types import Axes, Floats
from objspace.engine.pvalues import critical_value
from objspace.engine.statistics.spectral import process
from objspace.plot.style import DATA, MARK, NULL, label, legend
from objspace.results.base import Picture

PERIODS = (24, 12, 7, 5, 4, 3, 2)


@attrs.frozen(eq=False)
class Process(Picture):
    name = "process"
    in_overview = False
    caption = "All the lags combined, by frequency. With no dependence, the curve stays mostly in the grey."

    xi: Floats
    envelope: Floats
    level: float

    def draw(self, ax: Axes) -> None:
        _over_frequency(ax, "Spectral process", "$S_n$")
        low, high = self.envelope
        frequencies = np.linspace(0, np.pi, len(low))
        text = f"{100 * (1 - self.level):g}% envelope with no dependence"
        ax.fill_between(frequencies, low, high, color=NULL, linewidth=0, label=text)
        ax.plot(frequencies, process(self.xi, frequencies), color=DATA, label="observed")
        legend(ax)


@attrs.frozen(eq=False)
class SpectralDensity(Picture):
    name = "spectral_density"
    in_overview = False
    caption = (
        "Flat with no dependence. A peak at the left edge is slow change, and any other is a cycle. A cycle also "
        "peaks at a half and a third of its period, sometimes higher."
    )

    adcv: Floats
    variance: float
    n: int
    bandwidth: int

    def draw(self, ax: Axes) -> None:
        _over_frequency(ax, "Generalized spectral density", "density")
        adcv, frequencies = self.adcv[: self.bandwidth], np.linspace(0, np.pi, 601)
        lags = np.arange(1, len(adcv) + 1)
        terms = (1 - lags / (len(lags) + 1)) * (1 - lags / self.n) * adcv
        density = (self.variance + 2 * np.cos(np.outer(frequencies, lags)) @ terms) / (2 * np.pi)
        ax.axhline(self.variance / (2 * np.pi), color="gray", linestyle="--", label="no dependence")
        ax.plot(frequencies, density, color=DATA, label=f"estimate from {len(lags)} lags")
        ax.set_ylim(min(0, density.min()), 1.05 * density.max() or 1)
        legend(ax)


@attrs.frozen(eq=False)
class NullDistribution(Picture):
    name = "null_distribution"
    in_overview = False
    caption = (
        "What the statistic would be with no dependence. The p-value is the share at or beyond the observed value."
    )

    title: str
    draws: Floats
    statistic: float
    pvalue: float
    level: float

    def draw(self, ax: Axes) -> None:
        label(ax, "Null distribution", f"{literal(self.title)} statistic", "resamples")
        values = np.append(self.draws, self.statistic)
        bins = np.linspace(0, 1.02 * values.max() or 1, 41)
        if values.min() < 0 or values.min() > values.max() / 2:  # a user's statistic need not start at zero
            bins = np.histogram_bin_edges([*values, values[0] - 1e-9 * abs(values[0])], 40)
        elif values.min() > 0 and values.max() > 10 * np.median(values):  # or the null would fill a single bin
            ax.set_xscale("log")
            bins = np.geomspace(values.min(), values.max(), 60)
        ax.hist(self.draws, bins.tolist(), color=NULL, label="no dependence")
        if np.isfinite(critical := float(critical_value(self.draws, self.level))):
            ax.axvline(critical, color="gray", linestyle="--", label=f"{100 * self.level:g}% critical value")
        ax.axvline(self.statistic, color=MARK, label=f"observed (p = {self.pvalue:.3g})")
        legend(ax)


def _over_frequency(ax: Axes, title: str, ylabel: str) -> None:
    """The axis is even in frequency, and labelled by the period of a cycle at that frequency."""
    label(ax, title, "period of the cycle, in observations", ylabel)
    ax.set_xticks([0, *(2 * np.pi / period for period in PERIODS)], ["∞", *map(str, PERIODS)])
    ax.set_xlim(0, np.pi)
