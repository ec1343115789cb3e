"""Pictures of directions, with no jump at a full turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats

INNER = 0.3  # the radius of the first time


def draw_angles(vectors: Floats, ax: Any, times: Sequence[str]) -> None:
    """A polar plot, in which time runs outward. Angles run clockwise from the top, as on a compass."""
    radii, ring = np.linspace(INNER, 1, len(vectors)), np.linspace(0, 2 * np.pi, 181)
    ax.scatter(radii * vectors[:, 1], radii * vectors[:, 0], _area(len(vectors)), kit.time_colours(ax, times))
    ax.plot(1.05 * np.sin(ring), 1.05 * np.cos(ring), color="gray", linewidth=0.6)
    for degrees in range(0, 360, 45):
        turn = np.radians(degrees)
        ax.text(1.2 * np.sin(turn), 1.2 * np.cos(turn), f"{degrees}°", ha="center", va="center", fontsize="small")
    ax.set(aspect="equal", xlim=(-1.35, 1.35), ylim=(-1.3, 1.3))
    ax.set_axis_off()


def draw_places(vectors: Floats, ax: Any, times: Sequence[str]) -> None:
    """A map, which is cut at the longitude that is emptiest."""
    latitudes, longitudes = places_of(vectors)
    ax.scatter(unwrapped(longitudes), latitudes, _area(len(vectors)), kit.time_colours(ax, times))
    ax.xaxis.set_major_formatter(lambda degrees, _: f"{(degrees + 180) % 360 - 180:g}")
    ax.set(xlabel="longitude", ylabel="latitude")


def places_of(vectors: Floats) -> tuple[Floats, Floats]:
    """Latitudes and longitudes, in degrees."""
    x, y, z = vectors.T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def unwrapped(degrees: Floats) -> Floats:
    """With the jump of a full turn in their widest gap."""
    ordered = np.sort(degrees)
    first = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.asarray(first + (degrees - first) % 360)


def _area(count: int) -> float:
    return float(np.clip(3000 / count, 3, 40))
