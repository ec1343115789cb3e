"""Places on the globe, by latitude and longitude."""

from typing import Any

import numpy as np

from objspace import InvalidSeriesError, kit
from objspace.kit import Floats
from objspace_geometry.maps import places_of, unwrapped
from objspace_geometry.sphere import Geodesic, is_latitude

NEAR_POLE = 1e-9  # degrees


class Haversine(Geodesic):
    """The great-circle distance between places, in radians

    Negative type, and strong if the places lie in an open hemisphere.

    Shape: (n, 2) degrees. The latitude comes first, unless the second column's name says otherwise.

    Source: Lyons (2020).
    """

    name = "sphere:haversine"
    used_for = "Places: latitude and longitude in degrees"

    def __init__(self) -> None:
        super().__init__()

    def validate(self, series: Any) -> Floats:
        """Unit vectors."""
        values = kit.as_array(series)
        if values.shape[1:] != (2,):
            raise InvalidSeriesError(f"a place is a latitude and a longitude, but its shape is {values.shape[1:]}", 0)
        latitudes, longitudes = values[:, _order(series)].T
        cause = "its latitude is beyond 90 degrees; put the latitude first, or name the columns lat and lon"
        kit.refuse(np.abs(latitudes) > 90 + NEAR_POLE, cause)
        kit.refuse(np.abs(longitudes) > 360, "its longitude is beyond 360 degrees")
        if np.abs(latitudes).max() <= np.pi / 2 and np.abs(longitudes).max() <= 2 * np.pi and np.ptp(longitudes) > 1:
            kit.warn("these places look like radians, but are read as degrees; convert them with numpy.degrees")
        north, east = np.radians(latitudes), np.radians(longitudes)
        return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    def negative_type_of(self, objects: Floats) -> str:
        return "strong" if (objects @ objects.mean(axis=0) > 0).all() else "negative"

    def features(self, objects: Floats, series: Any) -> dict[Any, Floats]:
        labels = np.array(kit.part_labels(series, 2), dtype=object)[_order(series)].tolist()
        latitudes, longitudes = places_of(objects)
        names = ["latitude", "longitude"] if labels == [0, 1] else labels
        return dict(zip(names, [latitudes, unwrapped(longitudes)], strict=True))

    def _as_given(self, vectors: Floats, series: Any) -> Floats:
        """Longitudes are above 180 only if some of the series' are."""
        latitudes, longitudes = places_of(vectors)
        if kit.as_array(series).max() > 180:
            longitudes %= 360
        return np.column_stack([latitudes, longitudes])[:, _order(series)]

    def _chords(self, a: Any, b: Any) -> tuple[float, float]:
        return super()._chords(*((a, b) if np.size(a) == 3 else self.validate([a, b])))


def _order(series: Any) -> list[int]:
    """The columns of the latitude and the longitude."""
    first, second = kit.part_labels(series, 2)
    is_swapped = (is_latitude(second) and not is_latitude(first)) or (str(first).lower(), str(second).lower()) == (
        "x",
        "y",
    )
    return [1, 0] if is_swapped else [0, 1]
