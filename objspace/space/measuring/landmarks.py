"""The distances from every observation to a few landmarks, chunk by chunk.

Each chunk is validated and measured together with the landmarks, so that a space can align or shift the two as it
would the whole series. If that changes a distance between two landmarks, the space needs the whole series.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from typing import Any, Self

import attrs
import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.types import Floats, Ints
from objspace.errors import muted
from objspace.runtime.parallel import Workers
from objspace.series.chunks import Chunk, total
from objspace.series.containers import container_of, joined
from objspace.series.containers.base import Container
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.sources import Source, placed, source_of
from objspace.space.matrix.whole import whole_matrix
from objspace.space.measuring.checks import extremes_of
from objspace.space.measuring.codes import Extremes
from objspace.space.measuring.projection import ANCHORS, Projection, evenly_spaced, step_for
from objspace.space.measuring.validated import Validated

STREAM = (0, 1)  # the resamples' streams have keys of one number
FEWEST_TRIED, MOST_TRIED = 48, 128  # observations on which the share that the landmarks keep is measured
ENTRIES_AT_ONCE = 1 << 16
CHEAP_ENTRIES_AT_ONCE = 1 << 18
MOST_ROWS = 256  # as in the blocks of a whole matrix
TOLERANCE = 1e-6  # of a landmark's largest distance


class NeedsWholeSeries(Exception):
    """The space gives other distances for part of the series than for all of it."""


@attrs.frozen
class Landmarks:
    """How many landmarks to draw, and from which seed. They are drawn without regard to the values."""

    count: int
    seed: int

    def positions(self, n: int) -> tuple[Ints, Ints]:
        """Those of the landmarks, and of the observations that try them."""
        rng, counts = stream(self.seed, *STREAM), (self.count, min(max(self.count, FEWEST_TRIED), MOST_TRIED))
        landmarks, trial = (np.sort(rng.choice(n, min(count, n), replace=False)) for count in counts)
        return landmarks, trial


@attrs.define(eq=False)
class ToLandmarks:
    """What the engine's protocol of this name asks for. A pass over the series also fills `seen`."""

    container: Container
    sample: Any  # the observations that were drawn, as the series holds them
    trial: Floats
    among_trial: Floats
    measure: "_Measure"
    workers: Workers
    seen: "Seen" = attrs.field(init=False)

    @classmethod
    def of(cls, container: Container, space: ConfiguredSpace, landmarks: Landmarks, workers: Workers) -> Self:
        positions, trial = landmarks.positions(container.n)
        drawn = np.union1d(positions, trial)
        sample = container.take(drawn)
        matrix = _matrix(space, sample, drawn, workers)
        own, tried = np.searchsorted(drawn, positions), np.searchsorted(drawn, trial)
        among = matrix[np.ix_(own, own)]
        witness = int(among.sum(axis=1).argmax())  # the most outlying one shows a change of scale best
        parts = container_of(sample)
        measure = _Measure(space, parts.take(np.append(own[witness], own)), positions, witness, among, container.n)
        return cls(container, sample, matrix[np.ix_(tried, own)], matrix[np.ix_(tried, tried)], measure, workers)

    @property
    def n(self) -> int:
        return self.container.n

    @property
    def among(self) -> Floats:
        return self.measure.among

    @property
    def space(self) -> ConfiguredSpace:
        return self.measure.space

    @property
    def positions(self) -> Ints:
        return self.measure.positions

    def total(self, digest: Callable[[Iterator[Floats], int], Any], overlap: int) -> Any:
        # Each observation of a matrix of distances is a whole row, which is not worth sending anywhere.
        local = self.measure.space.reads == "distances"
        found = total(self.container, partial(_digested, self.measure, digest), overlap, self.workers, local=local)
        self.seen = found.seen
        return found.value


def distances_among(container: Container, space: ConfiguredSpace, positions: Ints, workers: Workers) -> Floats:
    """The matrix of some of the observations."""
    return _matrix(space, container.take(positions), positions, workers)


def _matrix(space: ConfiguredSpace, sample: Any, positions: Ints, workers: Workers) -> Floats:
    return whole_matrix(source_of(space, _objects(space, sample, positions), positions), workers)


@attrs.frozen(eq=False)
class Seen:
    """What the picture and the checks of the data need of some chunks."""

    projection: Projection
    extremes: Extremes | None

    def __add__(self, later: "Seen") -> "Seen":
        if self.extremes is None or later.extremes is None or len(self.extremes.lows) != len(later.extremes.lows):
            return Seen(self.projection + later.projection, None)
        return Seen(self.projection + later.projection, self.extremes + later.extremes)


@attrs.frozen(eq=False)
class _Digested:
    value: Any
    seen: Seen

    def __add__(self, later: "_Digested") -> "_Digested":
        return _Digested(self.value + later.value, self.seen + later.seen)


@attrs.frozen(eq=False)
class _Measure:
    """All that a worker needs beside its chunk."""

    space: ConfiguredSpace
    landmarks: Any  # as the series holds them, after a copy of the witness
    positions: Ints
    witness: int
    among: Floats
    n: int

    def blocks(self, source: Source) -> Iterator[tuple[Ints, Floats]]:
        """Rows of distances with their positions, from a source of a chunk and then `landmarks`."""
        count, entries = source.n - len(self.landmarks), CHEAP_ENTRIES_AT_ONCE if source.cheap else ENTRIES_AT_ONCE
        columns, height = slice(count + 1, source.n), math.ceil(entries / len(self.among))
        height = height if source.cheap else min(height, MOST_ROWS)
        self._check(source.places[count : count + 1], source.block(slice(count, count + 1), columns))
        for start in range(0, count, height):
            rows = slice(start, min(start + height, count))
            block = source.block(rows, columns)
            self._check(source.places[rows], block)
            yield source.places[rows], block

    def _check(self, places: Ints, block: Floats) -> None:
        """The rows that belong to landmarks are known. A regularised distance may differ on the diagonal."""
        if isinstance(self.space.base, Validated):
            return
        for landmark in range(*np.searchsorted(self.positions, [places[0], places[-1] + 1])):
            errors = np.abs(block[self.positions[landmark] - places[0]] - self.among[landmark])
            if np.delete(errors, landmark).max() > TOLERANCE**self.space.power * self.among[landmark].max():
                raise NeedsWholeSeries


def _digested(measure: _Measure, digest: Callable[[Iterator[Floats], int], Any], chunk: Chunk) -> _Digested:
    space, own = measure.space, np.arange(chunk.start, chunk.start + len(chunk.part))
    places = np.concatenate([own, measure.positions[[measure.witness]], measure.positions])
    # Of another package's space, only `cross` is known to be safe in threads.
    with nullcontext() if space.is_bundled else space.one_at_a_time:
        objects = _objects(space, joined(chunk.part, measure.landmarks), places)
        source = source_of(space, objects, places, whole=False)
    anchors, step, near = evenly_spaced(len(measure.among), ANCHORS), step_for(measure.n), []

    def blocks() -> Iterator[Floats]:
        for rows, block in measure.blocks(source):
            near.append(block[(rows % step == 0) & (rows < chunk.start + chunk.count)][:, anchors])
            yield block

    value = digest(blocks(), chunk.count)
    shown = slice(-chunk.start % step, chunk.count, step)
    projection = Projection.of(np.concatenate(near), measure.among[np.ix_(anchors, anchors)], objects, shown)
    part = container_of(chunk.part).values[: chunk.count]
    extremes = None if isinstance(space.base, Validated) else extremes_of(part, space, chunk.start)
    return _Digested(value, Seen(projection, extremes))


def _objects(space: ConfiguredSpace, part: Any, places: Ints) -> Any:
    """The start of the series has given the space's warnings."""
    with muted(), placed(places):
        objects = space.validate(part)
    if len(objects) != len(places):
        raise NeedsWholeSeries
    return objects
