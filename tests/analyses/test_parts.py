"""Fitted values and the parts of a model, against statsmodels, arch and geomstats' own means."""

import pickle

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import Model, simulate
from tests.model.test_volatility import garch

DAYS = pd.date_range("2021-01-04", periods=210, name="day")
T = np.arange(210)


def fitted(series, space="vector:euclidean", **terms):
    return objspace.test(series, space, model=Model(**terms), n_resamples=1, max_lag=1, rng=0)


@pytest.fixture
def y(rng):
    return pd.Series(100 + 0.05 * T + 3 * (T % 7 > 4) + simulate.var(210, rng, dim=1, rho=0.5), DAYS, name="sales")


def test_they_are_those_of_statsmodels(y):
    from statsmodels.tsa.ar_model import AutoReg

    expected = AutoReg(y, [1, 7], trend="ct", seasonal=True, period=7).fit().fittedvalues.rename("sales")
    pd.testing.assert_series_equal(fitted(y, order=[1, 7], trend=1, period="week").fitted, expected, check_freq=False)


def test_they_are_those_of_archs_har(y):
    from arch.univariate import HARX

    expected = (y - HARX(y, lags=[1, 5, 22], rescale=False).fit(disp="off").resid).dropna()
    assert fitted(y, memory=[1, 5, 22]).fitted.to_numpy() == pytest.approx(expected.to_numpy())


def test_with_volatility_they_are_near_those_of_arch(rng):
    from arch import arch_model
    from scipy.signal import lfilter

    y = lfilter([1], [1, -0.4], garch(rng.normal(size=2100), 0.05, 0.15, 0.8))[100:]
    expected, result = arch_model(y, mean="AR", lags=1, o=1).fit(disp="off"), fitted(y, order=1, volatility=True)
    assert (result.fitted - (y - expected.resid)[1:]).std() < expected.std_err["y[1]"] * y.std()
    assert np.median(np.abs(result.parts.volatility / expected.conditional_volatility[1:] - 1)) < 0.03
    assert result.fitted + result.parts.volatility * result.residuals[:, 0] == pytest.approx(y[1:])
    assert objspace.load_result(result.to_dict()).trace.sizes == pytest.approx(result.parts.volatility)


def test_bursts_weigh_less_in_the_mean(rng):
    y = garch(rng.normal(size=400), 0.3, 0, 0.68)
    result = fitted(y, volatility=True)
    weighted = np.average(y, weights=result.parts.volatility**-2)
    assert abs(result.fitted[0] - weighted) < 0.2 * abs(y.mean() - weighted)


def test_they_keep_the_users_order_and_leave_out_what_has_no_past(y):
    given = y.drop(DAYS[50])[::-1].to_frame()
    found = fitted(given, order=1).fitted
    assert found.index.equals(given.index.drop(DAYS[[0, 51]]))
    pd.testing.assert_frame_equal(found[::-1], fitted(given[::-1], order=1).fitted)


def test_the_parts_add_up(y):
    result = fitted(y, trend=1, breaks=[100], period="week")
    week = result.parts.seasons["week"]
    assert week.index.equals(DAYS[:7])
    pd.testing.assert_series_equal(result.parts.trend + np.tile(week - y.mean(), 30), result.fitted)
    assert (result.parts.volatility, fitted(y, order=1).parts.trend) == (None, None)


def test_a_week_has_none_of_the_daily_pattern(rng):
    hours = np.arange(4 * 168)
    day, week = np.sin(2 * np.pi * hours / 24), 1.0 * (hours % 168 >= 120)
    seasons = fitted(day + week + 1e-6 * rng.normal(size=len(hours)), period=[168, 24]).parts.seasons
    assert seasons[24] == pytest.approx(day[:24] + 2 / 7, abs=1e-5)
    assert seasons[168] == pytest.approx(week[:168], abs=1e-5)


def test_the_season_of_matrices_has_their_means(rng):
    from pyriemann.geometry.mean import mean_logeuclid

    matrices = simulate.caw(60, rng, dim=3)
    expected = [mean_logeuclid(matrices[season::3]) for season in range(3)]
    assert fitted(matrices, "spd:log-euclidean", period=3).parts.seasons[3] == pytest.approx(np.array(expected))


@pytest.mark.parametrize("metric", ["frobenius", "affine-invariant", "bures-wasserstein"])
def test_matrices_come_back_positive_definite(metric):
    matrices = objspace.datasets.load("emg").series
    found = fitted(matrices, f"spd:{metric}", order=1, memory=True).fitted
    assert len(found) == len(matrices) - 1
    assert np.linalg.eigvalsh(np.stack(list(found))).min() > 0


def test_residuals_are_named_after_the_columns_only_in_their_units(rng):
    prices = pd.DataFrame(rng.normal(size=(210, 3)), DAYS, ["H1", "H2", "H3"])
    plain = fitted(prices, order=1)
    pd.testing.assert_frame_equal(plain.residuals, prices[1:] - plain.fitted, check_freq=False)
    curves = fitted(prices, "functional:l2", trend=1)
    assert list(curves.residuals) == ["coordinate 0", "coordinate 1", "coordinate 2"]
    pd.testing.assert_frame_equal(curves.fitted, fitted(prices, trend=1).fitted)
    assert fitted(prices, volatility=True).residuals.columns[0] == "standardised H1"


def test_where_there_is_no_inverse_map_it_says_so_even_after_pickling(y):
    result = fitted(list(y), lambda a, b: abs(a - b), order=1)
    for each in (result, pickle.loads(pickle.dumps(result))):
        with pytest.raises(ValueError, match="has no inverse map from coordinates to objects"):
            _ = each.fitted
    assert result.parts.coefficients == pytest.approx(fitted(y, order=1).model.coefficients)


def test_other_results_have_them_or_have_none(y):
    result, options = fitted(y, order=1), {"n_resamples": 19, "model": Model(order=1)}
    for other in (
        pickle.loads(pickle.dumps(result)),
        objspace.adcv(y, max_lag=1, **options),
        objspace.test(y, landmarks=16, **options),
        objspace.test(y, ["vector:euclidean", "vector:manhattan"], **options),
    ):
        pd.testing.assert_series_equal(other.fitted, result.fitted)
    assert (objspace.load_result(result.to_dict()).fitted, objspace.test(y, n_resamples=1).fitted) == (None, None)
