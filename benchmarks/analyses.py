"""A diagnosis and a screening, against the plain tests that they stand for."""

from functools import partial

import numpy as np

import objspace
from benchmarks.timing import Ratio, best_of


def ratios():
    rng = np.random.default_rng(0)
    noise, time = rng.normal(size=(200, 3)), np.arange(200)[:, None]
    wandering = objspace.simulate.var(200, rng, dim=3, rho=0.5)
    spread = np.exp(objspace.simulate.var(200, rng, dim=1, rho=0.9) / 3)[:, None]
    cases = {
        "a trend + AR(1)": time / 40 + wandering,
        "a mixture that nothing fits": time / 40 + 3 * (time % 7 == 0) + wandering * spread,
    }
    plain = partial(objspace.test, noise, rng=0, progress=False)
    for name, series in cases.items():
        times = best_of(partial(objspace.diagnose, series, rng=0, progress=False), plain, rounds=3)
        yield Ratio(f"n = 200, {name}: diagnose / one plain test", *times)

    many = dict(enumerate(rng.normal(size=(500, 200, 3))))
    screen = partial(objspace.screen, many, rng=0, progress=False)
    most = objspace.screen({name: series[:5] for name, series in many.items()}, workers=1).n_resamples
    (screening,), (one, usual) = best_of(screen, rounds=1), best_of(partial(plain, n_resamples=most), plain, rounds=3)
    yield Ratio(f"500 i.i.d. series: screen / 500 times one test with its {most:,} resamples", screening, 500 * one)
    yield Ratio("The same / 500 times one test with 999 resamples", screening, 500 * usual)
