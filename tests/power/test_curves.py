"""What is read from a study's table: the least n, and the picture."""

import io
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import objspace
from objspace import simulate

LENGTHS = [25, 50, 100, 200]
SHIFT = 0.28  # of the mean, in a one-sided z-test


def table_of(rates, replications=200, n=LENGTHS, model="m"):
    columns = {"model": model, "space": "s", "test": "t", "n": n, "level": 0.05, "replications": replications}
    return pd.DataFrame(columns | {"rejection_rate": rates, "standard_error": 0.01})


def z_test_power(n):
    return norm.sf(norm.isf(0.05) - SHIFT * np.sqrt(n))


def z_test_length(power):
    return np.ceil(((norm.isf(0.05) + norm.ppf(power)) / SHIFT) ** 2)


def curves(ax):
    named = zip(ax.get_legend().get_texts(), ax.containers, strict=True)
    return {text.get_text(): bars.lines[0].get_xydata().astype(float).tolist() for text, bars in named}


@pytest.mark.parametrize("power", [0.5, 0.8, 0.95])
def test_the_least_n_is_that_of_the_formula_for_a_z_test(power):
    found = objspace.least_n(table_of(z_test_power(LENGTHS), 10**6)[::-1], power).iloc[0]
    assert (found["n"], found["note"]) == (z_test_length(power), "")
    assert found["n"] - 1 <= found["low"] <= found["high"] <= found["n"] + 1


@pytest.mark.parametrize("shared", [False, True])
def test_its_interval_covers_whether_or_not_the_lengths_share_their_random_numbers(shared, rng):
    rates = (rng.random((300, 100, 1 if shared else 4)) < z_test_power(LENGTHS)).mean(axis=1)
    found = objspace.least_n(table_of(rates.ravel(), 100, LENGTHS * 300, np.repeat(range(300), 4)))
    assert np.mean((found["low"] <= z_test_length(0.8)) & (z_test_length(0.8) <= found["high"])) >= 0.92
    assert (found["high"] / found["low"]).median() < 1.7


@pytest.mark.parametrize(
    ("rates", "interval", "note"),
    [
        ([0.05, 0.04, 0.06, 0.05], (200, np.inf), "not reached by n = 200"),
        ([1, 1, 1, 1], (5, 25), "already reached at n = 25"),
        ([0.9, 0.9, 0.6, 0.3], (5, np.inf), "not reached by n = 200"),
    ],
)
def test_nothing_is_extrapolated(rates, interval, note):
    found = objspace.least_n(table_of(rates)).iloc[0]
    assert (np.isnan(found["n"]), found["low"], found["high"]) == (True, *interval)
    assert found["note"].startswith(note)


def test_any_rates_give_an_ordered_answer(rng):
    rates = rng.integers(0, 6, 1200) / 5
    found = objspace.least_n(table_of(rates, 5, LENGTHS * 300, np.repeat(range(300), 4)))
    assert (found["low"] <= found["high"]).all()
    assert (found["n"].between(found["low"], found["high"]) == (found["note"] == "")).all()


def test_another_table_is_refused():
    with pytest.raises(TypeError, match="power_study"):
        objspace.least_n(pd.DataFrame({"n": [1]}))
    with pytest.raises(ValueError, match="twice at one n"):
        objspace.least_n(pd.concat([table_of(0.5)] * 2))


def test_several_lengths_are_drawn_as_curves():
    table = pd.concat([table_of([0.4, 0.1], n=[50, 25], model="_a $"), table_of(0.05, n=[25, 50], model="b")])
    expected = {r"t on _a \$": [[25, 0.1], [50, 0.4]], "t on b": [[25, 0.05], [50, 0.05]]}
    assert curves(objspace.plot.power(table)) == expected


def test_models_of_different_lengths_say_so():
    ax = objspace.plot.power(pd.concat([table_of([0.4], n=50, model="a"), table_of([0.1], n=25, model="b")]))
    assert list(curves(ax)) == ["t at n = 50", "t at n = 25"]


@pytest.mark.parametrize(
    ("labels", "over", "names"),
    [
        (["v(dim=2, rho={})", "v(rho={}, dim=5)"], "rho", ["t on v(dim=2)", "t on v(dim=5)"]),
        (["v:rho={}", "w(rho={})", "x:a=1,rho={},b=2"], "rho", ["t on v", "t on w", "t on x:a=1,b=2"]),
        (["{}"], "model", ["t"]),
        (["weak or strong: {}"], "own column", ["t"]),
    ],
)
def test_curves_over_a_parameter(labels, over, names):
    models = [label.format(rho) for label in labels for rho in (0.5, -1e-05)]
    table = table_of([0.9, 0.1] * len(labels), n=50, model=models)
    table["own column"] = [0.5, -1e-05] * len(labels)
    assert curves(objspace.plot.power(table, over=over)) == {name: [[-1e-05, 0.1], [0.5, 0.9]] for name in names}


def test_a_model_without_the_parameter_is_named():
    with pytest.raises(ValueError, match="'rho=0.5', and 'tar' is not"):
        objspace.plot.power(table_of(0.5, model="tar"), over="rho")


def test_the_command_gives_what_the_library_does(cli, tmp_path):
    models = {f"var:rho={rho}": partial(simulate.var, rho=rho) for rho in (0, 0.6)}
    settings = {"n": [15, 40], "replications": 10, "n_resamples": 19, "rng": 0, "workers": 1}
    table = objspace.power_study(models, model=objspace.Model(trend=1), keep_pvalues=True, **settings)
    command = "power --model var:rho=0 --model var:rho=0.6 -n 15,40 --replications 10 --resamples 19 --seed 0 --trend 1"
    files = ["--pvalues", tmp_path / "p.csv", "--plot", tmp_path / "p.png", "--over", "rho"]
    status, out, _ = cli(*command.split(), "--workers", 1, "--power", 0.5, *files)
    assert (status, (tmp_path / "p.png").exists()) == (0, True)
    ends = ["n", "low", "high"]
    assert pd.read_csv(io.StringIO(out))[ends].astype(float).equals(objspace.least_n(table, 0.5)[ends].astype(float))
    assert list(pd.read_csv(tmp_path / "p.csv")["pvalue"]) == list(np.concatenate(table["pvalues"]))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-n 20,x", "'x' is not a valid"),
        ("--power 0.8", "several lengths"),
        ("--over rho", "belongs to --plot"),
        ("--over rho --plot p.png", "tar lacks it"),
        ("--pvalues same --checkpoint same", "would overwrite"),
    ],
)
def test_the_command_refuses_before_any_work(flags, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, error = cli("power", "--model", "tar", *flags.split())
    assert (status != 0, out, message in error) == (True, "", True)
