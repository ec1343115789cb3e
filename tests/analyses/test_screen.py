import csv
import shlex
from io import StringIO

import h5py
import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, simulate


@pytest.fixture
def many(rng):
    return {f"s{i}": simulate.var(60 + i, rng, dim=2, rho=rho) for i, rho in enumerate([0, 0, 0.2, 0.3, 0.4, 0.8])}


@pytest.mark.parametrize(("adjust", "theirs"), [("holm", "holm"), ("bh", "fdr_bh")])
def test_the_table_against_statsmodels_and_single_tests(adjust, theirs, many):
    result = objspace.screen(many, adjust=adjust, rng=0)
    frame, alone = result.to_frame(), [objspace.test(series, rng=0) for series in many.values()]
    assert (list(frame.index), list(frame["n"])) == (list(many), list(range(60, 66)))
    assert list(frame["adjusted_pvalue"]) == pytest.approx(multipletests(frame["pvalue"], method=theirs)[1])
    assert list(frame["strength"]) == pytest.approx([each.strength for each in alone])
    for p, draws, each in zip(frame["pvalue"], frame["n_resamples"], alone, strict=True):
        assert abs(p - each.pvalue) < 3 * np.sqrt(p * (1 - p) * (1 / draws + 1 / 999))
    assert objspace.load_result(result.to_dict()) == result


def test_stopping_early_keeps_the_pvalues_valid_and_saves_most_draws(rng):
    frame = objspace.screen(dict(enumerate(rng.normal(size=(600, 20)))), rng=0, workers=1).to_frame()
    for level in (0.02, 0.1, 0.3, 0.6):
        assert abs((frame["pvalue"] <= level).mean() - level) < 3 * np.sqrt(level * (1 - level) / 600) + 0.01
    assert frame["n_resamples"].mean() < 250


def test_the_default_resamples_let_an_adjusted_pvalue_reach_the_level(rng):
    many = dict(enumerate(rng.normal(size=(80, 30)))) | {"trend": np.arange(30)}
    assert objspace.screen(many, rng=0).to_frame()["adjusted_pvalue"]["trend"] <= 0.025
    with pytest.warns(DataWarning, match="no adjusted p-value of 81 can reach"):
        objspace.screen(many, n_resamples=999, rng=0)


def test_a_bad_series_is_named_and_costs_the_others_nothing(many):
    with pytest.warns(DataWarning, match="Not tested.*: holed, short. For holed: observation 2: .*NaN"):
        result = objspace.screen({"holed": [1, 2, np.nan, 4, 5], **many, "short": [1, 2]}, rng=0)
    frame = result.to_frame()
    assert frame[1:-1].drop(columns="error").equals(objspace.screen(many, rng=0).to_frame().drop(columns="error"))
    assert "at least 5 observations" in frame["error"]["short"]
    assert "at least 5 observations" in result.summary()
    with pytest.raises(InvalidSeriesError, match="no series could be tested. The first is a: .*empty"):
        objspace.screen({"a": []})


def test_a_warning_names_its_series_from_any_process(many):
    results = []
    for workers in (1, 2):
        with pytest.warns(DataWarning, match="For flat: The series is constant"):
            results.append(objspace.screen({**many, "flat": np.ones(9)}, rng=0, workers=workers))
    assert results[0] == results[1]


@pytest.mark.parametrize(
    "arguments",
    [{"statistic": "omnibus"}, {"method": "asymptotic"}, {"space": ["vector:euclidean", "vector:manhattan"]}],
)
def test_any_statistic_method_or_spaces(arguments, many):
    found = objspace.screen(many, rng=0, **arguments).to_frame()["adjusted_pvalue"]
    assert (found["s0"] > 0.05, found["s5"] < 0.05) == (True, True)


def test_a_model_for_all_or_for_each(many):
    assert objspace.screen(many, model=Model(order=1), rng=0).to_frame()["adjusted_pvalue"].min() > 0.05
    frame = objspace.screen(many, model=dict.fromkeys(many) | {"s0": Model(trend=1)}, rng=0).to_frame()
    assert (frame["model"]["s0"], frame["adjusted_pvalue"]["s5"] < 0.05) == ("linear trend", True)


def test_names_stay_text_in_a_spreadsheet(rng):
    risky, safe = ["=1+1", "+x", "-x", "@x", "\t=x", "007", "1-2", "1e5"], ["AUT", "a,b", "12", "3M"]
    text = objspace.screen({name: rng.normal(size=9) for name in risky + safe}, rng=0).to_csv()
    assert [row[0] for row in csv.reader(StringIO(text))] == ["name", *(f"'{name}" for name in risky), *safe]


def test_each_on_the_command_line(cli, many, tmp_path):
    frames = {
        name: pd.DataFrame(series, pd.RangeIndex(1900, 1900 + len(series), name="year"), ["a", "b"])
        for name, series in many.items()
    }
    frames["s1"].loc[1930, "a"] = np.nan
    pd.concat(frames, names=["country"]).to_csv(file := tmp_path / "all.csv")
    status, out, _ = cli("test", file, "--each", "country", "--start", 1905, "--seed", 1, "--csv", tmp_path / "out.csv")
    table = pd.read_csv(tmp_path / "out.csv", index_col="name")
    expected = objspace.screen({name: series[5:] for name, series in many.items() if name != "s1"}, rng=1).to_frame()
    assert (status, list(table["pvalue"].dropna())) == (0, pytest.approx(list(expected["pvalue"]), rel=1e-5))
    assert "column 'a': the value is missing" in table["error"]["s1"]
    assert objspace.load_result(cli(*shlex.split(out.splitlines()[-1])[1:], "--json")[1]).n == 60
    assert cli("test", file, "--each", "country", "--csv", "-")[1].startswith("name,n,strength")
    assert "go with --each" in cli("test", file, "--adjust", "bh")[2]


def test_series_in_an_open_file_are_read_here(many, tmp_path):
    with h5py.File(tmp_path / "many.h5", "w") as file:
        stored = many | {name: file.create_dataset(name, data=many[name]) for name in ("s1", "s4")}
        assert objspace.screen(stored, rng=0, workers=2) == objspace.screen(many, rng=0, workers=1)


def test_a_names_terminal_codes_reach_neither_the_csv_nor_a_warning(many):
    with pytest.warns(DataWarning) as caught:
        text = objspace.screen(many | {"a\x1b[31m": [1, 2]}, rng=0).to_csv()
    assert ("\x1b" in text + str(caught[0].message), "a\\x1b[31m" in text) == (False, True)


class Mean:
    def fit(self, series):
        self.mean = np.mean(series)
        self.residuals = series - self.mean
        return self

    def rebuild(self, residuals):
        return self.mean + residuals


@pytest.mark.parametrize(
    ("model", "given"),
    [
        (None, ""),
        (Model(trend=1), ", given=model"),
        ({"noise": None, 7: Model(trend=1)}, ", given=model[7]"),
        ({"noise": Model(trend=1), 7: None}, ""),
        ({"noise": Model(trend=1), 7: Mean()}, ""),
    ],
)
def test_the_next_diagnosis_keeps_a_model_that_it_can_take(model, given, rng):
    series = {"noise": rng.normal(size=60), 7: simulate.var(60, rng, dim=1, rho=0.8) + np.arange(60) / 10}
    result = objspace.screen(series, model=model, n_resamples=99, rng=0)
    call = objspace.load_result(result.to_dict()).summary().splitlines()[-1].strip()
    assert call == f"objspace.diagnose(series[7], space{given})"
