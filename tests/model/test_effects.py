"""The coefficients in words, against statsmodels and arch."""

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import Model, simulate
from objspace.model.record import BURST_KEPT, FittedModel, model_facts
from tests.model.test_fitting import fitted
from tests.model.test_volatility import garch

DAYS = pd.date_range("2021-01-04", periods=210)
T = np.arange(210)


@pytest.mark.parametrize("sign", [1, -1])
def test_those_of_the_mean_are_least_squares_in_the_units_of_the_data(sign, rng):
    from statsmodels.api import OLS

    x = pd.DataFrame({"heat": 1e3 * rng.normal(size=210), "sky": rng.choice(["clear", "rain"], 210)}, DAYS)
    x.loc[DAYS[0], "sky"] = "clear"
    y = pd.Series(sign * (0.1 * T + 5 * (T % 7 > 4) - 9 * (T >= 100) + 0.002 * x["heat"] + rng.normal(size=210)), DAYS)
    slopes = (
        OLS(y.to_numpy(), np.column_stack([T, T >= 100, x["heat"], x["sky"] == "rain", np.eye(7)[T % 7]])).fit().params
    )
    result = fitted(y, trend=1, period="week", breaks=[100], covariates=x)
    assert result.model.coefficients == pytest.approx(
        {
            "change of the trend from first to last": 209 * slopes[0],
            "range of the weekly season": np.ptp(slopes[4:]),
            "jump at 2021-04-14": slopes[1],
            "effect of one unit of heat": slopes[2],
            "effect of sky = rain, against clear": slopes[3],
        }
    )
    assert f"jump at 2021-04-14: {slopes[1]:.3g}\n" in result.summary()
    assert objspace.load_result(result.to_dict()).summary() == result.summary()


def test_those_of_objects_are_distances(rng):
    y = np.outer(T >= 100, [3, -4]) + 1e-6 * rng.normal(size=(210, 2))
    assert fitted(y, breaks=[100]).model.coefficients == pytest.approx({"jump at observation 100": 5})


def test_those_of_the_past_are_archs(rng):
    from arch.univariate import HARX

    y = simulate.var(300, rng, dim=1, rho=0.7)
    expected = HARX(y, lags=[1, 5], rescale=False).fit(disp="off").params.iloc[1:3]
    names = ["weight of lag 1", "weight of the mean of the last 5"]
    assert fitted(y, memory=[1, 5]).model.coefficients == pytest.approx(dict(zip(names, expected, strict=True)))


@pytest.mark.parametrize("sign", [1, -1])
def test_those_of_the_volatility_are_near_archs(sign, rng):
    from arch import arch_model

    y = garch(rng.normal(size=3100), 0.02, 0.2, 0.8)[100:]
    _, _, alpha, gamma, beta = arch_model(y, o=1, rescale=False).fit(disp="off").params
    result = objspace.test(sign * y, model=Model(volatility=True), n_resamples=1, max_lag=1)
    kept, falls = result.model.coefficients.values()
    assert kept == pytest.approx(alpha + gamma / 2 + beta, abs=0.02)
    assert (falls if sign > 0 else 1 - falls) == pytest.approx((alpha + gamma) / (2 * alpha + gamma), abs=0.08)


def test_a_share_short_of_the_whole_is_not_printed_as_100_percent(rng):
    result = objspace.test(T + 0.1 * rng.normal(size=210), model=Model(trend=1), n_resamples=19, rng=0)
    assert 0.9995 < result.model.explained < 1
    assert "explains 99.9%" in " ".join(result.summary().split())


@pytest.mark.parametrize(("kept", "text"), [(0.95, "0.95"), (1.52, "all, so bursts do not fade")])
def test_bursts_that_grow_are_not_printed_as_a_share_above_one(kept, text):
    model = FittedModel(description="changing volatility", exact=False, coefficients={BURST_KEPT: kept})
    assert model_facts(model)["coefficients"].endswith(f"a step later: {text}")
