"""Kinks and outliers as terms, and the search for them and for breaks."""

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import Model
from objspace.model.search.segments import hinge_gains, splits_of

N = 240
TIME = np.arange(N)


def noise(seed, *shape):
    return np.random.default_rng(seed).normal(size=shape or N)


def found(series, **options):
    return objspace.diagnose(series, rng=0, n_resamples=39, **options).closest


def near(places, *expected, within=3):
    return len(places or ()) == len(expected) and np.allclose(places, expected, atol=within, rtol=0)


def least_squares(series, *columns):
    design = np.column_stack([np.ones(len(series)), *columns])
    return design @ np.linalg.lstsq(design, series)[0]


def test_kinks_are_a_broken_line_by_least_squares():
    series = noise(0) + 0.05 * abs(TIME - 100)
    result = objspace.test(series, model=Model(kinks=[100, 180]), n_resamples=19, rng=0)
    expected = least_squares(series, TIME, np.maximum(TIME - 100, 0), np.maximum(TIME - 180, 0))
    np.testing.assert_allclose(result.fitted, expected, atol=1e-8)


def test_an_outlier_is_named_by_its_date_and_counts_for_nothing():
    series = pd.Series(noise(1) + 0.02 * TIME, pd.date_range("2010", periods=N, freq="MS"))
    model = Model(trend=1, outliers=["2020-04"])
    fits = []
    for size in (10, 1000):
        series["2020-04-01"] = size
        fits.append(objspace.test(series, model=model, n_resamples=19, rng=0).fitted.drop("2020-04-01"))
    np.testing.assert_allclose(*fits, atol=1e-8)


@pytest.mark.parametrize("term", ["kinks", "outliers"])
def test_a_time_outside_the_series_is_refused(term):
    with pytest.raises(ValueError, match="900"):
        objspace.test(noise(0), model=Model(**{term: [900]}))


def test_the_gain_of_a_kink_is_that_of_its_regression():
    series, axis = noise(2, 40), np.linspace(0, 1, 40)
    line = ((series - least_squares(series, axis)) ** 2).sum()
    bent = [((series - least_squares(series, axis, np.maximum(axis - at, 0))) ** 2).sum() for at in axis[2:-2]]
    np.testing.assert_allclose(hinge_gains(series, axis)[2:-2], line - np.array(bent), atol=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_the_first_splits_of_a_staircase_are_its_steps(seed):
    rng = np.random.default_rng(seed)
    starts = np.sort(rng.choice(np.arange(10, N - 10, 10), 6, replace=False))
    staircase = (TIME[:, None] >= starts) @ (rng.choice([-1, 1], 6) * rng.uniform(1, 2, 6))
    assert set(starts) <= set(splits_of(staircase, np.ones(N), 4, 9))


@pytest.mark.parametrize("starts", [(8,), (N - 8,), (100, 112), (20, 55, 70, 110, 128, 170, 181, 215)], ids=str)
def test_steps_are_found_near_the_ends_and_close_together(starts):
    level = 5 * ((TIME[:, None] >= np.array(starts)).sum(axis=1) % 2)
    assert near(found(noise(3) + level).breaks, *starts)


def test_a_kink_is_no_break():
    model = found(noise(4) + 0.1 * np.maximum(TIME - 150, 0))
    assert near(model.kinks, 150, within=8)
    assert not model.breaks


@pytest.mark.parametrize("places", [(0,), (N - 1,), (60, 61, 170)], ids=str)
def test_outliers_are_named_and_become_no_other_term(places):
    assert found(noise(5) + 25 * np.isin(TIME, places)) == Model(outliers=places)
    model = found(objspace.simulate.var(N, rng=5, dim=1, rho=0.6) + 25 * np.isin(TIME, places))
    assert (model.outliers, model.order, model.trend, model.volatility) == (places, 1, False, False)
    assert all(abs(start - place) > 20 for start in model.breaks or () for place in places)


def test_a_stuck_sensor_has_a_break_at_each_end():
    assert near(found(np.where((TIME >= 90) & (TIME < 140), 0.2, noise(6))).breaks, 90, 140)


def test_a_change_of_correlation_alone_is_found_and_named():
    frame = pd.DataFrame(noise(7, N, 3), columns=["a", "b", "c"])
    frame["b"] = np.where(TIME < 130, 0.8, -0.8) * frame["a"] + 0.6 * frame["b"]
    diagnosis = objspace.diagnose(frame, rng=0)
    assert near(diagnosis.closest.breaks, 130, within=5)
    assert [words for name, words in diagnosis.moved.items() if "correlation" in name and "of a with b" in words]


def test_a_break_says_which_feature_moved_in_its_own_unit():
    frame = pd.DataFrame(noise(8, N, 12), columns=list("abcdefghijkl"))
    frame["f"] -= 4 * (TIME >= 80)
    diagnosis = objspace.diagnose(frame, rng=0)
    (words,) = diagnosis.moved.values()
    size, _, name = words.split()
    assert name == "f"
    assert float(size) == pytest.approx(frame["f"][80:].mean() - frame["f"][:80].mean(), abs=0.02)
    assert words in diagnosis.summary()


def test_given_terms_are_kept_and_the_search_adds_to_them():
    heat = pd.Series(noise(9), name="heat")
    sales = -3 * heat + 4 * (TIME >= 150) + noise(10)
    diagnosis = objspace.diagnose(sales, given=Model(covariates=heat, trend=1), rng=0)
    assert diagnosis.closest.trend == 1
    assert near(diagnosis.closest.breaks, 150)
    slope = next(words for name, words in diagnosis.moved.items() if "heat" in name)
    assert float(slope.split()[0]) == pytest.approx(-3, abs=0.2)
    assert objspace.test(sales, model=diagnosis.model, n_resamples=39, rng=0).pvalue > 0.05


def test_given_must_be_a_model():
    with pytest.raises(TypeError, match="given must be"):
        objspace.diagnose(noise(0), given="trend")


def test_a_memory_in_one_feature_of_many_is_not_called_independent():
    series = noise(11, N, 60)
    series[:, 7] = objspace.simulate.var(N, rng=1, dim=1, rho=0.6) * 0.8
    assert objspace.test(series, statistic="omnibus", n_resamples=99, rng=0).pvalue > 0.05
    diagnosis = objspace.diagnose(series, rng=0)
    assert diagnosis.model != Model()
    assert "column 7" in diagnosis.summary()


@pytest.mark.parametrize("past", [{}, {"order": 2}, {"memory": True}])
def test_outliers_neither_add_to_what_is_predicted_nor_spoil_it(past):
    clean, places = noise(3, 900) + 3 * (np.arange(900) >= 450), list(range(17, 900, 61))
    spiked = clean + 20 * np.isin(np.arange(900), places)
    plain, beside = (
        objspace.test(series, model=Model(breaks=[450], outliers=outliers, **past), n_resamples=19, rng=0).model
        for series, outliers in ((clean, None), (spiked, places))
    )
    assert beside.predicted == pytest.approx(plain.predicted, abs=0.1)  # each outlier's coefficients cost a little


def test_an_outlier_stays_named_when_the_breaks_beside_it_are_rejected():
    deaths = objspace.datasets.load("mortality")
    diagnosis = objspace.diagnose(deaths.series, deaths.space, rng=2)
    assert diagnosis.closest.outliers == (1918,)
    assert not diagnosis.closest.breaks


def test_repeats_pass_neither_for_a_memory_nor_for_independence():
    series = objspace.simulate.repeats(200, np.random.default_rng(0), dim=6, count=6, noise=0.05)
    diagnosis = objspace.diagnose(series, rng=1)
    assert (diagnosis.closest, diagnosis.description) == (Model(), "dependence that no term describes")
    assert "6 observations came back within 3 steps" in " ".join(diagnosis.summary().split())


def test_repeats_are_named_in_what_a_description_leaves():
    series = objspace.simulate.repeats(200, np.random.default_rng(0), dim=6, count=40, noise=0.05)
    diagnosis = objspace.diagnose(series + 3 * (np.arange(200) >= 100)[:, None], rng=1)
    assert diagnosis.closest.breaks
    assert "residuals came back within 3 steps" in " ".join(diagnosis.summary().split())


def test_nonlinear_dependence_of_the_whole_is_neither_confined_nor_dismissed():
    shocks = np.random.default_rng(2).normal(size=201)
    summary = " ".join(objspace.diagnose(shocks[1:] + shocks[:-1] ** 2, rng=1).summary().split())
    assert summary.startswith("The series is dependent, but no trend, season, break, memory or volatility")
    assert "too small to matter for a linear forecast" in summary


def test_what_only_the_focused_test_finds_is_described_and_checked_by_it():
    temperatures = objspace.datasets.load("elnino")
    diagnosis = objspace.diagnose(temperatures.series, temperatures.space, rng=1)
    assert (diagnosis.closest.order, diagnosis.verdict) == (1, "fits")
    assert diagnosis.before.statistic_name == diagnosis.after.statistic_name == "focused"


def test_a_step_in_one_feature_of_many_is_not_called_a_change_of_spread():
    series = np.random.default_rng(0).normal(size=(200, 50))
    series[100:, 3] += 1.2
    summary = objspace.diagnose(series, rng=1).summary()
    assert "in column 3" in summary
    assert "spread" not in summary
