"""The features of a series: labelled numbers for each object, found without regard to the order."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, Self

import attrs
import numpy as np

from objspace import kit
from objspace._utils.types import Floats, Ints
from objspace.errors import InvalidSeriesError, muted
from objspace.runtime.blas import serial_blas
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import ask, blaming, offers
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.distances import Sample

MOST_COORDINATES = 24


@attrs.frozen(eq=False)
class Features:
    """One column of `values` for each label."""

    labels: Sequence[Any]
    values: Floats

    @classmethod
    def of(cls, sample: Sample, coordinates: Callable[[], Coordinates]) -> "Features":
        objects, series = sample.as_given()
        with sample.timeline.naming(by_row=True), serial_blas(), muted():
            found = own_features(sample.space, objects, series) or _cells(sample.space, objects, series)
        if found is None:
            return cls.of_coordinates(coordinates())
        rows = sample.timeline.rows
        return found if rows is None or series is not sample.series.source.given else found.in_order(rows)

    @classmethod
    def of_coordinates(cls, coordinates: Coordinates) -> Self:
        values = coordinates.scale * coordinates.leading(MOST_COORDINATES)
        return cls([f"coordinate {place + 1}" for place in range(values.shape[1])], values)

    def in_order(self, rows: Ints) -> Self:
        return attrs.evolve(self, values=self.values[rows])

    def at(self, labels: Sequence[Any]) -> Floats:
        """The columns with these labels. One that is lacking, as a category may be, is zero."""
        places = {label: place for place, label in enumerate(self.labels)}
        return np.pad(self.values, [(0, 0), (0, 1)])[:, [places.get(label, -1) for label in labels]]


def own_features(space: ConfiguredSpace, objects: Any, series: Any) -> Features | None:
    """Those that the space gives, if it does."""
    if not offers(space, "features", 2) or (given := ask(space, "features", objects, series)) is None:
        return None
    member = f"features of {space.title}"
    if not hasattr(given, "items"):
        raise InvalidSeriesError(f"{member} gave a {type(given).__name__}, and not a dict of labels to columns")
    with blaming(space, "features"):
        columns = [(label, np.asarray(column, dtype=np.float64)) for label, column in given.items()]
    if not columns:
        return None
    labels = [label for label, _ in columns]
    if len(set(labels)) < len(labels):
        raise InvalidSeriesError(f"{member} gave the label {max(labels, key=labels.count)!r} to several columns")
    for label, column in columns:
        if column.shape != (len(objects),):
            raise InvalidSeriesError(f"{member} gave shape {column.shape} as {label!r}, for {len(objects)} objects")
    values = np.array([column for _, column in columns]).T
    if not np.isfinite(values).all():
        position, place = np.argwhere(~np.isfinite(values))[0]
        raise InvalidSeriesError(f"{member} gave {values[position, place]} as {labels[place]!r}", int(position))
    return Features(labels, values)


def _cells(space: ConfiguredSpace, objects: Any, series: Any) -> Features | None:
    if space.reads == "distances" or not isinstance(objects, list | tuple | np.ndarray):
        return None
    with suppress(TypeError, ValueError):
        values = kit.as_array(objects)
        if not _are_keys(values):
            return Features(kit.part_labels(series, *values.shape[1:]), values.reshape(len(values), -1))
    return None


def _are_keys(values: Floats) -> bool:
    """Whole numbers that all differ, such as 0 to n - 1, by which a distance looks its objects up."""
    return values[0].size == 1 and not (values % 1).any() and len(np.unique(values)) == len(values)
