import shlex

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import objspace
from objspace import Model, simulate
from studies.diagnosis import arch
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


def test_volatility_is_not_passed_as_something_else(rng):
    found = objspace.diagnose(arch(3)(400, rng), rng=0)
    assert found.model is None
    assert "No simple description fits" in words(found)
    assert "at lag 1" in words(found)
    assert "changing volatility" in words(found)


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
    series, before, after = loaded.plot().axes
    assert series.lines[0].get_ydata() == pytest.approx(y)
    assert series.lines[1].get_ydata() == pytest.approx(y[1:] - one.after.residuals[:, 0])
    assert series.lines[2].get_xdata()[0] == one.model.breaks[0] - 0.5
    assert (before.get_title(), after.get_title()) == ("Dependence before", "Left after 1 break + AR(1)")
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
