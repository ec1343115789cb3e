"""The focused test beside the omnibus and beside plain NumPy, and how it grows with the features and the length."""

import tracemalloc
from functools import partial

import numpy as np
from scipy.stats import norm, rankdata
from threadpoolctl import threadpool_limits

import objspace
from benchmarks.timing import Ratio, best_of
from objspace.engine.statistics.focused import Focused
from objspace.engine.xi import FeatureValues

LAGS = 52


def autocorrelations_in_numpy(values, orders):
    scores = norm.ppf(rankdata(values, axis=0) / (len(values) + 1))
    moved = (scores / scores.std(axis=0)).astype(np.float32)[orders]
    return [np.einsum("rtj,rtj->rj", moved[:, lag:], moved[:, :-lag]) for lag in range(1, LAGS + 1)]


def peak_memory(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def ratios():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(200, 100))
    test = partial(objspace.test, statistic="focused", rng=0, progress=False)
    for workers, words in ((1, "one thread"), (2, "two threads")):
        calls = (partial(test, values, statistic=name, workers=workers) for name in ("focused", "omnibus"))
        yield Ratio(f"n = 200, 100 features, {words}: focused / omnibus", *best_of(*calls, rounds=7))

    scores = Focused().terms.of(objspace.distances(values), LAGS, FeatureValues(values)).transforms.features.levels
    orders = rng.permuted(np.tile(np.arange(200), (64, 1)), axis=1)
    with threadpool_limits(1):
        times = best_of(
            partial(autocorrelations_in_numpy, values, orders), partial(scores.autocorrelations, orders, LAGS)
        )
    yield Ratio("Their autocorrelations in 64 orders: NumPy / the kernel", *times)

    values[1:, 0] += 0.5 * values[:-1, 0]
    locate = partial(objspace.locate, values, rng=0, progress=False)
    yield Ratio("One of them dependent: locate / focused", *best_of(locate, partial(test, values), rounds=3))

    sizes = {
        "5,000 features / 500": [
            partial(test, rng.normal(size=(200, count)), n_resamples=199) for count in (5000, 500)
        ],
        "10 features, 256 landmarks, n = 20,000 / 2,000": [
            partial(test, rng.normal(size=(n, 10)), landmarks=256, n_resamples=39) for n in (20_000, 2000)
        ],
    }
    for words, calls in sizes.items():
        yield Ratio(f"Focused, {words}", *best_of(*calls, rounds=2))
        yield Ratio("The same, in peak memory", *map(peak_memory, calls), "bytes")
