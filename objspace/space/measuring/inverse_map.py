"""From points in a sample's coordinates back to objects, in the user's own container, units and labels."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.errors import muted
from objspace.runtime.blas import serial_blas
from objspace.series.containers import container_of
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import ask, checked_rows
from objspace.space.measuring.coordinates import Coordinates
from objspace.space.measuring.distances import Sample

# The spaces that take the same data, where a bundled one has no inverse map.
SIBLINGS = {
    "distribution:kl": "distribution:hellinger or distribution:log-spectral",
    "distribution:itakura-saito": "distribution:hellinger or distribution:log-spectral",
    "distribution:ks": "distribution:energy",
    "distribution:sliced-w2": "distribution:w2",
    "sphere:geodesic": "sphere:chordal",  # for a direction opposite to the mean
}


class NoInverseMapError(ValueError):
    """Points in these coordinates cannot be turned into objects."""


def objects_at(sample: Sample, coordinates: Coordinates, values: Floats, positions: Ints) -> Any:
    """The objects at `values`, which are points like `coordinates.values`, or else `NoInverseMapError`.

    They take the labels of `positions`, which count in time order. A point that is no valid object gives the nearest.
    """
    if values.shape != (shape := (len(positions), coordinates.values.shape[1])):
        raise ValueError(f"values must have the shape {shape}, with a row for each position, not {values.shape}")
    space = sample.space
    with muted(), serial_blas():  # the series gave its warnings when it was validated
        rows = _rows_at(sample, coordinates, values)
        if not hasattr(space.base, "from_coordinates"):
            raise _no_inverse_map(space, "it has no member from_coordinates")
        with _as_no_inverse_map(space, "from_coordinates"):
            objects = space.base.from_coordinates(rows, sample.objects, sample.given)
    if objects is None:
        raise _no_inverse_map(space, "its from_coordinates has none for these data")
    found = container_of(objects)
    if found.n != len(values):
        raise _no_inverse_map(space, f"its from_coordinates gave {found.n} objects for {len(values)} rows")
    if isinstance(objects, np.ndarray) and objects.dtype.kind in "fc" and not np.isfinite(objects).all():
        raise _no_inverse_map(space, "its from_coordinates gave NaN or an infinite value")
    if sample.series.timeline.n != sample.n:  # the space reads the series in its own way, so no label is an object's
        return found.given
    try:
        return sample.series.put_back(found.given, positions)
    except (TypeError, ValueError) as error:
        raise _no_inverse_map(space, f"its objects do not fit the series' container ({error})") from error


def _rows_at(sample: Sample, coordinates: Coordinates, values: Floats) -> Floats:
    """The same points as the space's own rows."""
    if coordinates.origin != "scaling":
        assert coordinates.centre is not None
        return coordinates.centre + coordinates.in_own_rows(values)
    space = sample.space
    with _as_no_inverse_map(space, "linear_coordinates"):
        given = ask(space, "linear_coordinates", sample.objects)
        rows = None if given is None else checked_rows(space, "linear_coordinates", given, sample.n)
    if rows is None:
        raise _no_inverse_map(
            space, "for these data it gives only distances, and the coordinates come from scaling them"
        )
    # Principal coordinates are centred and orthogonal, so this is the least-squares map from them to the rows.
    centre, squares = rows.mean(axis=0), (coordinates.values**2).sum(axis=0)
    slopes = coordinates.values.T @ (rows - centre) / np.where(squares > 0, squares, 1)[:, None]
    return np.asarray(centre + values @ slopes)


@contextmanager
def _as_no_inverse_map(space: ConfiguredSpace, member: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except NotImplementedError as error:
        raise _no_inverse_map(space, str(error) or f"its {member} is not implemented") from error
    except Exception as error:
        raise _no_inverse_map(space, f"its {member} raised {type(error).__name__}: {error}") from error


def _no_inverse_map(space: ConfiguredSpace, cause: str) -> NoInverseMapError:
    advice = f". There is one in {SIBLINGS[space.name]}" if space.name in SIBLINGS else ""
    return NoInverseMapError(f"{space.title} has no inverse map from coordinates to objects: {cause}{advice}")
