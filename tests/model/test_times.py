"""Seasons by the calendar, and breaks by label or from the data."""

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import DataWarning, Model, simulate


def fitted(series, **terms):
    return objspace.test(series, model=Model(**terms), n_resamples=19, rng=0)


def with_gaps(times, rng):
    return times[rng.random(len(times)) < 0.8]


@pytest.mark.parametrize(
    ("period", "times", "season"),
    [
        ("week", pd.date_range("2021", periods=140), lambda t: t.day_of_week),
        ("week", pd.date_range("2021", periods=400, freq="6h"), lambda t: [t.day_of_week, t.hour]),
        ("day", pd.date_range("2021-03-22", periods=400, freq="h", tz="Europe/Berlin"), lambda t: t.hour),
        ("year", pd.period_range("2001", periods=140, freq="M"), lambda t: t.month),
        ("year", pd.date_range("2001", periods=60, freq="QE"), lambda t: t.quarter),
    ],
)
def test_calendar_seasons_follow_the_dates_across_gaps(period, times, season, rng):
    times = with_gaps(times, rng)
    y = pd.Series(rng.normal(size=len(times)), times)
    result = fitted(y, period=period)
    assert result.residuals[0].to_numpy() == pytest.approx(y - y.groupby(season(times)).transform("mean"))
    assert result.model.exact


def test_a_year_of_daily_data_is_smooth(rng):
    times = with_gaps(pd.date_range("2021", periods=800), rng)
    noise = rng.normal(size=len(times))
    result = fitted(pd.Series(50 * np.sin(2 * np.pi * (times - times[0]).days / 365.25) + noise, times), period="year")
    assert np.corrcoef(result.residuals[0], noise)[0, 1] > 0.97
    assert not result.model.exact


def test_a_season_by_count_warns_of_gaps_and_its_advice_works(rng):
    y = pd.Series(rng.normal(size=100), pd.bdate_range("2021", periods=100))
    assert fitted(y, period=5).notes == ()
    with pytest.warns(DataWarning, match="gaps, .* first at 2021-02-01.*period='week'"):
        fitted(y.drop("2021-01-29"), period=5)
    assert fitted(y.drop("2021-01-29"), period="week").notes == ()


def test_calendar_seasons_that_cannot_be_fitted(rng):
    y = pd.Series(rng.normal(size=41), pd.bdate_range("2021", periods=40).union([pd.Timestamp("2021-01-16")]))
    with pytest.raises(ValueError, match="season of 2021-01-16 has only one observation"):
        fitted(y, period="week")
    with pytest.raises(ValueError, match="a day has no seasons"):
        fitted(y, period="day")
    with pytest.raises(ValueError, match="a week has no seasons"):
        fitted(y.set_axis(pd.date_range("2001", periods=41, freq="MS")), period="week")


def test_a_trend_follows_the_time_across_a_gap(rng):
    years, noise = np.r_[1900:1930, 1980:2010], rng.normal(size=60)
    assert np.corrcoef(fitted(pd.Series(years + noise, years), trend=1).residuals[0], noise)[0, 1] > 0.95


MONTHS = pd.date_range("2000", periods=60, freq="MS")


@pytest.mark.parametrize(
    ("index", "start"),
    [
        (None, 24),
        (None, "24"),
        (MONTHS, 24),
        (MONTHS, "24"),
        (MONTHS, "2002"),
        (MONTHS, "2001-12-15"),
        (MONTHS, np.datetime64("2002-01")),
        (MONTHS.to_period(), pd.Period("2002-01")),
        (MONTHS.tz_localize("Asia/Tokyo"), pd.Timestamp("2001-12-31 15:00", tz="UTC")),
        (range(1976, 2036), 2000),
        (range(1976, 2036), "2000"),
        (range(1976, 2036), 24),
        (range(1, 61), 25),
        ([f"lot {t}" for t in range(60)], "lot 24"),
    ],
)
def test_a_break_by_position_or_by_label(index, start, rng):
    assert fitted(pd.Series(rng.normal(size=60), index), breaks=[start]).model.breaks == (24,)


@pytest.mark.parametrize("start", [2002, "1999", "2005-02", "soon"])
def test_a_break_outside_the_dates(start, rng):
    with pytest.raises(ValueError, match="not within the series: .*after 2000-01-01 and up to 2004-12-01"):
        fitted(pd.Series(rng.normal(size=60), MONTHS), breaks=start)


T = np.arange(200)


@pytest.mark.parametrize(
    ("series", "terms", "expected"),
    [
        (lambda rng: rng.normal(size=200), {}, []),
        (lambda rng: rng.normal(size=200) + 3 * ((T >= 50) & (T < 130)), {}, [50, 130]),
        (lambda rng: rng.normal(size=200) + 1e5 * (T == 150) + 3 * (T >= 70), {}, [70]),
        (lambda rng: rng.normal(size=(200, 3)) * np.where(T >= 120, 4, 1)[:, None], {}, [120]),
        (lambda rng: rng.normal(size=200) + T / 10 + 6 * (T >= 70), {"trend": True}, [70]),
        (lambda rng: rng.normal(size=200) + 9 * (T % 7 == 0) + 3 * (T >= 70), {"period": 7}, [70]),
        (lambda rng: simulate.var(200, rng, dim=1, rho=0.8), {"order": 1}, []),
    ],
)
def test_breaks_are_found(series, terms, expected, rng):
    assert list(fitted(series(rng), breaks="auto", **terms).model.breaks) == pytest.approx(expected, abs=3)


def test_a_late_break_is_found_where_the_diagnosis_finds_it(rng):
    series = rng.normal(size=600) + 3 * (np.arange(600) >= 560)
    found = fitted(series, breaks="auto").model.breaks
    assert found == objspace.diagnose(series, rng=0).closest.breaks == (pytest.approx(560, abs=3),)
