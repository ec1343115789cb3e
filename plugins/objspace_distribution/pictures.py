"""Pictures of distributions: a fan of quantiles over time, or a few densities."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace_distribution.laws import Cloud, Law

BANDS = (1, 5, 10, 25)  # percent from either end
FEW, BINS = 4, 40
MOST_POINTS = 5000


def draw_laws(laws: Sequence[Law], ax: Any, times: Sequence[str], marked: Collection[Any]) -> None:
    if len(laws) <= FEW:
        _draw_densities(laws, ax, times)
        return
    percents = [*BANDS, 50, *(100 - each for each in reversed(BANDS))]
    rows = np.array([law.quantiles(np.array(percents) / 100) for law in laws]).T
    quantiles, steps = dict(zip(percents, rows, strict=True)), np.arange(len(laws))
    for number, percent in enumerate(BANDS):
        shade, text = 1 - 0.15 * (number + 1), f"{percent} to {100 - percent}%"
        colour = (shade - 0.1, shade, 0.95)
        ax.fill_between(steps, quantiles[percent], quantiles[100 - percent], color=colour, linewidth=0, label=text)
    ax.plot(quantiles[50], color="black", linewidth=0.9, label="median")
    dependent = [each for each in percents if f"standardised {each}% quantile" in marked]
    dependent += [50] * ("centre" in marked) + [25, 75] * ("spread" in marked)
    for number, percent in enumerate(dict.fromkeys(dependent)):
        ax.plot(quantiles[percent], color="C3", linewidth=0.8, label=None if number else "dependent")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)
    kit.time_ticks(ax, times)


def _draw_densities(laws: Sequence[Law], ax: Any, times: Sequence[str]) -> None:
    """Atoms on a grid are shared between points of that grid, or some would get two atoms and others one."""
    ends = np.array([law.quantiles(np.array([0.001, 0.999])) for law in laws])
    atoms = np.unique(np.concatenate([law.values for law in laws]))
    points = np.linspace(ends.min(), max(ends.max(), ends.min() + 1e-9), BINS)
    points = atoms if 2 < len(atoms) <= 4 * BINS and laws[0].sample is None else points
    densities = np.array([law.mass_around(points) for law in laws]) / np.gradient(points)
    kit.draw_curves(dict(zip(points.tolist(), densities.T, strict=True)), ax, times)
    ax.set_ylabel("density")


def draw_clouds(clouds: Sequence[Cloud], ax: Any, times: Sequence[str]) -> None:
    """Their first two coordinates, with a few points of each."""
    rng, count = np.random.default_rng(0), max(1, MOST_POINTS // len(clouds))
    points = [each.points[rng.choice(len(each.mass), min(count, len(each.mass)), p=each.mass)] for each in clouds]
    colours = np.repeat(kit.time_colours(ax, times), list(map(len, points)), axis=0)
    ax.scatter(*np.vstack(points).T[:2], 6, colours, alpha=0.6, linewidth=0)
    ax.set(xlabel="first axis", ylabel="second axis")
