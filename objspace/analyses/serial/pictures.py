"""The pictures that only a test of the whole series has."""

from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.types import Axes, Floats
from objspace.engine.pvalues import critical_value
from objspace.engine.statistics.spectral import process
from objspace.plot.style import DATA, MARK, NULL, label, legend, literal
from objspace.results.base import Picture


@attrs.frozen(eq=False)
class Process(Picture):
    name = "process"
    caption = "All the lags combined, by frequency. Under independence the curve stays mostly in the grey."

    xi: Floats
    envelope: Floats
    level: float

    def draw(self, ax: Axes) -> None:
        _over_frequency(ax, "Spectral process", "$S_n$")
        low, high = self.envelope
        frequencies = np.linspace(0, np.pi, len(low))
        text = f"{100 * (1 - self.level):g}% envelope under independence"
        ax.fill_between(frequencies, low, high, color=NULL, linewidth=0, label=text)
        ax.plot(frequencies, process(self.xi, frequencies), color=DATA, label="observed")
        legend(ax)


@attrs.frozen(eq=False)
class SpectralDensity(Picture):
    name = "spectral_density"
    caption = "Flat under independence. A peak at 0 is slow change; one at frequency f is a cycle of 2π/f steps."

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
        ax.axhline(self.variance / (2 * np.pi), color="gray", linestyle="--", label="flat under independence")
        ax.plot(frequencies, density, color=DATA, label=f"estimate from {len(lags)} lags")
        ax.set_ylim(min(0, density.min()), 1.05 * density.max() or 1)
        legend(ax)


@attrs.frozen(eq=False)
class NullDistribution(Picture):
    name = "null_distribution"
    caption = (
        "What the statistic would be under independence. The p-value is the share at or beyond the observed value."
    )

    title: str
    draws: Floats
    statistic: float
    pvalue: float
    level: float

    def draw(self, ax: Axes) -> None:
        label(ax, "Null distribution", f"{self.title} statistic", "resamples")
        values = np.append(self.draws, self.statistic)
        bins = np.linspace(0, 1.02 * values.max() or 1, 41)
        if values.min() > 0 and values.max() > 10 * np.median(values):  # or the null would fill a single bin
            ax.set_xscale("log")
            bins = np.geomspace(values.min(), values.max(), 60)
        ax.hist(self.draws, bins.tolist(), color=NULL, label="under independence")
        if np.isfinite(critical := float(critical_value(self.draws, self.level))):
            ax.axvline(critical, color="gray", linestyle="--", label=f"{100 * self.level:g}% critical value")
        ax.axvline(self.statistic, color=MARK, label=f"observed (p = {self.pvalue:.3g})")
        legend(ax)


@attrs.frozen(eq=False)
class Spaces(Picture):
    name = "spaces"
    caption = "An adjusted p-value allows for having tried the other spaces."

    labels: Sequence[str]
    alone: Sequence[float]
    adjusted: Sequence[float]
    n_resamples: int
    level: float

    @property
    def size(self) -> tuple[float, float]:
        return 7, 2 + 0.4 * len(self.labels)

    def draw(self, ax: Axes) -> None:
        rows = np.arange(len(self.labels))
        label(ax, f"Combined p = {min(self.adjusted):.3g}", "p-value", "")
        ax.axvline(self.level, color="gray", linestyle="--", label=f"{100 * self.level:g}%")
        ax.plot(self.alone, rows, "o", color=DATA, fillstyle="none", ms=9, label="alone")
        ax.plot(self.adjusted, rows, "o", color=DATA, label="adjusted")
        ax.set(xscale="log", xlim=(0.7 / (self.n_resamples + 1), 1.2), ylim=(len(rows) - 0.5, -0.5))
        ax.set_yticks(rows, list(map(literal, self.labels)))
        legend(ax)


def _over_frequency(ax: Axes, title: str, ylabel: str) -> None:
    label(ax, title, "frequency", ylabel)
    ax.set_xticks(np.linspace(0, np.pi, 5), ["0", r"$\pi/4$", r"$\pi/2$", r"$3\pi/4$", r"$\pi$"])
    ax.set_xlim(0, np.pi)
