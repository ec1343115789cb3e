"""The distance matrix as a picture."""

import math
from typing import Any

import attrs
import numpy as np

from objspace._utils.text import label_text, literal
from objspace._utils.types import Axes
from objspace.plot.style import drawn, label
from objspace.results.base import Picture
from objspace.space.measuring.projection import evenly_spaced

MOST_PIXELS = 1000


def distance_matrix(distances: Any, times: Any = None, ax: Axes | None = None) -> Axes:
    """The distances by time. Dark blocks and bands along the diagonal are dependence.

    Parameters
    ----------
    distances
        A matrix from `objspace.distances`.
    times
        A label for each of its rows.
    ax
        Where to draw. None makes a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        Those that were drawn on.

    Examples
    --------
    >>> import objspace
    >>> ax = objspace.plot.distance_matrix(objspace.distances(objspace.simulate.tar(100, rng=0)))
    """
    return drawn(DistanceMatrix(distances, times), ax)


@attrs.frozen(eq=False)
class DistanceMatrix(Picture):
    name = "distance_matrix"
    caption = (
        "Dark is close. Dark blocks or bands along the diagonal are observations that resemble their neighbours "
        "in time."
    )

    distances: Any
    times: Any

    @property
    def size(self) -> tuple[float, float]:
        return 6.4, 5.2

    def draw(self, ax: Axes) -> None:
        matrix = np.asarray(self.distances)
        labels = list(range(len(matrix)) if self.times is None else self.times)
        if matrix.shape != (len(labels), len(labels)):
            raise ValueError(f"distances must be square, with one time a row, but its shape is {matrix.shape}")
        label(ax, "Distance between observations", "time", "time")
        step, edge = math.ceil(len(matrix) / MOST_PIXELS), len(matrix) - 0.5
        shown = matrix[::step, ::step]
        # One outlier would otherwise take the whole colour scale.
        low, high = np.quantile(shown[shown > 0], [0.01, 0.99]) if shown.any() else (0, 1)
        image = ax.imshow(shown, "viridis", vmin=low if low < high else 0, vmax=high, extent=(-0.5, edge, edge, -0.5))
        ax.figure.colorbar(image, ax=ax, label="distance", extend="both")
        ticks = evenly_spaced(len(matrix), 5)
        texts = [literal(label_text(labels[tick])[:30]) for tick in ticks]
        ax.set_xticks(ticks, texts, rotation=30, ha="right")
        ax.set_yticks(ticks, texts)
