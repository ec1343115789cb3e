"""The distance matrix as a picture."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from objspace.plot.style import axes, literal
from objspace.space.series import label_text

MOST_PIXELS = 1000


def distance_matrix(distances: Any, times: Any = None, ax: Axes | None = None) -> Axes:
    """The matrix from `objspace.distances`, by time. Blocks and bands along the diagonal are dependence."""
    matrix = np.asarray(distances)
    labels = list(range(len(matrix)) if times is None else times)
    if matrix.shape != (len(labels), len(labels)):
        raise ValueError(f"distances must be square, with one time a row, but its shape is {matrix.shape}")
    ax = axes(ax, "Distance between observations", "time", "time", size=(6.4, 5.2))
    step, edge = -(-len(matrix) // MOST_PIXELS), len(matrix) - 0.5
    shown = matrix[::step, ::step]
    # One outlier would otherwise take the whole colour scale.
    low, high = np.quantile(shown[shown > 0], [0.01, 0.99]) if shown.any() else (0, 1)
    image = ax.imshow(shown, "viridis", vmin=low if low < high else 0, vmax=high, extent=(-0.5, edge, edge, -0.5))
    ax.figure.colorbar(image, ax=ax, label="distance", extend="both")
    ticks = np.unique(np.linspace(0, len(matrix) - 1, 5).round().astype(int))
    texts = [literal(label_text(labels[tick])[:30]) for tick in ticks]
    ax.set_xticks(ticks, texts, rotation=30, ha="right")
    ax.set_yticks(ticks, texts)
    return ax
