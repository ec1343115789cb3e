"""`objspace.cross` and `objspace cross`."""

import dcor
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib import pyplot

import objspace
from objspace import DataWarning, InvalidSeriesError, Model, cross
from studies import cross as study
from studies.model_cases import symmetric_exponential

QUICK = {"n_resamples": 199, "rng": 0}
DAYS = pd.date_range("2021", periods=200, name="date")


def words(result):
    return " ".join(result.summary().split())


@pytest.fixture
def pair(rng):
    """The first leads by 2."""
    x = rng.normal(size=202)
    return x[2:], x[:-2] + rng.normal(size=200)


def test_the_strengths_are_dcors_and_a_swap_mirrors_them(rng):
    x, y = study.led(0, 400, rng)
    found, swapped = cross(x, y, models=None, max_lag=4, **QUICK), cross(y, x, models=None, max_lag=4, **QUICK)
    theirs = [dcor.u_distance_correlation_sqr(x[:-k], y[k:]) for k in range(1, 5)]
    assert found.strengths[5:] == pytest.approx(theirs, abs=0.002)
    assert (found.lag, swapped.lag, swapped.strengths[::-1]) == (3, -3, pytest.approx(found.strengths))
    assert list(found.to_frame().query("adjusted_pvalue <= 0.05").index) == [3]


@pytest.mark.parametrize("landmarks", [None, 32])
@pytest.mark.parametrize(
    ("series", "lag", "link"),
    [(study.multiplied, -1, "shared volatility"), (study.squared, 2, "how far x moves goes with where y lies")],
)
def test_nonlinear_links_are_found_and_named(series, lag, link, landmarks, rng):
    found = cross(*series(400, rng), landmarks=landmarks, **QUICK)
    assert (found.pvalue <= 0.01, found.lag) == (True, lag)
    assert link in words(found)
    assert "no proof of cause" in words(found)


def test_matrices_meet_curves_and_what_was_taken_out_is_said(rng):
    x = study.autoregression(0.7, 202, 4, rng)
    matrices = symmetric_exponential(0.2 * x[2:].reshape(200, 2, 2))
    curves = np.arange(200)[:, None] / 30 + np.outer(x[:-2, 0] - 0.7 * np.roll(x, 1, 0)[:-2, 0], np.ones(9))
    found = cross(matrices, curves + rng.normal(size=(200, 9)), ("spd:log-euclidean", "functional:l2"), **QUICK)
    assert (found.pvalue <= 0.01, found.lag) == (True, 2)
    assert "out of x first: a short memory of 1 step. Taken out of y first: a linear trend" in words(found)


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
@pytest.mark.parametrize("name", ["the same trend", "the same season", "the same growth, in the spread too"])
def test_a_shared_trend_or_season_is_no_link(name, rng):
    series = (study.INDEPENDENT | study.HARDER)[name]
    pvalues = [cross(series(200, 1, rng), series(200, 1, rng), **QUICK).pvalue for _ in range(8)]
    assert np.sort(pvalues)[2] > 0.05


def test_the_noise_against_ties_does_not_link_two_sparse_series(rng):
    x, y = rng.poisson(0.1, (2, 600))
    assert cross(x, y, models=Model(trend=1), max_lag=0, **QUICK).strength < 0.01


def test_small_pvalues_keep_their_level(rng):
    pairs = rng.normal(size=(300, 2, 40))
    pvalues = np.array([cross(*each, models=None, n_resamples=99, rng=rng, workers=1).pvalue for each in pairs])
    assert ((pvalues <= 0.01).sum() <= 7, 0.1 < (pvalues <= 0.2).mean() < 0.26) == (True, True)


def test_slow_series_as_they_are_get_a_warning_whose_advice_works(rng):
    x, y = rng.normal(size=(2, 200)).cumsum(axis=1)
    with pytest.warns(DataWarning, match="change so slowly.*models='auto'"):
        cross(x, y, models=None, **QUICK)
    assert cross(x, y, models="auto", **QUICK).notes == ()


@pytest.mark.parametrize(
    ("times", "lead"),
    [
        (DAYS, "2 days"),
        (pd.bdate_range("2021", periods=200), "2 working days"),
        (pd.date_range("2021-03-20", periods=200, freq="15min", tz="Europe/Paris"), "30 minutes"),
        (pd.period_range("2001", periods=200, freq="M"), "2 months"),
        (pd.date_range("1950", periods=200, freq="QE"), "2 quarters"),
        (pd.Index(range(1800, 2000), name="year"), "2 years"),
    ],
)
def test_they_meet_by_their_times_and_the_lead_is_in_their_unit(times, lead, pair):
    rain, flow = pd.Series(pair[0], times, name="rain"), pd.Series(pair[1], times, name="flow")
    found = cross(rain.iloc[:180], flow.iloc[30:], models=None, **QUICK)
    assert found.strengths == pytest.approx(cross(pair[0][30:180], pair[1][30:180], models=None, **QUICK).strengths)
    assert f"rain leads flow by {lead}." in words(found)
    assert "150 common times, from" in words(found)


def test_gaps_reversed_rows_zones_and_containers_do_not_move_the_lag(pair, rng):
    x, y = pd.Series(pair[0], DAYS), pd.Series(pair[1], DAYS)
    gappy = cross(x[rng.random(200) < 0.8], y[rng.random(200) < 0.9][::-1], models=None, **QUICK)
    assert (gappy.lag, gappy.strength) == (2, pytest.approx(0.4, abs=0.12))
    assert cross(pl.DataFrame({"date": DAYS.to_numpy(), "v": pair[0]}), y[9:], models=None, **QUICK).lag == 2
    hours = pd.date_range("2021", periods=200, freq="h", tz="UTC")
    assert cross(x.set_axis(hours), y.set_axis(hours.tz_convert("Asia/Tokyo")), models=None, **QUICK).lag == 2
    starts, ends = (pd.date_range("2001", periods=200, freq=freq) for freq in ("MS", "ME"))
    assert cross(x.set_axis(starts), y.set_axis(ends), models=None, **QUICK).lag == 2
    assert cross(pd.Series(pair[0]), pd.Series(pair[1])[1:], models=None, **QUICK).lag == 2


def test_what_cannot_be_tested_is_refused(pair):
    x, y = pd.Series(pair[0], DAYS), pd.Series(pair[1], DAYS)
    cases = {
        "no time in common": (x[:100], y[100:]),
        "that of x is 1 day, and that of y is 1 week. Bring x": (x, y.resample("W").mean()),
        "only 10 times in common": (x[:110], y[100:]),
        "x has 200 observations and y has 150": (pair[0], pair[1][:150]),
        "x has 200 observations and y has 140": (pd.Series(pair[0]), pd.Series(pair[1][:140])),
        "only x has times": (x, y.set_axis(range(1, 201))),
        "in y, the series is constant": (x, 0 * y),
        r"observation 5 \(2021-01-06\): in y, it has a missing value": (x, y.mask(DAYS[5] == DAYS)),
    }
    for message, series in cases.items():
        with pytest.raises(InvalidSeriesError, match=message):
            cross(*series)
    with pytest.raises(ValueError, match="allow at most 33"):
        cross(x, y, max_lag=40)
    with pytest.raises(ValueError, match="for y, .*needs dates"):
        cross(*pair, models=(None, Model(period="week")))


def test_a_matrix_of_distances_and_a_users_own_model_serve_too(pair):
    class Differences:
        def fit(self, series):
            self.first, self.residuals = series[0], np.diff(series)
            return self

        def rebuild(self, residuals):
            return np.cumsum([self.first, *residuals])

    spaces = objspace.get_space("precomputed", negative_type="strong"), "vector:euclidean"
    found = cross(objspace.distances(pair[0]), pair[1].cumsum(), spaces, models=(None, Differences()), **QUICK)
    assert found.strengths == pytest.approx(cross(pair[0][1:], pair[1][1:], models=None, **QUICK).strengths)


def test_one_seed_gives_one_result_which_is_stored_and_drawn(pair, tmp_path):
    named = [pd.Series(each, DAYS, name=name) for each, name in zip(pair, ["$a^$", "<b>"], strict=True)]
    found = cross(*named, workers=1, **QUICK)
    assert found == cross(*named, workers=2, **QUICK) == objspace.load_result(found.to_dict())
    (figure := found.plot()).savefig(tmp_path / "cross.png")
    assert figure.axes[0].lines[1].get_ydata() == pytest.approx(found.strengths)
    pyplot.close("all")
    objspace.write_report(found, tmp_path / "cross.html")
    assert "leads &lt;b&gt; by 2 days" in (tmp_path / "cross.html").read_text()


def test_the_command_takes_one_file_or_two_and_flags_for_each(cli, pair, tmp_path):
    frame = pd.DataFrame({"rain": pair[0], "flow": np.exp(pair[1].cumsum() / 100)}, DAYS)
    frame.to_csv(both := tmp_path / "both.csv")
    frame["flow"].to_csv(flow := tmp_path / "river.csv")
    out = cli("cross", both, "--x", "rain", "--y", "flow", "--report", tmp_path / "r.html", "--seed", 0)[1]
    assert "rain leads flow by 2 days" in out
    flags = ["--x", "rain", "--y-flags", "--log-returns", "--as-they-are", "--json", "--seed", 0]
    found = objspace.load_result(cli("cross", both, flow, *flags)[1])
    assert found.strengths == pytest.approx(cross(pair[0][1:], pair[1][1:], models=None, **QUICK).strengths)
    assert [each.name for each in found.series] == ["rain", "river"]
    assert "the two series are the same" in cli("cross", both)[2]
    assert "would overwrite the input" in cli("cross", both, flow, "--report", flow)[2]


@pytest.mark.parametrize("kind", ["a break", "an outlier"])
def test_breaks_and_outliers_are_taken_out_whatever_numbers_the_rows_have(kind, rng):
    values = 0.5 * rng.normal(size=(2, 160)) + (
        4 * (np.arange(160) >= 100) if kind == "a break" else np.arange(160) / 20
    )
    values[[0, 1], [30, 70]] += 1e4 * (kind == "an outlier")
    plain = cross(*values, **QUICK)
    assert (plain.pvalue > 0.05, [kind in each.taken_out for each in plain.series]) == (True, [True, True])
    for labels in (np.arange(160)[::-1], np.arange(160) * 7 % 160):
        assert cross(*(pd.Series(each, labels) for each in values), **QUICK).pvalue == plain.pvalue


def test_a_shared_standstill_is_named_but_dry_spells_are_not(rng):
    sales = (10 + rng.normal(size=(2, 200))) * (np.arange(200) >= [[60], [70]])
    with pytest.warns(DataWarning, match="constant for most of the time from 1 January to 11 March 2021"):
        cross(*(pd.Series(each, DAYS) for each in sales), **QUICK)
    rain = rng.exponential(size=(2, 200)) * (rng.random(200) < 0.15)
    assert not cross(*rain, models=None, **QUICK).notes


def test_a_close_copy_is_a_linear_link_whose_strength_is_called_a_square(rng):
    for x in rng.normal(size=(6, 302)):
        y = x[:-2] + 0.1 * rng.normal(size=300)
        found = cross(x[2:], y, models=None, **QUICK)
        assert found.to_frame()["link"][2] == "a linear link"
    assert "as squared distance correlation" in words(found)


def test_a_short_series_beside_a_long_one_needs_memory_for_their_common_times(rng):
    long = pd.Series(rng.normal(size=200_000))
    short = long[5000:5100] + rng.normal(size=100)
    found = cross(long, short, models=Model(trend=1), **QUICK)
    assert (found.common, found.lag, found.pvalue < 0.01) == (100, 0, True)


def test_one_file_does_not_set_a_column_against_itself(cli, rng, tmp_path):
    pd.DataFrame(rng.normal(size=(200, 3)), DAYS, list("abc")).to_csv(file := tmp_path / "data.csv")
    for flag in ("--x", "--y"):
        out = cli("cross", file, flag, "a", "--as-they-are", "--seed", 0)[1]
        assert ("2 values (b, c)" in out, "No evidence" in out) == (True, True)
    assert "warning: both series hold b" in cli("cross", file, "--x", "a,b", "--y", "b,c", "--as-they-are")[2]
