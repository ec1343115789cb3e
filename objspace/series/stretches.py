"""Take a long series apart, so that no more than a stretch of it is ever copied."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import accumulate, pairwise
from operator import add
from typing import Any, TypeVar

import attrs

from objspace.runtime import cluster
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.series.containers import joined
from objspace.series.containers.arrays import DaskArray
from objspace.series.containers.base import Container

T = TypeVar("T")

SHORTEST, LONGEST = 512, 8192  # observations in a stretch, unless they are large
FEWEST_STRETCHES = 8
MOST_NUMBERS = 1 << 20  # in a stretch, or in a task of Dask's
FEWEST_TASKS = 64


@attrs.frozen(eq=False)
class Stretch:
    """The `count` observations from `start` on. `part` holds them, and then those that overlap with the next."""

    start: int
    count: int
    part: Any


def stretch_length(container: Container, overlap: int) -> int:
    """It depends on the series alone, so that the workers cannot change a sum."""
    usual = min(max(SHORTEST, math.ceil(container.n / FEWEST_STRETCHES)), LONGEST, MOST_NUMBERS // container.size)
    return max(usual, 4 * overlap, 1)


def total(
    container: Container, function: Callable[[Stretch], T], overlap: int, workers: Workers, *, local: bool = False
) -> T:
    """The sum of function(stretch) over all the stretches, in time order."""
    length = stretch_length(container, overlap)
    # With one worker and a client, the stretches of a Dask array come here, one by one.
    if isinstance(container, DaskArray) and (workers.count != 1 or cluster.current_client() is None):
        return _total_by_dask(container.data, function, length, overlap, workers)
    return _summed(workers.map(_call, function, _Cut(container, length, overlap), "stretches", local=local), add)


def _total_by_dask(array: Any, function: Callable[[Stretch], T], length: int, overlap: int, workers: Workers) -> T:
    """Its own scheduler takes the work to where the chunks are."""
    import dask

    delayed: Any = dask.delayed  # type: ignore[attr-defined]
    bundles = _bundles(math.ceil(len(array) / length), length * math.prod(array.shape[1:]))
    edges = [min(len(array), length * stretches) for stretches in accumulate(bundles, initial=0)]
    rows = tuple(stop - start for start, stop in pairwise(edges))
    chunks = array.rechunk((rows, *[-1] * (array.ndim - 1)), method="tasks").to_delayed().ravel()
    heads = [delayed(_head)(chunk, overlap) for chunk in chunks[1:]] if overlap else []
    shared = delayed(cluster.unchanged)(cluster.Parcel(function))
    outcomes = [
        delayed(_total_of_chunk)(shared, length, overlap, edges[place], chunk, *heads[place : place + 1])
        for place, chunk in enumerate(chunks)
    ]
    full, plus = bundles.count(bundles[0]), delayed(add)
    found: T = cluster.compute(reduce(plus, outcomes[full:], _summed(outcomes[:full], plus)), workers.threads)
    return found


def _bundles(stretches: int, numbers: int) -> list[int]:
    """How many stretches of so many numbers go into each task, since a task for each would swamp the scheduler.

    They are powers of 2 that never grow, so each is a whole branch of the tree in `_summed`, and changes no sum.
    """
    most = max(1, min(stretches // FEWEST_TASKS, MOST_NUMBERS // max(1, numbers)))
    bundles = []
    while stretches:
        bundles.append(1 << (min(most, stretches).bit_length() - 1))
        stretches -= bundles[-1]
    return bundles


def _head(chunk: Any, count: int) -> Any:
    return chunk[:count].copy()  # a view would keep the whole chunk alive


def _total_of_chunk(function: cluster.Parcel, length: int, overlap: int, start: int, chunk: Any, *head: Any) -> Any:
    rows = joined(chunk, *head)
    stretches = (
        Stretch(start + first, min(length, len(chunk) - first), rows[first : first + length + overlap])
        for first in range(0, len(chunk), length)
    )
    with serial_blas():
        return _summed(map(function.open(), stretches), add)


def _call(function: Callable[[Stretch], T], stretch: Stretch) -> T:
    return function(stretch)


@attrs.frozen(eq=False)
class _Cut(Sequence[Stretch]):
    """Each stretch is read only when its turn comes."""

    series: Container
    length: int
    overlap: int

    def __len__(self) -> int:
        return math.ceil(self.series.n / self.length)

    def __getitem__(self, place: Any) -> Any:
        start, n = range(0, self.series.n, self.length)[place], self.series.n
        stop = min(start + self.length, n)
        return Stretch(start, stop - start, self.series.between(start, min(stop + self.overlap, n)))


def _summed(items: Iterable[T], plus: Callable[[T, T], T]) -> T:
    """Pair by pair, as a tree. Few sums wait at a time, even where the items are finished in any order."""
    waiting: list[T] = []
    for count, item in enumerate(items, 1):
        while count % 2 == 0:
            item, count = plus(waiting.pop(), item), count // 2
        waiting.append(item)
    return reduce(plus, waiting)
