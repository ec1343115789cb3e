"""Several seasons, fractions, days of the month and smooth seasons, against statsmodels and plain least squares."""

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import DataWarning
from tests.model.test_fitting import fitted, left_by

T = np.arange(400)
DAYS = pd.date_range("2021-01-01", periods=400)


def waves(turns, harmonics):
    angles = 2 * np.pi * np.outer(turns, np.arange(1, harmonics + 1))
    return np.column_stack([np.ones(len(angles)), np.sin(angles), np.cos(angles)])


def means(codes):
    return pd.get_dummies(np.asarray(codes)).to_numpy(float)


def assert_leaves(series, regressors, **terms):
    result = fitted(series, **terms)
    assert np.ravel(result.residuals) == pytest.approx(left_by(np.hstack(regressors), np.asarray(series)), abs=1e-8)
    return result


@pytest.mark.parametrize(("period", "harmonics"), [(52, 2), (30.4, 3), (365.25, 1), (2.5, 1)])
def test_a_smooth_season_is_statsmodels_fourier(period, harmonics, rng):
    from statsmodels.tsa.deterministic import DeterministicProcess, Fourier

    columns = DeterministicProcess(T, constant=True, additional_terms=[Fourier(period, harmonics)]).in_sample()
    result = assert_leaves(rng.normal(size=400), [columns], period=period, harmonics=harmonics)
    assert (result.model.description, result.model.exact) == (f"smooth {period}-step season", False)


def test_a_fraction_is_smooth_unasked(rng):
    assert assert_leaves(rng.normal(size=400), [waves(T / 30.4, 6)], period=30.4).model.harmonics == 6


def test_enough_harmonics_are_a_mean_for_each_step(rng):
    y = pd.Series(rng.normal(size=400), DAYS)
    assert fitted(y, period="week", harmonics=3) == fitted(y, period="week")
    assert fitted(y, period=4, harmonics=50) == fitted(y, period=4.0)


@pytest.mark.parametrize(("periods", "exact"), [([3, 7], True), ([7, 12], False), ([24, 4], False)])
def test_several_seasons_add_up(periods, exact, rng):
    result = assert_leaves(rng.normal(size=400), [means(T % each) for each in periods], period=periods)
    assert (result.model.period, result.model.exact) == (tuple(periods), exact)
    assert objspace.load_result(result.to_dict()) == result


def test_each_season_may_have_its_own_harmonics(rng):
    y, regressors = pd.Series(rng.normal(size=400), DAYS), [means(DAYS.day_of_week), waves(T / 365.25, 2)]
    result = assert_leaves(y, regressors, period=["week", "year"], harmonics=[None, 2])
    assert result.model.description == "weekly season + smooth yearly season"


@pytest.mark.parametrize(
    "times", [DAYS, pd.bdate_range("2021", periods=400), pd.date_range("2021", periods=400, freq="12h")]
)
def test_days_of_the_month(times, rng):
    y = pd.Series(rng.normal(size=400), times)
    assert_leaves(y, [means(times.day)], period="month")
    assert_leaves(y, [waves((times.day - 1 + times.hour / 24) / times.days_in_month, 2)], period="month", harmonics=2)


def test_a_lone_31st_counts_with_the_30th(rng):
    days = pd.date_range("2021-04-01", "2021-07-15")
    assert_leaves(pd.Series(rng.normal(size=len(days)), days), [means(np.minimum(days.day, 30))], period="month")


def test_months_of_a_year_of_360_days(rng):
    xr = pytest.importorskip("xarray")
    times = xr.date_range("2021", periods=400, calendar="360_day", use_cftime=True)
    assert_leaves(pd.Series(rng.normal(size=400), times), [waves(T / 30, 2)], period="month", harmonics=2)


def test_a_smooth_day_follows_the_local_clock(rng):
    hours = pd.date_range("2021-03-20", periods=400, freq="h", tz="Europe/Berlin")
    assert_leaves(pd.Series(rng.normal(size=400), hours), [waves(hours.hour / 24, 2)], period="day", harmonics=2)


@pytest.mark.parametrize("labels", [DAYS, pd.Index(1600 + T, name="year")])
def test_they_keep_their_place_across_gaps(labels, rng):
    kept = np.flatnonzero(rng.random(400) < 0.7)
    y = pd.Series(rng.normal(size=len(kept)), labels[kept])
    assert_leaves(y, [means(kept % 11), waves(kept / 30.4, 6)], period=[11, 30.4])
    with pytest.warns(DataWarning, match=r"a season of 11 observations slips .* harmonics=5 \(--harmonics 5\)"):
        fitted(y, period=11)
    assert_leaves(y, [means(kept % 11)], period=11, harmonics=5)


def test_a_year_of_days_is_no_year_of_working_days(rng):
    y = pd.Series(rng.normal(size=800), pd.bdate_range("2021", periods=800))
    with pytest.warns(DataWarning, match="it is no year here; period='year'"):
        fitted(y, period=365.25)
    assert fitted(y.set_axis(pd.date_range("2021", periods=800)), period=365.25).notes == ()


def test_several_seasons_leave_enough_to_reorder(rng):
    """Within the 210 cells of both seasons, hardly any observation would have another to change places with."""
    y = objspace.simulate.var(200, rng, dim=1, rho=0.45)
    assert fitted(y, period=[7, 30]).pvalue == 0.01


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"period": [7, 7.0]}, "must be given once"),
        ({"period": 1.5}, "must be a number of at least 2, not 1.5"),
        ({"period": float("nan")}, "must be a number of at least 2"),
        ({"period": ["week", "fortnight"]}, "not 'fortnight'"),
        ({"harmonics": 2}, "give its period too"),
        ({"period": 7, "harmonics": 0}, "harmonics must be a whole number of at least 1"),
        ({"period": [7, 12], "harmonics": [1, 2, 3]}, "one for each of the 2 periods"),
        ({"period": 365.25}, "longer than the series, which covers only 55% of one period of 365.25"),
        ({"period": "year", "harmonics": 2}, "covers only 55% of one year"),
        ({"period": 150}, r"at most 100; harmonics=3 \(--harmonics 3\) fits a smooth season"),
        ({"period": 150, "harmonics": 70}, "too many terms"),
        ({"period": [50, 51, 52]}, "too many terms"),
    ],
)
def test_seasons_that_cannot_be_fitted_are_refused(terms, message, rng):
    with pytest.raises(ValueError, match=message):
        fitted(pd.Series(rng.normal(size=200), DAYS[:200]), **terms)


def test_events_that_are_mostly_weeks_apart_have_no_season_of_the_day(rng):
    hours = np.cumsum(np.where(rng.random(150) < 0.3, 3, rng.uniform(200, 900, 150)))
    series = pd.Series(rng.normal(size=150) + np.arange(150) / 20, pd.Timestamp("1990") + pd.to_timedelta(hours, "h"))
    assert objspace.diagnose(series, n_resamples=39, rng=0).closest == objspace.Model(trend=1)
