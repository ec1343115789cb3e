"""One series in one space, as part of a composed space."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, Self

import attrs
import numpy as np

from objspace import kit
from objspace._utils.types import Axes, Floats, Ints
from objspace.model.scaling import coordinates_for_features
from objspace.plot.of_objects import Shown, draw_by_space
from objspace.runtime.parallel import Workers
from objspace.series.containers.base import Container
from objspace.series.conversion import as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix.cache import DistanceCache
from objspace.space.matrix.sources import ask, checked_rows, offers, source_of
from objspace.space.measuring.distances import Sample, sample_of
from objspace.space.measuring.features import Features
from objspace.space.measuring.landmarks import Landmarks


@attrs.frozen(eq=False, slots=False)
class Part:
    """It is validated once, as a whole, and then serves any positions in any order."""

    sample: Sample

    @classmethod
    def of(cls, series: Any, space: ConfiguredSpace) -> Self:
        # Landmarks only say that no matrix of distances is needed yet.
        sample = sample_of(as_series(series, reorder=False), space, landmarks=Landmarks(2, 0))
        return cls(attrs.evolve(sample, landmarks=None))

    def with_distances_kept(self) -> Self:
        """If they may be costly."""
        return self if self.space.is_bundled else type(self)(attrs.evolve(self.sample, cache=DistanceCache()))

    @property
    def space(self) -> ConfiguredSpace:
        return self.sample.space

    @cached_property
    def _in_parts(self) -> tuple[Container, ConfiguredSpace]:
        return self.sample.in_parts()

    def distance(self, position: int, other: "Part", other_position: int) -> float:
        if other is self and self.sample.embedding is not None:  # its rows may depend on all the objects
            gap = self.sample.embedding[position] - self.sample.embedding[other_position]
            return float(np.linalg.norm(gap) ** self.space.power)
        return self.space.distance(self.sample.objects[position], other.sample.objects[other_position])

    def block(self, rows: Ints, columns: Ints) -> Floats:
        """The distances between the objects at these positions, by the space's fastest path."""
        container, space = self._in_parts
        places = rows if np.array_equal(rows, columns) else np.concatenate([rows, columns])
        source = source_of(space, container.take(places), places, whole=False)
        return source.block(slice(0, len(rows)), slice(len(places) - len(columns), len(places)))

    @cached_property
    def rows(self) -> Floats | None:
        """The space's own coordinates, which its inverse map takes."""
        if self.sample.embedding is not None:
            return self.sample.embedding
        for member in ("coordinates", "linear_coordinates"):
            if (given := ask(self.space, member, self.sample.objects)) is not None:
                return checked_rows(self.space, member, given, self.sample.n)
        return None

    def objects_at(self, rows: Floats) -> Any:
        base, sample = self.space.base, self.sample
        found = base.from_coordinates(rows, sample.objects, sample.given) if hasattr(base, "from_coordinates") else None
        if found is None:
            raise NotImplementedError(f"{self.space.title} has none")
        return found

    @cached_property
    def features(self) -> Features:
        return Features.of(self.sample, lambda: coordinates_for_features(self.sample, Workers(1)))

    def draw(self, positions: Ints, ax: Axes, times: Sequence[str], marked: Collection[Any]) -> None:
        """As its space does, or else its features."""
        if offers(self.space, "draw", 2):
            draw_by_space(attrs.evolve(Shown.at(self.sample, positions), times=times, marked=list(marked)), ax)
        else:
            kit.draw_columns(self.features_at(positions), ax, times, marked)

    def features_at(self, positions: Ints) -> dict[Any, Floats]:
        return dict(zip(self.features.labels, self.features.values[positions].T, strict=True))


@attrs.frozen(eq=False)
class Member:
    """An object of a composed space: a position in what the space made of the `whole` series."""

    whole: Any
    position: int


def members_of(whole: Any, n: int) -> list[Member]:
    return [Member(whole, position) for position in range(n)]


def positions_of(members: Sequence[Member]) -> Ints:
    return np.array([member.position for member in members])
