"""The pictures of where and when a series is dependent."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from objspace._utils.text import shortened
from objspace._utils.types import Axes, Floats
from objspace.analyses.location.records import Feature, Span
from objspace.plot.over_time import time_axis
from objspace.plot.style import DATA, MARK, NULL, SECOND, label, legend
from objspace.results.base import Picture
from objspace.results.trace import Trace

MOST_BARS, MOST_TICKS = 20, 8
SHADES = {"persistent": SECOND, "outlying": "#f0c9a0"}


@attrs.frozen(eq=False)
class When(Picture):
    name = "series"
    caption = "Episodes are shaded, and a line at the top marks each repeat."
    wide = True

    trace: Trace
    values: Floats
    what: str
    spells: Sequence[Span]
    pairs: Sequence[Span]

    def draw(self, ax: Axes) -> None:
        times = time_axis(ax, self.trace, "When", "value")
        ax.plot(times[-len(self.values) :], self.values, color=DATA, linewidth=0.9, label=shortened(self.what, 70))
        for kind, colour in SHADES.items():
            for number, spell in enumerate(each for each in self.spells if each.kind == kind):
                text = None if number else f"{kind} episode"
                ax.axvspan(spell.start - 0.5, spell.end + 0.5, color=colour, alpha=0.6, linewidth=0, label=text)
        if self.pairs:
            ends, top = [pair.end for pair in self.pairs], ax.get_xaxis_transform()
            ax.vlines(ends, 0.92, 1, color=MARK, transform=top, label="repeat")
        legend(ax)


@attrs.frozen(eq=False)
class Where(Picture):
    name = "features"
    caption = "A strength is how much of a feature its past predicts, as a correlation. Grey ones are within chance."

    table: Sequence[Feature]
    along_a_line: bool
    level: float

    def draw(self, ax: Axes) -> None:
        strengths = np.array([feature.strength for feature in self.table])
        named = np.array([feature.pvalue <= self.level for feature in self.table])
        groups = {"dependent": (MARK, named), "within chance": (NULL, ~named)}
        order = np.lexsort([-strengths, ~named])
        _bars(ax, self.table, strengths, groups, None if self.along_a_line else order, ("Where", "strength"))
        ax.set(**{"ylim" if self.along_a_line else "xlim": (0, max(0.5, 1.05 * strengths.max()))})
        legend(ax)


@attrs.frozen(eq=False)
class Weights(Picture):
    name = "direction"
    caption = "The mixture that has the most memory. The weights are for features in standard deviations."

    table: Sequence[Feature]
    along_a_line: bool
    weights: Floats

    def draw(self, ax: Axes) -> None:
        order = None if self.along_a_line else np.argsort(-np.abs(self.weights), kind="stable")
        everything = {"weight": (DATA, np.ones(len(self.table), dtype=bool))}
        _bars(ax, self.table, self.weights, everything, order, ("The direction", "weight"))


def _bars(
    ax: Axes,
    table: Sequence[Feature],
    heights: Floats,
    groups: dict[str, tuple[str, np.ndarray]],
    order: np.ndarray | None,
    titles: tuple[str, str],
) -> None:
    """All the features along their line, or else the first few of an `order` under their names."""
    names = [shortened(feature.name.removeprefix("the ").removeprefix("point ")) for feature in table]
    if order is None:
        label(ax, titles[0], "point", titles[1])
        for text, (colour, members) in groups.items():
            ax.stairs(heights * members, np.arange(len(table) + 1) - 0.5, fill=True, color=colour, label=text)
        ticks = range(0, len(table), math.ceil(len(table) / MOST_TICKS))
        ax.set_xticks(ticks, [names[tick] for tick in ticks])
        return
    shown = order[:MOST_BARS]
    part = f": {len(shown)} of {len(table):,} features" if len(shown) < len(table) else ""
    label(ax, titles[0] + part, titles[1], "")
    for text, (colour, members) in groups.items():
        if members[shown].any():
            ax.barh(np.flatnonzero(members[shown]), heights[shown][members[shown]], color=colour, label=text)
    ax.set_yticks(range(len(shown)), [names[place] for place in shown], fontsize="small")
    ax.set_ylim(max(len(shown), 4) - 0.4, -0.6)
