"""Series -> distance matrix: the first half of every public function."""

from collections.abc import Callable
from typing import Any

from objspace._memory import require_memory
from objspace._parallel import Workers
from objspace._typing import Floats
from objspace.space.configured import ConfiguredSpace
from objspace.space.matrix import distance_matrix
from objspace.space.series import length_of, naming_labels, warn_about_time

ADVICE = (
    "Memory grows with the square of the length: test a shorter stretch, aggregate to a coarser time step, "
    "ask for fewer resamples or lags, or use a larger machine."
)


def measure(
    series: Any, space: ConfiguredSpace, workers: Workers, reserve: Callable[[int], int] = lambda n: 0
) -> tuple[Floats, str]:
    """The distance matrix, and the space's negative type for this data.

    `reserve(n)` gives the number of floats that the caller will need beside the matrix, and may refuse n.
    It is asked before anything large is allocated.
    """
    # Validation can be slow too. A condensed matrix is longer than its series, and has its own message.
    if (length := length_of(series)) and space.name != "precomputed":
        _admit(length, length**2)
    with naming_labels(series):
        objects = space.validate(series)
        n, copies = len(objects), 2 if hasattr(space.base, "pairwise") else 1
        _admit(n, copies * n**2 + reserve(n))
        warn_about_time(series)
        return distance_matrix(space, objects, workers), space.negative_type_of(objects)


def _admit(n: int, floats: int) -> None:
    require_memory(floats, f"This job on {n:,} observations", ADVICE)
