"""The test after a model: its size where the model is true, and its power beside the portmanteau tests."""

import warnings
from functools import partial

import pandas as pd
from scipy.stats import chi2

import objspace
from objspace import baselines
from studies import common
from studies.model_cases import ALTERNATIVES, FAMILIES, HARD_NULLS, TRUTHS, linear, trend, true_series

SETTINGS = {"replications": 1000, "rng": 60417731}  # a seed that was not used while the test was designed
SIZE_RESAMPLES, POWER_RESAMPLES = 39, 99
PORTMANTEAU_LAGS = 5


def after(model, space, statistic, n_resamples, series, rng):
    """A model that cannot be fitted, because it explodes, counts as rejected."""
    with warnings.catch_warnings(action="ignore"):
        try:
            return objspace.test(
                series, space, model=model, statistic=statistic, n_resamples=n_resamples, rng=rng, workers=1
            ).pvalue
        except ValueError as error:
            if "explosive" not in str(error):
                raise
            return 0.0


def portmanteau(model, series, rng):
    """Ljung and Box's test, or Hosking's for vectors, on the same residuals, less the autoregression's degrees."""
    with warnings.catch_warnings(action="ignore"):
        residuals = objspace.test(series, model=model, n_resamples=1, max_lag=1, rng=rng, workers=1).residuals
    dimension = residuals.shape[1]
    statistic = (baselines.ljung_box if dimension == 1 else baselines.hosking)(residuals, PORTMANTEAU_LAGS).statistic
    return chi2.sf(statistic, dimension**2 * (PORTMANTEAU_LAGS - model.order))


def study(table, name, label, series, tests, n=200):
    rates = common.run(
        f"models-{table}-{name}-{label}", {f"{name} {label}": series}, "precomputed", tests, n=n, **SETTINGS
    )
    return rates.assign(table=table, model=name, family=label)


def power():
    nulls = {
        "true: trend": (linear(0, mean=trend), objspace.Model(trend=True)),
        "true: AR(1), d = 1": (linear(0.5), objspace.Model(order=1)),
        "true: AR(1), d = 10": (linear(0.5, dim=10), objspace.Model(order=1)),
    }
    for name, (series, model) in (ALTERNATIVES | nulls).items():
        tests = {each: partial(after, model, "vector:euclidean", each, POWER_RESAMPLES) for each in ("cvm", "adaptive")}
        yield study("power", name, "", series, tests | {"portmanteau": partial(portmanteau, model)})


def size():
    for name, truth in TRUTHS.items():
        for label, (family, space) in FAMILIES.items():
            test = partial(after, truth.model(200), space, "cvm", SIZE_RESAMPLES)
            yield study("size", name, label, partial(true_series, family, truth), {"cvm": test})


def hard_cases():
    for name, (series, space, model, n) in HARD_NULLS.items():
        yield study("hard", name, "", series, {"cvm": partial(after, model, space, "cvm", SIZE_RESAMPLES)}, n)


def main():
    rates = pd.concat([*size(), *power(), *hard_cases()])
    common.save(rates[["table", "model", "family", "test", "n", "replications", "rejection_rate"]], "models")


if __name__ == "__main__":
    main()
