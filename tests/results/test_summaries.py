"""What every result tells its reader: the strength, the lags, the next step, and the series itself."""

import shlex

import attrs
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import objspace
from objspace import plot, simulate
from objspace.cli.commands import commands
from tests import definition


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def test_the_strength_and_the_strongest_lags(rng):
    y = simulate.var(200, rng, dim=1, rho=0.7)
    result, d = objspace.test(y, rng=0), objspace.distances(y)
    assert result.strength == pytest.approx(definition.adcv(d, 1)[0] / (definition.u_centre(d) ** 2).sum() * 200 * 197)
    text = " ".join(result.summary().split())
    assert f"strength {result.strength:.2g} at lag 1" in text
    assert "strongest lags 1, 2 and 3" in text
    assert text.endswith("objspace.diagnose(series, space)")


def test_a_late_lag_that_cvm_misses_is_explained(rng):
    e = rng.normal(size=230)
    result = objspace.test(e[30:] + 0.6 * e[:-30], rng=0)
    text = " ".join(result.summary().split())
    assert (result.pvalue > 0.05, text.count("p =")) == (True, 1)
    assert "Lag 30 stands out in the correlogram, but the Cramer-von Mises statistic weighs it only 1/900" in text


def test_the_series_picture_shows_the_leading_principal_component(rng):
    y = rng.normal(size=(300, 3)) * [5, 1, 0.2] + 7
    drawn = plot.series(objspace.test(y, n_resamples=9)).lines[0].get_ydata()
    scores = (y - y.mean(axis=0)) @ np.linalg.svd(y - y.mean(axis=0))[2][0]
    assert drawn == pytest.approx(np.sign(scores @ y[:, 0]) * scores, abs=0.3)


def test_a_long_series_is_thinned_and_says_so(rng):
    y = rng.normal(size=3100)
    ax = plot.series(objspace.test(y, model=objspace.Model(order=1), n_resamples=1))
    assert (list(ax.lines[0].get_ydata()), "one observation in 2" in ax.get_xlabel()) == (list(y[::2]), True)
    assert ax.lines[1].get_xdata()[0] == 2


def test_pictures_follow_the_level_name_their_space_and_keep_legends_off_the_data(rng):
    y = rng.normal(size=(60, 3))
    usual, strict = (objspace.test(y, "functional:l2", level=level, rng=0) for level in (0.05, 0.01))
    assert (strict.adcv_band > usual.adcv_band).all()
    for picture in (plot.series, plot.correlogram, plot.process, plot.spectral_density, plot.null_distribution):
        ax = picture(strict)
        ax.figure.canvas.draw()
        labels = " ".join(text.get_text() for text in ax.get_legend().get_texts())
        assert "functional:l2" in ax.get_title()
        assert "5%" not in labels
        assert ax.get_legend().get_window_extent().y0 >= ax.get_window_extent().y1 - 1e-6
    figure = strict.plot()
    assert (figure.axes[0].get_title(), "independence" in figure.get_suptitle()) == ("The objects", False)


def test_cycles_are_labelled_by_their_period(rng):
    ax = plot.spectral_density(objspace.test(3.0 * (np.arange(280) % 7 > 4) + rng.normal(size=280), n_resamples=9))
    frequencies, density = ax.lines[-1].get_data()
    peak = frequencies[100:250][density[100:250].argmax()]
    ticks = dict(zip((text.get_text() for text in ax.get_xticklabels()), ax.get_xticks(), strict=True))
    assert ticks["7"] == pytest.approx(peak, abs=0.03)


@pytest.fixture
def file(tmp_path, rng):
    frame = pd.DataFrame(rng.gamma(5, size=(120, 3)), pd.date_range("2020", periods=120, name="date"), list("abc"))
    frame.assign(site="x y").to_csv(path := tmp_path / "data.csv")
    return path


@pytest.mark.parametrize(
    "flags",
    [
        "test --exclude c",
        "test --trend --covariates c --order 1",
        "adcv --covariates c --level 0.1",
        "test --exclude c --space functional:l2 --space vector:euclidean --option grid=0,1",
    ],
)
def test_the_next_command_runs_on_the_same_selection(cli, file, flags):
    command, *rest = flags.split()
    out = cli(command, file, *rest, "--where", "site=x y", "--start", "2020-02")[1]
    status, again, err = cli(*shlex.split(out.splitlines()[-1])[1:])
    assert (status, again.splitlines()[0]) == (0, "Read n = 89 observations, each 2 values (a, b)."), err


def test_the_report_records_the_selection_and_credits_each_method(cli, file, tmp_path):
    def report(*arguments):
        cli(*arguments, file, "--where", "site=x y", "--start", "2020-02", "--report", tmp_path / "r.html")
        return (tmp_path / "r.html").read_text("utf-8")

    page = report("adcv", "--method", "dependent-bootstrap")
    assert ("Rows kept: site=x y; from 2020-02." in page, "Leucht and Neumann" in page) == (True, True)
    assert page.index("The objects") < page.index('class="verdict"')
    assert "adaptive statistic is objspace&#39;s own" in report("test", "--statistic", "adaptive")
    assert "Holm (1979)" in report("test", "--each", "site")


def test_every_flag_has_help_and_every_space_says_what_it_is_for(cli):
    flags = [flag for command in commands.commands.values() for flag in command.params if flag.opts[0][0] == "-"]
    assert [flag.name for flag in flags if len((flag.help or "").split()) < 4] == []
    assert [info.name for info in objspace.list_spaces() if info.used_for.startswith("Spaces from")] == []
    assert "Covariance or correlation matrices" in cli("spaces")[1]
    for word, space in (
        ("covariance", "spd:log-euclidean"),
        ("curves", "functional:l2"),
        ("graph", "network:laplacian"),
    ):
        assert f"Did you mean {space!r}" in cli("test", "--example", "emg", "--space", word)[2]


def test_a_correlation_is_not_printed_above_1_nor_a_strength_below_0():
    lags = objspace.adcv(np.resize([1.0, -1.0], 14) + 1e-3 * np.arange(14), n_resamples=39, rng=0)
    assert (lags.adcf.max() > 2, max(float(row[2]) for row in lags._summary(0.05).table[1:])) == (True, 1)
    assert "can pass 1" in lags.summary()
    screened = objspace.screen({k: objspace.simulate.iid(30, k) for k in range(4)}, max_lag=1, rng=0)
    assert min(row.strength for row in screened.rows) < 0
    assert min(float(row[2]) for row in screened._summary(0.05).table[1:]) == 0


def test_a_result_with_one_picture_gives_axes_that_save_as_a_figure_does(tmp_path, rng):
    series, settings = rng.normal(size=30), {"n_resamples": 39, "rng": 0}
    several = objspace.test(series, ["vector:euclidean"], **settings)
    for number, result in enumerate([several, objspace.adcv(series, **settings), objspace.screen({"a": series})]):
        ax = result.plot()
        ax.savefig(path := tmp_path / f"{number}.svg")
        assert (ax.figure.axes, path.stat().st_size > 0) == ([ax], True)


@pytest.mark.parametrize(
    ("pvalue", "level", "draws", "said"),
    [
        (0.001, 0.05, 999, []),
        (0.01, 0.05, 999, []),
        (0.02, 0.05, 999, ["on weak evidence", "once in 50 tests"]),
        (0.05, 0.05, 999, ["on weak evidence", "another seed"]),
        (0.05, 0.05, 19, []),
        (0.055, 0.05, 999, ["No clear evidence", "another seed"]),
        (0.055, 0.05, 99_999, ["No clear evidence"]),
        (0.002, 0.001, 99_999, ["No clear evidence"]),
        (0.2, 0.05, 999, ["No evidence"]),
    ],
)
@pytest.mark.parametrize("settings", [{}, {"min_lag": 2}, {"model": objspace.Model(trend=1)}])
def test_the_verdict_says_how_strong_the_evidence_is(pvalue, level, draws, said, settings):
    result = objspace.test(objspace.simulate.iid(30, 1), n_resamples=19, rng=0, **settings)
    text = " ".join(attrs.evolve(result, pvalue=pvalue, null_distribution=np.ones(draws)).summary(level).split())
    phrases = ["on weak evidence", "once in 50 tests", "No clear evidence", "No evidence", "another seed"]
    assert [phrase for phrase in phrases if phrase in text] == said


def test_so_does_that_of_the_lags():
    lags = objspace.adcv(objspace.simulate.var(60, 0, rho=0.8), max_lag=1, rng=0)
    assert "weak evidence" not in lags.summary()
    assert "weak evidence" in attrs.evolve(lags, adjusted_pvalues=[0.04]).summary()


def test_and_that_of_two_series(rng):
    pair = objspace.cross(*rng.normal(size=(2, 60)), max_lag=1, rng=0)
    headlines = [attrs.evolve(pair, pvalue=pvalue).summary().splitlines()[0] for pvalue in (0.001, 0.04, 0.07, 0.5)]
    assert ["weak evidence" in headline for headline in headlines] == [False, True, False, False]
    assert [headline.partition(" that")[0] for headline in headlines[2:]] == ["No clear evidence", "No evidence"]
