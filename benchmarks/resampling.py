"""The engine against the definition, against dcor, and against the machine's matrix product."""

import time
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import objspace
from benchmarks.timing import Ratio, best_of
from tests import definition

B = 999


def by_dcor(x):
    import dcor

    return [dcor.u_distance_covariance_sqr(x[k:], x[:-k]) for k in range(1, len(x) - 3)]


def ratios():
    rng = np.random.default_rng(0)
    series = {n: rng.normal(size=(n, 3)) for n in (200, 1000)}
    test = {n: partial(objspace.test, x, n_resamples=B, rng=0, progress=False) for n, x in series.items()}
    for settings in ({}, {"method": "bootstrap"}, {"statistic": "adaptive"}, {"statistic": "omnibus"}):
        test[200](**settings)  # compile

    for n, rounds in ((200, 9), (1000, 2)):
        order, distances = rng.permutation(n), objspace.distances(series[n])
        with threadpool_limits(1):
            plain, ours, peer = best_of(
                lambda order=order, distances=distances: definition.adcv(distances[np.ix_(order, order)]),
                partial(test[n], workers=1),
                partial(by_dcor, series[n][order]),
                rounds=rounds,
            )
        yield Ratio(f"One permutation, n = {n:,}: the definition in NumPy / objspace", plain, ours / B)
        yield Ratio(f"One permutation, n = {n:,}: dcor, lag by lag / objspace", peer, ours / B)

    square, bootstrap = rng.normal(size=(2000, 2000)), partial(test[1000], method="bootstrap")
    with threadpool_limits(1):
        product, one, two = best_of(
            lambda: square @ square, partial(bootstrap, workers=1), partial(bootstrap, workers=2), rounds=3
        )
    floor = product * (1000**3 * B / 3) / (2 * 2000**3)
    yield Ratio("Bootstrap, n = 1,000: objspace / matrix product of n³B/3 operations", one, floor)
    yield Ratio("Bootstrap, n = 1,000: one thread / two", one, two)

    one, two, *lagged = best_of(
        partial(test[1000], workers=1),
        partial(test[1000], workers=2),
        *(partial(test[1000], workers=1, max_lag=lag) for lag in (1, 10, 50)),
        rounds=3,
    )
    yield Ratio("Permutation, n = 1,000: one thread / two", one, two)
    for lag, taken in zip((1, 10, 50), lagged, strict=True):
        yield Ratio(f"Permutation, n = 1,000: max_lag = {lag} / all lags", taken, one)
    few, more = best_of(*(partial(bootstrap, workers=1, max_lag=lag) for lag in (10, 50)), rounds=3)
    yield Ratio("Bootstrap, n = 1,000: max_lag = 50 / max_lag = 10", more, few)

    wall, cpu = time.perf_counter(), time.process_time()
    bootstrap(workers=1, max_lag=100)
    yield Ratio(
        "Bootstrap, one thread, BLAS left alone: CPU time / wall time",
        time.process_time() - cpu,
        time.perf_counter() - wall,
    )

    for n, rounds in ((200, 9), (1000, 3)):
        omnibus, adaptive, cvm = best_of(
            *(partial(test[n], statistic=name) for name in ("omnibus", "adaptive", "cvm")), rounds=rounds
        )
        yield Ratio(f"Default call, n = {n:,}: adaptive / CvM", adaptive, cvm)
        yield Ratio(f"Default call, n = {n:,}: omnibus / adaptive", omnibus, adaptive)
