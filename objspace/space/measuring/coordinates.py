"""Coordinates for the objects of any space, found without regard to their order. Models are fitted in them."""

import attrs
import numpy as np

from objspace._utils.components import leading_components, principal_components
from objspace._utils.types import Floats
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.space.matrix.sources import ask, checked_rows
from objspace.space.measuring.distances import Sample, admit

SMALLEST_SINGULAR_VALUE = 1e-12  # of the largest; below it there is only rounding
SMALLEST_EIGENVALUE = 1e-12
TIED = 1e-5
CLOSED = ("sphere", "rotation", "manifold")
JUMP = 4.0  # times the true step, and the usual one


@attrs.frozen(eq=False)
class Coordinates:
    """Centred principal coordinates, largest first, in units of `scale`.

    `origin` is "embedding" or "space" if the space gave them, by `embed` or `coordinates`. Then `axes` and `centre`
    turn them back into its rows. It is "scaling" for classical scaling of the distances, which cannot hold the
    share `dropped` of them. The space's distance is about their Euclidean distance, raised to `power`.
    """

    values: Floats
    scale: float
    power: float
    origin: str
    axes: Floats | None = None
    dropped: float = 0.0
    centre: Floats | None = None

    def leading(self, count: int) -> Floats:
        """Those with tied variances are zero, since it is the order of the observations that tells them apart."""
        values = self.values[:, : count + 1]
        spreads = values.std(axis=0)
        differs = np.pad(spreads[1:] < (1 - TIED) * spreads[:-1], 1, constant_values=True)
        return np.asarray((values * (differs[1:] & differs[:-1]))[:, :count])

    def in_own_rows(self, values: Floats) -> Floats:
        """Differences between coordinates, in the space's own rows and units."""
        return self.scale * (values if self.axes is None else values @ self.axes)


def own_coordinates(sample: Sample) -> Coordinates | None:
    """Those that the space gives, if it does."""
    space = sample.space
    with sample.timeline.naming(), serial_blas():
        if sample.embedding is not None:
            return principal(sample.embedding, space.power, "embedding")
        if (given := ask(space, "coordinates", sample.objects)) is not None:
            return principal(checked_rows(space, "coordinates", given, sample.n), space.power, "space")
    return None


def coordinates_of(sample: Sample, workers: Workers) -> Coordinates:
    if (own := own_coordinates(sample)) is not None:
        return own
    admit(sample.n, 4 * sample.n**2)
    distances = sample.matrix(workers)
    with serial_blas():
        return _classical_scaling(distances, sample.space.power)


def warnings_about_jumps(sample: Sample, coordinates: Coordinates) -> list[str]:
    """The log map of a closed space is cut opposite to the mean, so a series that passes there seems to jump."""
    if coordinates.origin != "space" or sample.space.family not in CLOSED:
        return []
    steps = np.linalg.norm(np.diff(coordinates.values, axis=0), axis=1)
    place, width = int(steps.argmax()), np.linalg.norm(coordinates.values, axis=1).max()
    true = float(sample.space.base.distance(sample.objects[place], sample.objects[place + 1]))
    if steps[place] < max(1.5 * width, JUMP * np.median(steps), JUMP * true / coordinates.scale):
        return []
    return [
        f"After {sample.timeline.text(place)} the series passes opposite to its mean, where this space's coordinates "
        "wrap round. A model sees a jump there that the objects do not make. Use sphere:chordal or rotation:chordal, "
        "which have no such cut."
    ]


def principal(rows: Floats, power: float, origin: str) -> Coordinates:
    median = np.median(rows, axis=0)
    deviations = rows - median  # exactly zero in a constant column, whatever its offset
    scale = float(np.abs(deviations).max()) or 1.0
    deviations /= scale
    shift = deviations.mean(axis=0)
    deviations -= shift
    _, singular, axes = principal_components(deviations)
    axes = axes[: max(1, np.count_nonzero(singular > SMALLEST_SINGULAR_VALUE * singular[0]))]
    return Coordinates(deviations @ axes.T, scale, power, origin, axes, centre=median + scale * shift)


def _classical_scaling(distances: Floats, power: float) -> Coordinates:
    """The eigenvectors of -D^2 / 2, double-centred, which `distances` is turned into."""
    largest = float(distances.max()) or 1.0
    distances /= largest
    distances **= 2 / power
    means = distances.mean(axis=1)
    distances -= means[:, None]
    distances -= means - means.mean()
    distances *= -0.5
    values, vectors = leading_components(distances, overwrite=True)
    # Errors in the distances give eigenvalues of both signs, so tiny negative ones show how large those are.
    floor = max(SMALLEST_EIGENVALUE * values[0], min(-2 * values[-1], 1e-6 * values[0]))
    kept = max(1, np.count_nonzero(values > floor))
    dropped = float(np.abs(values[values < -floor]).sum() / (np.abs(values).sum() or 1))
    coordinates = vectors[:, :kept] * np.sqrt(values[:kept].clip(0))
    return Coordinates(np.ascontiguousarray(coordinates), largest ** (1 / power), power, "scaling", dropped=dropped)
