"""Two series, and `min_lag`: size, power, and the tests of hyppo. It needs `pip install hyppo`."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import norm

import objspace
from studies import common
from studies.dynamic_cases import garch
from studies.model_cases import WEEK, symmetric_exponential

REPLICATIONS, SEED = 1000, 77401935  # a seed that was not used while the tests were designed
HYPPO_REPLICATIONS, HYPPO_RESAMPLES, REACH = {50: 100, 200: 40}, 19, 5  # one of its tests takes seconds
BURN = 100
QUICK = {"n_resamples": 99, "workers": 1}


def autoregression(phi, n, dim, rng):
    return lfilter([1], [1, -phi], rng.normal(size=(n + BURN, dim)), axis=0)[BURN:]


def with_mean(mean):
    return lambda n, dim, rng: mean(np.arange(n))[:, None] + rng.normal(size=(n, dim))


INDEPENDENT = {
    "i.i.d.": partial(autoregression, 0),
    "AR(1) 0.5": partial(autoregression, 0.5),
    "AR(1) 0.95": partial(autoregression, 0.95),
    "random walks": partial(autoregression, 1),
    "GARCH(1, 1)": lambda n, dim, rng: garch(rng.normal(size=(n + BURN, dim)), alpha=0.15, beta=0.8)[BURN:],
    "the same trend": with_mean(lambda t: 4 * (t / len(t)) ** 2),
    "the same season": with_mean(lambda t: WEEK[t % 7]),
}
HARDER = {
    "the same season of 50, in the spread too": lambda n, dim, rng: (
        (2 + np.sin(np.arange(n) * np.pi / 25))[:, None] * (2 + rng.normal(size=(n, dim)))
    ),
    "the same growth, in the spread too": lambda n, dim, rng: (
        np.geomspace(1, 6, n)[:, None] * (3 + rng.normal(size=(n, dim)))
    ),
    "the same break": with_mean(lambda t: 4.0 * (t >= 0.6 * len(t))),
    "the same trend, and a gross outlier each": lambda n, dim, rng: (
        np.arange(n)[:, None] / 20 + rng.normal(size=(n, dim)) + 1e4 * (rng.permutation(n) == 0)[:, None]
    ),
    "counts with the same trend": lambda n, dim, rng: rng.poisson(np.linspace(0.3, 3, n)[:, None], (n, dim)),
}


def vectors(series, n, rng):
    return objspace.cross(series(n, 3, rng), series(n, 3, rng), rng=rng, **QUICK)


def numbers(series, n, rng):
    return objspace.cross(series(n, 1, rng), series(n, 1, rng), rng=rng, **QUICK)


def matrices_and_curves(series, n, rng):
    logarithms, waves = series(n, 4, rng), np.sin(np.outer(np.arange(1, 5), np.linspace(0, np.pi, 24)))
    matrices = symmetric_exponential(0.3 * logarithms.reshape(n, 2, 2) / logarithms.std())
    spaces = "spd:log-euclidean", "functional:l2"
    return objspace.cross(matrices, series(n, 4, rng) @ waves, spaces, rng=rng, **QUICK)


def led(phi, n, rng):
    x = autoregression(phi, n + 3, 1, rng)
    return x[3:], autoregression(phi, n, 1, rng) + 0.35 * x[:-3]


def multiplied(n, rng):
    y = rng.normal(size=(n + 1, 1))
    return rng.normal(size=(n, 1)) * y[:-1], y[1:]


def squared(n, rng):
    x = rng.normal(size=(n + 2, 1))
    return x[2:], 0.4 * x[:-2] ** 2 + rng.normal(size=(n, 1))


def shared_bursts(n, rng):
    return tuple(np.exp(0.25 * autoregression(0.9, n, 1, rng)) * rng.normal(size=(2, n, 1)))


def unrelated(n, rng):
    return autoregression(0.95, n, 1, rng), autoregression(0.95, n, 1, rng)


LINKED = {  # with the true lag
    "y = AR + 0.35 x[t-3], both at 0.5": (partial(led, 0.5), 3),
    "y = AR + 0.35 x[t-3], both at 0.9": (partial(led, 0.9), 3),
    "x = e y[t-1]": (multiplied, -1),
    "y = 0.4 x[t-2]^2 + e": (squared, 2),
    "shared volatility": (shared_bursts, None),
    "none: two AR(1) at 0.95": (unrelated, None),
}


def prewhitened(x, y, rng):
    """The largest cross-correlation of two AR(1) fits' residuals, with Bonferroni's bound."""
    x, y = (np.ravel(each[1:] - np.polyval(np.polyfit(each[:-1, 0], each[1:, 0], 1), each[:-1])) for each in (x, y))
    sums = np.correlate(y, x, "full")[len(x) - 1 - REACH : len(x) + REACH]
    return (2 * REACH + 1) * 2 * norm.sf(np.abs(sums).max() / (x.std() * y.std() * np.sqrt(len(x))))


def by_hyppo(name, x, y, rng):
    """It looks one way only, so it is told which series leads."""
    from hyppo import time_series

    test = getattr(time_series, name)(max_lag=REACH)
    return test.test(y, x, reps=HYPPO_RESAMPLES, random_state=int(rng.integers(2**31)))[1]


def moving_average(weights, n, dim, rng):
    return lfilter(weights, [1], rng.normal(size=(n + BURN, dim)), axis=0)[BURN:]


def repeated(name, replications, outcome):
    """The rows that `outcome(rng)` gives, which are kept, so that a run can be resumed."""
    common.CHECKPOINTS.mkdir(parents=True, exist_ok=True)
    if not (path := common.CHECKPOINTS / f"cross {name} {replications} {SEED}.csv").exists():
        rng = np.random.default_rng(SEED)
        pd.DataFrame([outcome(rng) for _ in range(replications)]).to_csv(path, index=False)
    return pd.read_csv(path)


def rate(table, name, test, n, outcome, replications=REPLICATIONS):
    rejected = repeated(f"{table} {name} {test} {n}", replications, outcome).iloc[:, 0] <= 0.05
    return table, name, test, n, replications, rejected.mean()


def size():
    for name, series in INDEPENDENT.items():
        for pair in (vectors, matrices_and_curves):
            yield rate("size", name, pair.__name__, 200, lambda rng, p=pair, s=series: p(s, 200, rng).pvalue)
    for name, series in HARDER.items():
        yield rate("size", name, "numbers", 200, lambda rng, s=series: numbers(s, 200, rng).pvalue, REPLICATIONS // 2)


def ours(pair, n, rng, **options):
    found = objspace.cross(*pair(n, rng), rng=rng, **QUICK, **options)
    return found.pvalue, found.lag


def power():
    for name, (pair, lag) in list(LINKED.items())[:3]:
        found = repeated(f"power {name}", REPLICATIONS, partial(ours, pair, 200)).set_axis(["p", "lag"], axis=1)
        yield "power", name, "found", 200, REPLICATIONS, (found["p"] <= 0.05).mean()
        yield "power", name, "named", 200, REPLICATIONS, (found.query("p <= 0.05")["lag"] == lag).mean()


def theirs(test, pair, lag, n, rng):
    x, y = pair(n, rng)
    return test(y, x, rng) if lag == -1 else test(x, y, rng)


def beside_others():
    tests = {"prewhitened": prewhitened, "DcorrX": partial(by_hyppo, "DcorrX"), "MGCX": partial(by_hyppo, "MGCX")}
    for n in (50, 200):
        for name, (pair, lag) in LINKED.items():
            yield rate("others", name, "objspace", n, partial(ours, pair, n, max_lag=REACH), 300)
            for title, test in tests.items():
                count = 300 if test is prewhitened else HYPPO_REPLICATIONS[n]
                yield rate("others", name, title, n, partial(theirs, test, pair, lag, n), count)


def later_lag(weights, dim, rng, min_lag=3, n=300):
    return objspace.test(moving_average(weights, n, dim, rng), min_lag=min_lag, rng=rng, workers=1).pvalue


def later_lags():
    for dim in (1, 10, 40):
        yield rate("min_lag", f"true: MA (1, 0.8, 0.6), d = {dim}", "cvm", 300, partial(later_lag, [1, 0.8, 0.6], dim))
    far = partial(later_lag, np.ones(12), 1, min_lag=12, n=150)
    yield rate("min_lag", "true: the sum of 12 shocks, with min_lag=12", "cvm", 150, far)
    yield rate("min_lag", "false: MA (1, 0.8, 0.6, 0.5)", "cvm", 300, partial(later_lag, [1, 0.8, 0.6, 0.5], 1))


def main():
    with warnings.catch_warnings(action="ignore"):
        rows = [*later_lags(), *power(), *size(), *beside_others()]
    common.save(pd.DataFrame(rows, columns=["table", "model", "test", "n", "replications", "rejection_rate"]), "cross")


if __name__ == "__main__":
    main()
