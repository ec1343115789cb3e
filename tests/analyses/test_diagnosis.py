import shlex

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from matplotlib import pyplot
from scipy.stats import chi2

import objspace
from objspace import Model, simulate
from objspace.analyses.diagnosis import judging
from objspace.analyses.diagnosis.bend import bend_pvalue
from objspace.analyses.diagnosis.call import plan_for_diagnosis
from objspace.analyses.diagnosis.given import Given
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.registry import resolve
from studies.diagnosis import UNDESCRIBED, arch, bilinear
from studies.model_cases import autoregress, symmetric_exponential

T = np.arange(200)


def words(result):
    return " ".join(result.summary().split())


@pytest.mark.parametrize("space", ["vector:euclidean", "spd:log-euclidean"])
@pytest.mark.parametrize(
    ("mean", "rho", "expected"),
    [
        (0 * T, 0, Model()),
        (T / 50, 0, Model(trend=1)),
        (2.0 * (T % 5 == 0), 0, Model(period=5)),
        (2.5 * (T >= 80), 0, Model(breaks=[80])),
        (0 * T, 0.6, Model(order=1)),
        (T / 25, 0.5, Model(trend=1, order=1)),
    ],
)
def test_it_names_the_truth(space, mean, rho, expected, rng):
    y = mean[:, None] + autoregress(rng.normal(size=(200, 4)), rho)
    series = y if space == "vector:euclidean" else symmetric_exponential(0.2 * y.reshape(200, 2, 2))
    found = objspace.diagnose(series, space, rng=0)
    assert found.model == expected
    assert list(found.to_frame()["verdict"]).count("chosen") == 1
    assert "proves no model" in words(found)


def test_the_table_holds_each_candidates_own_test(rng):
    y = simulate.var(200, rng, dim=2, rho=0.6)
    frame = objspace.diagnose(y, rng=0).to_frame()
    direct = objspace.test(y, model=Model(order=1), rng=0)
    assert list(frame.loc["AR(1)", ["explained", "left"]]) == pytest.approx(
        [direct.model.explained, direct.strength], abs=0.01
    )
    assert (frame.index[0], frame["verdict"].iloc[0], frame["left_lag"].iloc[0]) == ("i.i.d.", "rejected", 1)


def test_it_names_the_others_that_fit_too(rng):
    found = objspace.diagnose(T / 70 + rng.normal(size=200), rng=0)
    others = found.to_frame().query("verdict == 'fits too'").index
    assert (found.model, len(others) > 0) == (Model(trend=1), True)
    assert f"Also not rejected: {others[0]}" in words(found)


def test_bursts_are_called_volatility_and_a_jump_in_the_spread_a_break(rng):
    found = objspace.diagnose(arch(3)(400, rng), rng=0)
    assert (found.model, found.verdict) == (Model(volatility=True), "fits")
    assert found.summary().startswith("The series has volatility in bursts.\n")
    (start,) = (jump := objspace.diagnose(np.where(T < 120, 1, 3) * rng.normal(size=200), rng=0).closest).breaks
    assert (abs(start - 120) < 8, jump.volatility) == (True, False)


def test_it_says_what_an_analyst_would(rng):
    months = pd.date_range("2010", periods=200, freq="MS")
    y = pd.Series(4.0 * (months >= "2020-03") + 2 * (months.month == 12) + rng.normal(size=200), months, name="sales")
    found = objspace.diagnose(y, rng=0)
    assert found.summary().startswith("The series has a yearly season and a break in March 2020.\n")
    assert (found.plot().axes[0].get_ylabel(), found.scored > len(found.candidates)) == ("value", True)
    pyplot.close("all")


def test_a_rejected_description_is_still_given_and_graded(rng):
    noise = bilinear(rng.normal(size=400))
    mostly = objspace.diagnose(noise + 6 * (np.arange(400) % 7 == 0), rng=0)
    assert (mostly.model, mostly.closest.period, mostly.verdict) == (None, 7, "mostly")
    assert "removes most of the dependence" in words(mostly)
    assert "at any one lag, which is lag" in words(mostly)
    misses = objspace.diagnose(triples(rng), rng=0)
    assert (misses.model, misses.closest, misses.verdict) == (None, Model(), "misses")


def test_a_bend_that_the_residuals_hide_is_named_and_not_passed(rng):
    found = (objspace.diagnose(UNDESCRIBED["threshold AR (0.7, -0.3)"](300, rng), rng=0) for _ in range(40))
    bent = next(each for each in found if "along a bent line" in words(each))
    assert (bent.model, bent.verdict != "fits", bent.after.pvalue > 0.05) == (None, True, True)


def test_the_check_for_a_bend_is_the_robust_score_test_of_statsmodels(rng):
    y = UNDESCRIBED["threshold AR (0.7, -0.3)"](100, rng).ravel()
    plan = plan_for_diagnosis(0.05, None, None)
    prepared = judging.prepared_for_diagnosis(as_series(y), resolve("vector:euclidean"), plan, 0, Workers(1))
    fit = judging.Judge(prepared, plan, Given.of(None, prepared.sample.timeline))
    line, scores = sm.add_constant(y[:-1]), []
    for threshold in np.quantile(y[:-1], [0.25, 0.5, 0.75]):
        products = sm.OLS(y[1:], line).fit().resid * sm.OLS(np.maximum(y[:-1] - threshold, 0), line).fit().resid
        scores.append(99 - sm.OLS(np.ones(99), products).fit().ssr)
    assert bend_pvalue(fit.fitted({"order": 1})) == pytest.approx(3 * chi2.sf(max(scores), 1), rel=0.05)


def test_a_random_walk_is_not_said_to_have_a_short_memory(rng):
    walk = rng.normal(size=500).cumsum()
    assert objspace.diagnose(walk, rng=0).description == "a level that drifts like a random walk"


def test_histograms_are_drawn_by_their_means_and_networks_without_a_bias(rng):
    ages = np.arange(20, 60)
    counts = np.exp(-(((ages - 35 - T[:60, None] / 10 - rng.normal(size=(60, 1))) / 5) ** 2))
    counts = pd.DataFrame(counts / counts.sum(axis=1, keepdims=True), columns=ages.astype(str))
    portrait = objspace.diagnose(counts, objspace.get_space("distribution:w2", form="histogram"), rng=0).portrait
    assert (portrait.number, portrait.values) == ("mean of the distribution", pytest.approx(counts @ ages, abs=0.01))
    links = np.triu(rng.random((60, 8, 8)) < (T[:60, None, None] / 60) ** 4, 1)
    portrait = objspace.diagnose(1.0 * (links + links.mT), "network:laplacian", rng=0).portrait
    assert portrait.level.mean() == pytest.approx(2 * links.sum() / 60)


def triples(rng):
    """Any two are independent, but each third is the product of the two before it."""
    pairs = rng.choice([-1.0, 1.0], (133, 2))
    return np.column_stack([pairs, pairs.prod(axis=1)]).ravel() + 0.1 * rng.normal(size=399)


@pytest.mark.parametrize("space", ["vector:euclidean", "spd:log-euclidean", lambda a, b: np.linalg.norm(a - b)])
def test_a_long_series_is_checked_in_part_and_says_so(space, rng, monkeypatch):
    monkeypatch.setattr(judging, "MOST_CHECKED", 100)
    y = symmetric_exponential(0.2 * autoregress(rng.normal(size=(300, 4)), 0.6).reshape(300, 2, 2))
    found = objspace.diagnose(y, space, rng=0)
    assert (found.closest.order, found.n, found.before.n, found.after.n) == (1, 300, 100, 100)
    assert "checked only 100 of its 300 observations" in words(found)
    blocks = np.r_[0:25, 91:116, 183:208, 275:300]
    assert found.before.adcv == pytest.approx(objspace.adcv(y[blocks], space, 50, n_resamples=19, level=0.5).adcv)
    residuals = found.after.residuals[np.r_[0:25, 91:116, 182:207, 274:299]]
    assert found.after.adcv == pytest.approx(objspace.adcv(residuals, max_lag=50, n_resamples=19, level=0.5).adcv)


def test_with_landmarks_it_is_checked_whole(rng, monkeypatch):
    monkeypatch.setattr(judging, "MOST_CHECKED", 100)
    found = objspace.diagnose(simulate.var(300, rng, dim=2, rho=0.6), landmarks=32, rng=0)
    assert (found.closest, found.after.n, found.after.landmarks, found.notes) == (Model(order=1), 299, 32, ())


@pytest.mark.parametrize("sign", [1, -1])
def test_curves_are_drawn_in_their_own_units(sign, rng):
    curves = 50 + sign * T[:, None] / 20 + rng.normal(size=(200, 6))
    found = objspace.diagnose(curves, "functional:l2", rng=0)
    _, data, parts, left, *_ = (ax for ax in found.plot().axes if ax.get_title())
    line = np.polynomial.Polynomial.fit(T, curves.mean(axis=1), found.closest.trend)(T)
    assert data.get_ylabel() == "mean of the 6 values"
    assert data.lines[0].get_ydata() == pytest.approx(curves.mean(axis=1))
    assert parts.lines[0].get_ydata() == pytest.approx(line)
    assert left.lines[1].get_ydata() == pytest.approx(curves.mean(axis=1) - line)
    pyplot.close("all")


def test_an_explosive_series_still_gets_an_answer(rng):
    found = objspace.diagnose(1.04**T + rng.normal(size=200), rng=0)
    assert found.closest.trend
    assert found.explained > 0.99


def test_the_period_comes_from_the_dates_the_data_or_the_user(rng):
    days = pd.date_range("2021", periods=260)[rng.random(260) < 0.8]
    assert (
        objspace.diagnose(
            pd.Series(3.0 * (days.day_of_week > 4) + rng.normal(size=len(days)), days), rng=0
        ).model.period
        == "week"
    )
    y = 2 * np.sin(2 * np.pi * T / 12) + rng.normal(size=200)
    assert objspace.diagnose(y, rng=0).model.period == 12
    assert objspace.diagnose(y, period=24, rng=0).model.period == 24
    with pytest.raises(ValueError, match="needs dates"):
        objspace.diagnose(y, period="week")


@pytest.mark.parametrize("index", [range(200), range(1, 201), pd.date_range("2020", periods=200, freq="h")])
def test_its_model_and_its_next_command_give_the_same_breaks(index, cli, tmp_path, rng):
    series = pd.Series(6.0 * (T >= 80) + rng.normal(size=200), pd.Index(index, name="time"), name="y")
    assert objspace.test(series, model=objspace.diagnose(series, rng=0).model).model.breaks == (80,)
    series.to_csv(file := tmp_path / "it's here.csv")
    command = shlex.split(cli("diagnose", file, "--seed", 0)[1].splitlines()[-1])
    assert objspace.load_result(cli(*command[1:], "--json")[1]).model.breaks == (80,)


def test_one_seed_gives_one_diagnosis_which_is_stored_whole(rng):
    y = 3.0 * (T >= 80) + simulate.var(200, rng, dim=1, rho=0.5)
    one, two = (objspace.diagnose(y, rng=3, workers=workers) for workers in (1, 2))
    loaded = objspace.load_result(one.to_dict())
    assert (two, loaded, loaded.model, loaded.summary()) == (one, one, one.model, one.summary())
    series, _, _, before, after = loaded.plot().axes
    assert series.lines[0].get_ydata() == pytest.approx(y)
    assert series.lines[1].get_ydata()[1:] == pytest.approx(y[1:] - one.after.residuals[:, 0])
    assert series.lines[2].get_xdata()[0] == one.model.breaks[0] - 0.5
    assert (before.get_title(), after.get_title()) == ("Dependence before", "Dependence left")
    pyplot.close("all")


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
@pytest.mark.parametrize(
    ("series", "expected"),
    [(np.ones(30), Model()), (T % 4, Model(period=4)), (0.1 * T, Model(trend=1)), (np.arange(11.0), None)],
)
def test_degenerate_series(series, expected):
    assert objspace.diagnose(series, rng=0).model == expected


def test_too_few_resamples_and_another_level_are_refused(rng):
    with pytest.raises(ValueError, match="nothing could be rejected"):
        objspace.diagnose(T, n_resamples=9)
    with pytest.raises(ValueError, match="run it again"):
        objspace.diagnose(rng.normal(size=30)).summary(0.01)


@pytest.mark.parametrize(
    ("file", "space", "period"),
    [
        ("functional/spain_electricity_2014.csv", "functional:l2", "weekly season"),
        ("compositional/us_electricity_monthly.csv", "composition:aitchison", "yearly season"),
    ],
)
def test_it_sees_the_season_in_real_series(data, file, space, period):
    found = objspace.diagnose(objspace.io.read(data / file).series[-365:], space, n_resamples=39, rng=0)
    assert period in found.candidates[found.best].name
