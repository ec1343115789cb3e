"""Take a long series apart, so that no more than a chunk of it is ever copied."""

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

SHORTEST, LONGEST = 512, 8192  # observations in a chunk, unless they are large
FEWEST_CHUNKS = 8
MOST_NUMBERS = 1 << 20  # in a chunk, or in a task of Dask's
FEWEST_TASKS = 64


@attrs.frozen(eq=False)
class Chunk:
    """The `count` observations from `start` on. `part` holds them, and then those that overlap with the next."""

    start: int
    count: int
    part: Any


def chunk_length(container: Container, overlap: int) -> int:
    """It depends on the series alone, so that the workers cannot change a sum."""
    usual = min(max(SHORTEST, math.ceil(container.n / FEWEST_CHUNKS)), LONGEST, MOST_NUMBERS // container.size)
    return max(usual, 4 * overlap, 1)


def total(
    container: Container, function: Callable[[Chunk], T], overlap: int, workers: Workers, *, local: bool = False
) -> T:
    """The sum of function(chunk) over all the chunks, in time order."""
    length = chunk_length(container, overlap)
    # With one worker and a client, the chunks of a Dask array come here, one by one.
    if isinstance(container, DaskArray) and (workers.count != 1 or cluster.current_client() is None):
        return _total_by_dask(container.data, function, length, overlap, workers)
    return _summed(workers.map(_call, function, _Cut(container, length, overlap), "chunks", local=local), add)


def _total_by_dask(array: Any, function: Callable[[Chunk], T], length: int, overlap: int, workers: Workers) -> T:
    """Its own scheduler takes the work to where the blocks are."""
    import dask

    delayed: Any = dask.delayed  # type: ignore[attr-defined]
    bundles = _bundles(math.ceil(len(array) / length), length * math.prod(array.shape[1:]))
    edges = [min(len(array), length * chunks) for chunks in accumulate(bundles, initial=0)]
    rows = tuple(stop - start for start, stop in pairwise(edges))
    blocks = array.rechunk((rows, *[-1] * (array.ndim - 1)), method="tasks").to_delayed().ravel()
    heads = [delayed(_head)(block, overlap) for block in blocks[1:]] if overlap else []
    shared = delayed(cluster.unchanged)(cluster.Parcel(function))
    outcomes = [
        delayed(_total_of_block)(shared, length, overlap, edges[place], block, *heads[place : place + 1])
        for place, block in enumerate(blocks)
    ]
    full, plus = bundles.count(bundles[0]), delayed(add)
    found: T = cluster.compute(reduce(plus, outcomes[full:], _summed(outcomes[:full], plus)), workers.threads)
    return found


def _bundles(chunks: int, numbers: int) -> list[int]:
    """How many chunks of so many numbers go into each task, since a task for each would swamp the scheduler.

    They are powers of 2 that never grow, so each is a whole branch of the tree in `_summed`, and changes no sum.
    """
    most = max(1, min(chunks // FEWEST_TASKS, MOST_NUMBERS // max(1, numbers)))
    bundles = []
    while chunks:
        bundles.append(1 << (min(most, chunks).bit_length() - 1))
        chunks -= bundles[-1]
    return bundles


def _head(block: Any, count: int) -> Any:
    return block[:count].copy()  # a view would keep the whole block alive


def _total_of_block(function: cluster.Parcel, length: int, overlap: int, start: int, block: Any, *head: Any) -> Any:
    rows = joined(block, *head)
    chunks = (
        Chunk(start + first, min(length, len(block) - first), rows[first : first + length + overlap])
        for first in range(0, len(block), length)
    )
    with serial_blas():
        return _summed(map(function.open(), chunks), add)


def _call(function: Callable[[Chunk], T], chunk: Chunk) -> T:
    return function(chunk)


@attrs.frozen(eq=False)
class _Cut(Sequence[Chunk]):
    """Each chunk is read only when its turn comes."""

    series: Container
    length: int
    overlap: int

    def __len__(self) -> int:
        return math.ceil(self.series.n / self.length)

    def __getitem__(self, place: Any) -> Any:
        start, n = range(0, self.series.n, self.length)[place], self.series.n
        stop = min(start + self.length, n)
        return Chunk(start, stop - start, self.series.between(start, min(stop + self.overlap, n)))


def _summed(items: Iterable[T], plus: Callable[[T, T], T]) -> T:
    """Pair by pair, as a tree. Few sums wait at a time, even where the items are finished in any order."""
    waiting: list[T] = []
    for count, item in enumerate(items, 1):
        while count % 2 == 0:
            item, count = plus(waiting.pop(), item), count // 2
        waiting.append(item)
    return reduce(plus, waiting)
