"""Time and peak memory as n grows. Each case has its own process, since a peak is never forgotten."""

import re
import sys
from pathlib import Path

import numpy as np
from scipy.spatial.distance import pdist, squareform

import objspace
from benchmarks.timing import Ratio, best_of, python


def kilobytes(field):
    return int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])


def measure(n, method):
    """Print the test's time, the growth of the resident memory to its peak, and scipy's time."""
    x = np.random.default_rng(0).normal(size=(n, 3))
    resamples = 64 if method == "permutation" else 999
    objspace.test(x[:600], method=method, n_resamples=9)  # load the compiled code
    before = kilobytes("VmRSS")
    (ours,) = best_of(lambda: objspace.test(x, method=method, n_resamples=resamples), rounds=2)
    peak = 1024 * (kilobytes("VmHWM") - before)
    print(ours, peak, *best_of(lambda: squareform(pdist(x)), rounds=2))


def case(n, method):
    return [float(figure) for figure in python("-m", "benchmarks.scale", n, method).split()]


def ratios():
    times = {}
    for n in (2000, 5000, 10_000, 20_000):
        times[n], peak, scipy = case(n, "asymptotic")
        yield Ratio(f"Limit law, n = {n:,}: objspace / pdist + squareform", times[n], scipy)
        yield Ratio(f"Limit law, n = {n:,}: peak memory / distance matrix", peak, 8 * n**2, "bytes")
    yield Ratio("Limit law: time at n = 20,000 / at n = 2,000", times[20_000], times[2000])
    for n in (1000, 2000, 4000):
        yield Ratio(
            f"Permutation, n = {n:,}: peak memory / distance matrix",
            case(n, "permutation")[1],
            8 * n**2,
            "bytes",
        )


if __name__ == "__main__":
    measure(int(sys.argv[1]), sys.argv[2])
