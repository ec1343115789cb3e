"""The search for a description, which does not resample, and the share that a fit predicts."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import objspace
from objspace import Model
from objspace.model.search.description import Level, Past
from objspace.model.search.penalties import Penalties
from objspace.model.search.scores import Levelled, Scorer, Setting
from objspace.model.search.search import Search
from objspace.series.conversion import as_series
from studies.diagnosis import GARCH
from studies.model_cases import WEEK, autoregress

T = np.arange(500)


def found(series):
    values, timeline = np.reshape(np.asarray(series), (len(series), -1)), as_series(series).timeline
    values = values - values.mean(axis=0)
    description = Search.of(values / values.std(), timeline).with_changes(values, searching=True).description
    return Model(**description.arguments(timeline, values.shape[1]))


def test_the_misfit_is_that_of_weighted_least_squares(rng):
    y, weights = autoregress(rng.normal(size=(500, 1)), 0.5), rng.uniform(0.5, 2, 500)
    setting = Setting(y, as_series(y).timeline).having(Level(breaks=(200,)), y)
    levelled = Levelled(Scorer(setting, weights, Penalties(500, 1.0)), Level())
    level = np.column_stack([T < 200, T >= 200]).astype(float)
    rest = sm.WLS(y[:, 0], level, weights**2).fit().resid
    theirs = sm.WLS(rest[1:], np.column_stack([level[1:], rest[:-1]]), weights[1:] ** 2).fit()
    assert levelled._left(Past((1,))) == pytest.approx(theirs.ssr)
    assert np.abs(levelled.errors(Past((1,)))[:, 0]) == pytest.approx(np.abs(theirs.wresid))


@pytest.mark.parametrize("components", [0, 1, 3])
def test_the_misfit_from_products_is_that_of_the_errors(components, rng):
    y = objspace.simulate.var(500, rng, dim=3, rho=0.5) @ rng.normal(size=(3, 3))
    levelled = Levelled(Scorer(Setting(y, as_series(y).timeline), np.ones(500), Penalties(500, 1.0)), Level(trend=2))
    past = Past((1, 2), True, components)
    assert levelled._left(past) == pytest.approx((levelled.errors(past) ** 2).sum())


def test_bursts_do_not_pass_for_breaks_or_trends(rng):
    models = [found(GARCH(rng.standard_t(6, size=(600, 1)) * 0.8)) for _ in range(10)]
    assert sum(model == Model(volatility=True) for model in models) >= 8


def test_a_drift_does_not_pass_for_a_period(rng):
    assert [found(rng.normal(size=n).cumsum()).period for n in (60, 100, 200, 400) * 3] == [None] * 12


def test_two_seasons_are_found_without_dates_and_one_may_be_a_fraction(rng):
    model = found(2.0 * (T % 7 == 0) + np.sin(2 * np.pi * T / 30.4) + 0.7 * rng.normal(size=500))
    assert model.period == (7, pytest.approx(30.4, abs=0.15))
    assert (model.order, model.trend) == (0, 0)


def test_a_lone_wave_is_not_lost_among_its_multiples(rng):
    waves = [found(WEEK[T % 7] + np.sin(2 * np.pi * T / 30.4) + rng.normal(size=500)).period for _ in range(20)]
    assert sum(periods == (7, pytest.approx(30.4, abs=0.3)) for periods in waves) >= 17


def test_two_seasons_are_taken_from_the_calendar(rng):
    days = pd.date_range("2020", periods=1100)
    y = 1.0 * (days.day_of_week > 4) + np.cos(2 * np.pi * days.day_of_year.to_numpy() / 365) + rng.normal(size=1100)
    model = found(pd.Series(y, days))
    assert (model.period, model.harmonics[0], model.harmonics[1] <= 3) == (("week", "year"), None, True)


def test_a_lag_that_stands_alone_is_found(rng):
    y = rng.normal(size=500)
    for t in T[17:]:
        y[t] += 0.4 * y[t - 17]
    assert found(y) == Model(order=[17])


def test_one_outlier_makes_no_other_term(rng):
    assert found(np.where(T == 440, 60, rng.normal(size=500))) == Model(outliers=[440])


def test_the_units_and_a_rotation_change_nothing(rng):
    y = autoregress(rng.normal(size=(500, 3)), 0.5) + 2 * (T[:, None] >= 300)
    turned = 1e6 * y @ np.linalg.qr(rng.normal(size=(3, 3)))[0] + 5
    assert found(y) == found(turned) == Model(breaks=[300], order=1)


@pytest.mark.parametrize("model", [Model(trend=7, period=24, order=4), Model(period=50, memory=True, volatility=True)])
def test_of_noise_much_is_explained_and_nothing_predicted(model, rng):
    record = objspace.test(rng.normal(size=(200, 3)), model=model, n_resamples=19, rng=0).model
    assert (record.explained > 0.12, record.predicted < 0.01) == (True, True)


def test_of_an_autoregression_the_square_of_its_coefficient_is_predicted(rng):
    y = autoregress(rng.normal(size=(600, 4)), 0.7)
    record = objspace.test(y, model=Model(order=1), n_resamples=19, rng=0).model
    assert record.predicted == pytest.approx(0.7**2, abs=0.04)


def test_a_search_that_cannot_fit_is_refused_with_what_it_needs(monkeypatch, rng):
    monkeypatch.setattr("objspace.runtime.memory.available", lambda: 10**8)
    series = pd.Series(rng.normal(size=20_000).cumsum(), pd.date_range("1980", periods=20_000, freq="h"))
    with pytest.raises(MemoryError, match=r"description of 20,000 observations needs 0\.2 GB"):
        objspace.diagnose(series, n_resamples=19, rng=0, workers=1)
