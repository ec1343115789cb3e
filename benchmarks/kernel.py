"""How near a permutation's kernel comes to the machine's arithmetic and to its memory bandwidth, on one thread."""

import math
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import objspace
from benchmarks.timing import Ratio, best_of
from objspace.engine.centred.whole import centre
from objspace.engine.kernels import lagged
from objspace.runtime.simd.processor import LANES

ORDERS, SIDE = 32, 1000
MATRICES_MOVED = 2.5  # the matrix is read once, and the panels, which hold half of it, are written once and read twice


def operations(n):
    """Those of its FFTs, by the usual count of 5 N log2 N for each complex sequence."""
    return sum(5 * size * math.log2(size) * LANES for size in lagged._fft_sizes(n, n - n // 8) if size)


def read(matrix):
    for _ in range(ORDERS):
        matrix.max()


def ratios():
    rng = np.random.default_rng(0)
    square = rng.normal(size=(SIDE, SIDE))
    for n in (200, 1000):
        centred = centre(objspace.distances(rng.normal(size=(n, 3))))
        orders = np.array([rng.permutation(n) for _ in range(ORDERS)])
        with threadpool_limits(1):
            kernel, product, reading = best_of(
                partial(centred.xi, n - 4, orders), lambda: square @ square, partial(read, centred.matrix), rounds=40
            )
        arithmetic, traffic = product * operations(n) / (2 * SIDE**3), MATRICES_MOVED * reading / ORDERS
        yield Ratio(f"n = {n:,}: its FFTs, at the rate of a matrix product / the kernel", arithmetic, kernel / ORDERS)
        yield Ratio(f"n = {n:,}: its traffic, at the rate of a plain read / the kernel", traffic, kernel / ORDERS)
