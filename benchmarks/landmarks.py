"""The test with landmarks: how it grows, what it saves, and how it shares its work out."""

import sys
import warnings

import numpy as np

import objspace
from benchmarks.scale import kilobytes
from benchmarks.timing import Ratio, best_of, python

MILLION, LANDMARKS, FEATURES, LAGS, ROWS = 1_000_000, 256, 64, 32, 8192
WORKER_LIMIT = 800_000_000  # bytes


def test(series, space="vector:euclidean", **options):
    return lambda: objspace.test(series, space, rng=0, progress=False, **options)


def products(n):
    """The features and their products at each lag, taken directly on one thread, in single precision."""
    from threadpoolctl import threadpool_limits

    rng = np.random.default_rng(0)
    near, axes = rng.random((ROWS + LAGS, LANDMARKS), np.float32), rng.random((LANDMARKS, FEATURES), np.float32)
    with threadpool_limits(1):
        for _ in range(round(n / ROWS)):
            features = near @ axes
            for lag in range(LAGS + 1):
                features[lag : lag + ROWS].T @ features[:ROWS]


def vectors(n):
    return np.random.default_rng(0).normal(size=(n, 3))


def print_peak():
    test(vectors(MILLION), landmarks=LANDMARKS)()
    print(1024 * kilobytes("VmHWM"))


def print_workers_peak():
    """For curves that are drawn where they are needed."""
    import dask.array as da
    from distributed import Client

    curves = da.random.default_rng(0).normal(size=(MILLION, 400), chunks=(5000, -1))
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with Client(memory_limit=WORKER_LIMIT, **options) as client:
        before = set(client.nthreads())
        test(curves, "functional:l2", landmarks=LANDMARKS)()
        peaks = client.run(kilobytes, "VmHWM")
    assert set(peaks) == before, "a worker was restarted, and its peak is lost"
    print(1024 * max(peaks.values()), curves.nbytes)


def ratios():
    warnings.simplefilter("ignore", objspace.NegativeTypeWarning)
    x = vectors(MILLION)
    test(x[:3000], landmarks=LANDMARKS)()  # load the compiled code
    tenth, both, one, direct = best_of(
        test(x[:100_000], landmarks=LANDMARKS),
        test(x, landmarks=LANDMARKS),
        test(x, landmarks=LANDMARKS, workers=1),
        lambda: products(MILLION),
        rounds=4,
    )
    yield Ratio("A million 3-vectors / 100,000", both, tenth)
    yield Ratio("A million, one thread: objspace / its matrix products, taken directly in float32", one, direct)
    yield Ratio("A million: one thread / two", one, both)
    peak = float(python("-m", "benchmarks.landmarks", "print_peak"))
    yield Ratio("A million: the whole process's peak memory / the series", peak, x.nbytes, "bytes")
    yield Ratio(
        "20,000 3-vectors: the full test / landmarks",
        *best_of(test(x[:20_000]), test(x[:20_000], landmarks=LANDMARKS), rounds=2),
    )
    matrices = objspace.simulate.caw(20_000, 0, dim=8, rho=0)
    test(matrices[:50], "spd:affine-invariant")()
    both_ways = (test(matrices, "spd:affine-invariant", landmarks=count) for count in (None, LANDMARKS))
    yield Ratio("20,000 8 x 8 matrices, affine-invariant: the full test / landmarks", *best_of(*both_ways, rounds=1))
    figures = map(float, python("-m", "benchmarks.landmarks", "print_workers_peak").split())
    yield Ratio(
        "A million curves on two Dask workers of 800 MB: a worker's peak memory / the series", *figures, "bytes"
    )


if __name__ == "__main__":
    globals()[sys.argv[1]]()
