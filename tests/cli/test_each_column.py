"""`objspace test FILE --each-column`"""

import shlex

import numpy as np
import pandas as pd
import pytest

import objspace

QUICK = ["--seed", 1, "--resamples", 199, "--workers", 1]


@pytest.fixture
def wide(rng):
    """The first column is dependent and starts late, and the second ends early."""
    days = pd.date_range("2020", periods=80, name="date")
    frame = pd.DataFrame(20 + rng.normal(size=(80, 3)), days, ["Korea, Rep.", "Chad", "Peru"])
    frame["Korea, Rep."] = 20 + objspace.simulate.var(80, rng, rho=0.8)[:, 0]
    frame.iloc[:15, 0] = frame.iloc[70:, 1] = np.nan
    return frame.round(4)


@pytest.fixture
def file(wide, tmp_path):
    wide.assign(source="survey").to_csv(path := tmp_path / "wide.csv")
    return path


def screened(cli, *words):
    status, out, err = cli("test", *words, "--each-column", "--json", *QUICK)
    assert status == 0, err
    return objspace.load_result(out).rows, err


def expected(series, *space, **arguments):
    return objspace.screen(series, *space, rng=1, n_resamples=199, workers=1, **arguments).rows


def test_each_column_is_tested_from_its_first_value_to_its_last(cli, file, wide):
    rows, said = screened(cli, file, "--adjust", "bh")
    assert rows == expected({name: column.dropna() for name, column in wide.items()}, adjust="bh")
    assert [row.n for row in rows] == [65, 70, 80]
    assert "15 row(s) before the first value" in said
    assert "Chad: Left out as empty: 10 row(s) after the last value" in said
    assert "source (text)" in said
    assert "warning" not in said


def test_a_missing_value_within_a_column_concerns_that_column_alone(cli, file, wide):
    wide.iloc[30, 1] = np.nan
    wide.assign(Mali=np.nan).to_csv(file)
    rows, _ = screened(cli, file)
    assert [row.n for row in rows] == [65, None, 80, None]
    assert rows[1].error.startswith("row 32, column 'Chad': the value is missing")
    assert rows[3].error == "column 'Mali' has no value"
    rows, said = screened(cli, file, "--drop-missing")
    assert [row.n for row in rows] == [65, 69, 80, None]
    assert "Chad: Left out 1 row(s)" in said


def test_selections_steps_and_models(cli, file, wide):
    assert [row.name for row in screened(cli, file, "--columns", "Peru,Chad")[0]] == ["Peru", "Chad"]
    assert [row.n for row in screened(cli, file, "--exclude", "Korea, Rep.", "--start", "2020-02")[0]] == [39, 49]
    rows, _ = screened(cli, file, "--log-returns", "--covariates", "Peru", "--order", 1, "--breaks", "2020-02-10")
    returns = {name: objspace.prepare.log_returns(wide[name].dropna()) for name in ("Korea, Rep.", "Chad")}
    assert rows == expected(returns, model=objspace.Model(covariates=wide[["Peru"]], order=1, breaks=["2020-02-10"]))


def test_columns_of_categories(cli, file, rng):
    days = pd.date_range("2020", periods=40, name="date")
    words = pd.DataFrame(rng.choice(["none", "rain", "snow"], (40, 2)), days, ["here", "there"])
    words.iloc[:5, 1] = None
    words.to_csv(file)
    assert screened(cli, file, "--space", "category:discrete")[0] == expected(words, "category:discrete")


def test_time_across_the_top(cli, file, wide):
    wide.T.rename_axis("country").to_csv(file)
    assert screened(cli, file, "--transpose")[0] == expected(wide)
    status, out, _ = cli("test", file, "--transpose", "--each", "country", "--drop-missing", "--json", *QUICK)
    assert (status, [row.n for row in objspace.load_result(out).rows]) == (0, [65, 70, 80])


def test_the_outputs_and_the_next_command(cli, file, tmp_path):
    table, report = tmp_path / "out.csv", tmp_path / "out.html"
    status, out, _ = cli("test", file, "--each-column", "--covariates", "Peru", "--csv", table, "--report", report)
    assert status == 0
    assert pd.read_csv(table)["n"].tolist() == [65, 70]
    assert "--each-column" in report.read_text("utf-8")
    assert "--covariates Peru" in out.splitlines()[-1]
    status, out, err = cli(*shlex.split(out.splitlines()[-1])[1:], "--resamples", 39)
    assert status == 0, err
    assert "Read n = 65 observations, each one value (Korea, Rep.)." in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--each", "source"], "does not go with --each"),
        (["--covariance", "week"], "needs several columns"),
        (["--cumulative-returns"], "give --log-returns"),
        (["--space", "spd:log-euclidean"], "needs whole matrices"),
        (["--by", "source", "--value", "Peru"], "is for a wide table"),
    ],
)
def test_combinations_that_make_no_sense(cli, file, flags, message):
    status, _, err = cli("test", file, "--each-column", *flags)
    assert status == 2
    assert message in err


def test_a_long_table_is_pointed_to_each(cli, file, wide):
    wide.melt(var_name="country", ignore_index=False).to_csv(file)
    assert "--each country" in cli("test", file, "--each-column")[2]


@pytest.mark.parametrize(
    "words", ["FILE --each", "FILE --each --seed 1", "--each FILE", "FILE --each columns", "FILE --each Peru"]
)
def test_each_on_a_wide_file_is_pointed_to_each_column(cli, file, words):
    status, _, err = cli("test", *(file if word == "FILE" else word for word in words.split()))
    assert status == 2
    assert "give --each-column" in err


def test_the_next_command_reads_a_column_whose_name_joins_two_others(cli, rng, tmp_path):
    columns = {"a,b": np.sin(np.arange(60) / 3), "a": rng.normal(size=60), "b": rng.normal(size=60)}
    pd.DataFrame(columns).to_csv(file := tmp_path / "data.csv", index=False)
    following = shlex.split(cli("test", file, "--each-column", "--seed", 0)[1].splitlines()[-1])
    assert "each one value (a,b)" in cli("size", *following[2:])[1]
