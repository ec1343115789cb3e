"""Pictures of one test."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from objspace._arguments import whole_number
from objspace.engine import statistics
from objspace.plot.style import DATA, MARK, NULL, axes, legend, literal
from objspace.results import ADCVResult, CombinedResult, TestResult
from objspace.results.wording import STATISTIC_NAMES

OVERVIEW_SIZE = (11, 7)


def overview(result: TestResult, figure: Figure | None = None) -> Figure:
    """The correlogram, the spectral process, the spectral density and the null distribution."""
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=OVERVIEW_SIZE, layout="constrained")
    pictures: list[Callable[..., Axes]] = [correlogram, process, spectral_density, null_distribution]
    for picture, ax in zip(pictures, figure.subplots(2, 2).flat, strict=True):
        picture(result, ax=ax)
    figure.suptitle(f"Serial independence in {literal(result.space)}: p = {result.pvalue:.3g}, n = {result.n:,}")
    return figure


def correlogram(result: TestResult | ADCVResult, ax: Axes | None = None) -> Axes:
    """V_n(k) / V_n(0) by lag, over what independence would give. A test shows its first lags only."""
    ax = axes(ax, "Auto-distance correlation", "lag", "ADCV / ADCV at lag 0")
    if isinstance(result, TestResult):
        shown = max(1, min(len(result.adcv_band), result.n // 2))  # later lags have few pairs, and wide bands
        values, band = (part[:shown] / (result.variance or 1) for part in (result.adcv, result.adcv_band))
        level = 0.05
    else:
        values, band, level = result.adcf, result.pointwise_band, result.level
    lags, edges = np.arange(1, len(values) + 1), np.arange(len(values) + 1) + 0.5
    if np.isfinite(band).all():
        ax.stairs(band, edges, fill=True, color=NULL, label=f"{100 * (1 - level):g}% bound, each lag alone")
    if isinstance(result, ADCVResult) and np.isfinite(result.simultaneous_band).all():
        label = "the same, all lags at once"
        ax.stairs(result.simultaneous_band, edges, baseline=None, color=MARK, linestyle="--", label=label)
    ax.axhline(0, color="black", linewidth=0.6)
    ax.vlines(lags, 0, values, color=DATA, linewidth=1.2)
    ax.plot(lags, values, "o", color=DATA, markersize=3.5, label="observed")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    return legend(ax)


def process(result: TestResult, ax: Axes | None = None) -> Axes:
    """The spectral process S_n, inside its pointwise null envelope."""
    ax = _over_frequency(ax, "Spectral process", "$S_n$")
    low, high = result.process_envelope
    frequencies = np.linspace(0, np.pi, len(low))
    ax.fill_between(frequencies, low, high, color=NULL, linewidth=0, label="95% envelope under independence")
    values = statistics.process((result.n - result.lags) * result.adcv, frequencies)
    ax.plot(frequencies, values, color=DATA, label="observed")
    return legend(ax)


def spectral_density(result: TestResult, ax: Axes | None = None, *, bandwidth: int | None = None) -> Axes:
    """The generalized spectral density, smoothed by Bartlett's window over `bandwidth` lags (2 sqrt(n))."""
    width = round(2 * result.n**0.5) if bandwidth is None else whole_number("bandwidth", bandwidth)
    ax = _over_frequency(ax, "Generalized spectral density", "density")
    lags, frequencies = result.lags[:width], np.linspace(0, np.pi, 601)
    terms = (1 - lags / (len(lags) + 1)) * (1 - lags / result.n) * result.adcv[:width]
    density = (result.variance + 2 * np.cos(np.outer(frequencies, lags)) @ terms) / (2 * np.pi)
    ax.axhline(result.variance / (2 * np.pi), color="gray", linestyle="--", label="flat under independence")
    ax.plot(frequencies, density, color=DATA, label=f"estimate from {len(lags)} lags")
    ax.set_ylim(min(0, density.min()), 1.05 * density.max() or 1)
    return legend(ax)


def null_distribution(result: TestResult | CombinedResult, ax: Axes | None = None) -> Axes:
    """The resampled statistics, with the observed one and the 5% critical value."""
    name = STATISTIC_NAMES[result.statistic_name] if isinstance(result, TestResult) else "combined"
    ax = axes(ax, "Null distribution", f"{name} statistic", "resamples")
    values = np.append(result.null_distribution, result.statistic)
    bins = np.linspace(0, 1.02 * values.max() or 1, 41)
    if values.min() > 0 and values.max() > 10 * np.median(values):  # or the null would fill a single bin
        ax.set_xscale("log")
        bins = np.geomspace(values.min(), values.max(), 60)
    ax.hist(result.null_distribution, bins.tolist(), color=NULL, label="under independence")
    if np.isfinite(critical := result.critical_value(0.05)):
        ax.axvline(critical, color="gray", linestyle="--", label="5% critical value")
    ax.axvline(result.statistic, color=MARK, label=f"observed (p = {result.pvalue:.3g})")
    return legend(ax)


def _over_frequency(ax: Axes | None, title: str, ylabel: str) -> Axes:
    ax = axes(ax, title, "frequency", ylabel)
    ax.set_xticks(np.linspace(0, np.pi, 5), ["0", r"$\pi/4$", r"$\pi/2$", r"$3\pi/4$", r"$\pi$"])
    ax.set_xlim(0, np.pi)
    return ax
