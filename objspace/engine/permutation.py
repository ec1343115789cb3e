"""The null distribution of xi over random orders of the observations: exact for i.i.d. data."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from objspace._arguments import stream
from objspace._parallel import Workers
from objspace._typing import Floats, Ints
from objspace.engine.adcv import reordered_xi
from objspace.engine.centring import Centred

Data = TypeVar("Data")


def draw(centred: Centred, max_lag: int, n_resamples: int, seed: int, workers: Workers) -> Floats:
    """xi under `n_resamples` random orders, one a row."""
    return over_orders(_xi, (centred, max_lag), centred.n, n_resamples, seed, workers)


def over_orders(
    function: Callable[[Data, Ints], Floats], data: Data, n: int, n_resamples: int, seed: int, workers: Workers
) -> Floats:
    """Stack function(data, orders) over chunks of orders that depend on n, n_resamples and seed alone."""
    shared = (function, data, n, seed)
    return np.concatenate(list(workers.map(_run_chunk, shared, chunks(n, n_resamples), "permutations")))


def chunks(n: int, n_resamples: int) -> list[range]:
    """Pieces long enough to repay their scratch memory, and short enough to share out and to interrupt."""
    size = 64 if n <= 400 else 32 if n <= 4000 else 2
    return [range(start, min(start + size, n_resamples)) for start in range(0, n_resamples, size)]


def orders(n: int, chunk: range, seed: int) -> Ints:
    """The permutations of one chunk, one a row."""
    return stream(seed, chunk.start).permuted(np.tile(np.arange(n, dtype=np.int64), (len(chunk), 1)), axis=1)


def _run_chunk(shared: tuple[Callable[[Data, Ints], Floats], Data, int, int], chunk: range) -> Floats:
    function, data, n, seed = shared
    return function(data, orders(n, chunk, seed))


def _xi(data: tuple[Centred, int], orders: Ints) -> Floats:
    return reordered_xi(*data, orders)
