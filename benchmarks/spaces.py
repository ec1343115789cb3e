"""Distance matrices against pyriemann and POT, all on one thread."""

import itertools
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import objspace
from benchmarks.timing import Ratio, best_of

PYRIEMANN = {
    "frobenius": "euclid",
    "log-euclidean": "logeuclid",
    "cholesky": "chol",
    "log-cholesky": "logchol",
    "affine-invariant": "riemann",
    "bures-wasserstein": "wasserstein",
}
distances = partial(objspace.distances, workers=1, progress=False)


def by_pot(cases, order):
    import ot

    return [ot.wasserstein_1d(a, b, p, q, p=order) for (a, p), (b, q) in itertools.combinations(cases, 2)]


def ratios():
    from pyriemann.geometry.distance import pairwise_distance

    rng = np.random.default_rng(0)
    matrices = objspace.simulate.caw(1000, rng, dim=8)
    with threadpool_limits(1):
        for ours, theirs in PYRIEMANN.items():
            distances(matrices[:20], f"spd:{ours}")
            times = best_of(
                partial(pairwise_distance, matrices, metric=theirs),
                partial(distances, matrices, f"spd:{ours}"),
                rounds={"cholesky": 1, "bures-wasserstein": 1, "affine-invariant": 3}.get(ours, 25),
            )
            yield Ratio(f"1,000 8 x 8 matrices, {ours}: pyriemann / objspace", *times)

        support = np.arange(100.0)
        forms = {
            "equal samples": rng.normal(size=(300, 100)),
            "unequal samples": [rng.normal(size=size) for size in rng.integers(80, 121, 300)],
            "histograms": rng.dirichlet(np.ones(100), 300),
        }
        for (form, series), order in itertools.product(forms.items(), (1, 2)):
            binned = form == "histograms"
            space = objspace.get_space(f"distribution:w{order}", form="histogram" if binned else "samples")
            cases = [(support, item) if binned else (item, None) for item in series]
            (pot,), (ours,) = (
                best_of(partial(by_pot, cases, order), rounds=1),
                best_of(partial(distances, series, space)),
            )
            yield Ratio(f"300 {form} of about 100 points, W{order}: POT pair by pair / objspace", pot, ours)
