"""Several angles at once, such as a molecule's dihedral angles or the wind at several stations."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from objspace import kit
from objspace.kit import Floats
from objspace_geometry.maps import unwrapped
from objspace_geometry.sphere import Chordal


class Torus:
    """The root of the sum of each angle's squared chord

    Strong negative type: the torus is a subset of a Euclidean space.

    Shape: (n, d) angles. `unit` is "radians" or "degrees".

    Source: Lyons (2013).
    """

    name = "torus:chordal"
    used_for = "Several angles at once, such as dihedral angles"
    strong_negative_type = True

    def __init__(self, unit: str | None = None) -> None:
        self.circle = Chordal(unit)

    def validate(self, series: Any) -> Floats:
        """The cosine and the sine of each angle, side by side."""
        return np.hstack([self.circle.validate(column) for column in _columns(series)])

    def distance(self, a: Floats, b: Floats) -> float:
        return float(np.linalg.norm(np.subtract(a, b)))

    def embed(self, objects: Floats) -> Floats:
        return objects

    def from_coordinates(self, rows: Floats, objects: Floats, series: Any) -> Floats:
        columns = _columns(series)
        pairs = zip(np.hsplit(rows, len(columns)), columns, strict=True)
        angles = np.column_stack([self.circle.from_coordinates(own, own, column) for own, column in pairs])
        return angles.reshape(len(rows), *kit.as_array(series).shape[1:])

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats]:
        """Unlike an angle, these have no jump."""
        names = _names(series)
        return dict(zip((f"{part} of {name}" for name in names for part in ("cosine", "sine")), objects.T, strict=True))

    def draw(self, objects: Any, ax: Any, series: Any, times: Sequence[str], marked: Collection[Any]) -> None:
        """Each angle in degrees, with its jump where it has the fewest values."""
        degrees, names = np.degrees(np.arctan2(objects[:, 1::2], objects[:, ::2])).T, _names(series)
        own = [name for name in names if f"cosine of {name}" in marked or f"sine of {name}" in marked]
        kit.draw_columns(dict(zip(names, map(unwrapped, degrees), strict=True)), ax, times, own)


def _columns(series: Any) -> Floats:
    values = kit.as_array(series)
    return values.reshape(len(values), -1).T


def _names(series: Any) -> list[str]:
    labels = kit.part_labels(series, *kit.as_array(series).shape[1:])
    return [label if isinstance(label, str) else f"angle {label}" for label in labels]
