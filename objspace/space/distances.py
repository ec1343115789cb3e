"""Series -> validated objects -> distances: the first half of every analysis."""

from collections.abc import Callable
from typing import Any

import attrs

from objspace._utils.memory import require_memory
from objspace._utils.parallel import Workers
from objspace._utils.series import length_of, materialise, naming_labels
from objspace._utils.types import Floats
from objspace.errors import warn
from objspace.space.checks import doubts_about
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix import whole_matrix
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve
from objspace.space.sources import source_of

SHORTEN = (
    "Memory grows with the square of the length: test a shorter stretch, aggregate to a coarser time step, "
    "or use a larger machine."
)


def distances(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    *,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> Floats:
    """The (n, n) matrix of distances between the observations. `space="precomputed"` takes it back."""
    return sample_of(materialise(series), resolve(space)).matrix(Workers(workers, progress))


@attrs.frozen(eq=False)
class Sample:
    """A series as the user gave it, and as the objects that its space has validated."""

    series: Any
    space: ConfiguredSpace
    objects: Any
    doubts: tuple[str, ...] = ()  # about the data, which were warned of

    @property
    def n(self) -> int:
        return len(self.objects)

    @property
    def negative_type(self) -> str:
        return self.space.negative_type_of(self.objects)

    def matrix(self, workers: Workers) -> Floats:
        """A new distance matrix."""
        with naming_labels(self.series):
            return whole_matrix(source_of(self.space, self.objects), workers)


def sample_of(series: Any, space: ConfiguredSpace, reserve: Callable[[int], int] = lambda n: 0) -> Sample:
    """Validate a series, and refuse it if its distance matrix cannot fit in memory.

    `reserve(n)` gives the number of floats that the caller will need beside the matrix, and may refuse n.
    """
    # Validation can be slow too. A condensed matrix is longer than its series, and has its own message.
    if (length := length_of(series)) and space.reads != "distances":
        admit(length, length**2)
    with naming_labels(series):
        objects = space.validate(series)
    copies = 2 if hasattr(space.base, "pairwise") else 1
    admit(len(objects), copies * len(objects) ** 2, reserve(len(objects)))
    doubts = doubts_about(series, space)
    for doubt in doubts:
        warn(doubt)
    return Sample(series, space, objects, tuple(doubts))


def admit(n: int, matrices: int, rest: int = 0) -> None:
    """Refuse a job that needs this many floats for its matrices, and this many for the rest of its work."""
    job = f"This job on {n:,} observations"
    require_memory(matrices, job, SHORTEN)
    require_memory(
        matrices + rest, job, f"Its distances alone would fit: ask for fewer resamples, lags or workers. {SHORTEN}"
    )
