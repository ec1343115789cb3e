"""`screen` with `diagnose=True` and with landmarks, and `objspace diagnose` for many series."""

import csv
import shlex
from io import StringIO

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import DataWarning, Model, simulate


@pytest.fixture
def shops(rng):
    days = pd.date_range("2023", periods=150, name="date")
    columns = {
        "quiet": rng.normal(size=150),
        "weekly": 3.0 * (days.day_of_week > 4) + rng.normal(size=150),
        "sticky": simulate.var(150, rng, dim=1, rho=0.7),
    }
    return pd.DataFrame(columns, days)


def test_each_row_has_its_description_beside_the_same_test(shops):
    result, plain = objspace.screen(shops, diagnose=True, rng=0), objspace.screen(shops, rng=0).to_frame()
    frame = result.to_frame()
    assert frame[plain.columns].equals(plain)
    assert list(frame["closest"]) == ["Model()", "Model(period='week')", "Model(order=1)"]
    alone = objspace.diagnose(shops["weekly"], rng=0)
    assert list(frame.loc["weekly", ["description", "verdict"]]) == ["a weekly season", "fits"]
    assert list(frame.loc["weekly", ["explained", "predicted"]]) == pytest.approx([alone.explained, alone.predicted])
    assert "fits  a weekly season" in result.summary()
    assert objspace.load_result(result.to_dict()) == result == objspace.screen(shops, diagnose=True, rng=0, workers=2)


def test_a_series_that_cannot_be_diagnosed_has_its_cause_in_its_row(shops):
    shops.iloc[40, 0] = np.nan
    with pytest.warns(DataWarning, match="Not tested"):
        result = objspace.screen(shops, diagnose=True, rng=0)
    assert [row.verdict for row in result.rows] == [None, "fits", "fits"]
    assert result.rows[0].error in result.summary()


def test_a_model_or_several_spaces_are_refused(shops):
    with pytest.raises(ValueError, match="finds each series' model itself"):
        objspace.screen(shops, diagnose=True, model=Model(order=1))
    with pytest.raises(ValueError, match="in one space"):
        objspace.screen(shops, ["vector:euclidean", "vector:manhattan"], diagnose=True)


@pytest.mark.parametrize("settings", [{}, {"model": Model(trend=1)}, {"statistic": "omnibus", "n_resamples": 99}])
def test_with_landmarks_no_whole_matrix_is_made(settings, rng):
    pairs = []

    def gap(a, b):
        pairs.append(1)
        return abs(a - b)

    many = {"noise": rng.normal(size=600), "AR": simulate.var(600, rng, dim=1, rho=0.5)}
    result = objspace.screen(many, gap, landmarks=16, rng=0, workers=1, **settings)
    assert list(result.to_frame()["adjusted_pvalue"] <= 0.05) == [False, True]
    assert len(pairs) < 600**2 / 5
    given = "given=model, " if "model" in settings else ""
    assert result.summary().endswith(f"objspace.diagnose(series['AR'], space, {given}landmarks=16)")


def test_the_command_describes_each_column_or_each_group(cli, shops, tmp_path):
    shops.to_csv(wide := tmp_path / "wide.csv")
    shops.melt(var_name="shop", ignore_index=False).to_csv(long := tmp_path / "long.csv")
    for words in ([wide, "--each-column"], [long, "--each", "shop", "--landmarks", 32]):
        rows = csv.DictReader(StringIO(cli("diagnose", *words, "--seed", 0, "--csv", "-")[1]))
        assert {row["name"]: row["description"] for row in rows}["weekly"] == "a weekly season"
        command = shlex.split(cli("diagnose", *words, "--seed", 0)[1].splitlines()[-1])
        assert "The series has " in cli(*command[1:], "--seed", 0)[1]
    assert "are for one series" in cli("diagnose", wide, "--each-column", "--period", 7)[2]
