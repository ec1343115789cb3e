"""What `locate` names, in whose labels, and what it leaves unnamed."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import ortho_group
from statsmodels.tsa.ar_model import AutoReg

import objspace
from objspace import Model
from objspace.analyses.location.leaders import innovations
from objspace.analyses.location.names import ranges_of
from objspace.series.labels import Label

QUICK = {"n_resamples": 199, "rng": 0}
DAYS = pd.date_range("2008-05-11", periods=200)


def memory(rng, rho, *shape, n=200):
    return lfilter([1], [1, -rho], rng.normal(size=(n + 100, *shape)), axis=0)[100:] * np.sqrt(1 - rho**2)


def words(result):
    return " ".join(result.summary().split())


@pytest.fixture
def sensors(rng):
    """Each of four is dependent in its own way, and one is constant."""
    frame = pd.DataFrame(rng.normal(size=(200, 20)), DAYS).add_prefix("s")
    frame["s1"] = memory(rng, 0.75)
    frame["s2"] += 1.1 * np.sin(2 * np.pi * np.arange(200) / 20)
    frame["s3"] *= np.exp(1.2 * memory(rng, 0.9))
    frame.iloc[2:, 4] += 0.8 * frame["s9"].to_numpy()[:-2]
    return frame.assign(s5=1.0)


def test_features_are_named_with_their_kinds(sensors):
    found = objspace.locate(sensors, **QUICK)
    table = found.to_frame()
    assert found.pvalue == objspace.test(sensors, statistic="focused", **QUICK).pvalue
    assert (found.features[0], set(found.features)) == ("s1", {"s1", "s2", "s3", "s4"})
    assert list(table.index) == list(sensors.columns)
    assert table.loc["s1":"s5", "kind"].tolist() == ["memory", "cycle", "volatility", "lead", "constant"]
    assert table.loc["s1":"s4", "lag"].tolist() == [1, 20, 1, 2]
    assert table["leader"].dropna().to_dict() == {"s4": "s9"}
    assert table.loc["s1", "strength"] == pytest.approx(sensors["s1"].autocorr(), abs=0.03)
    assert table.loc[found.features, "strength"].is_monotonic_decreasing
    assert "It is strongest in s1, at lag 1. Of the 19 features, 4 are dependent" in words(found)
    assert (found.direction, found.repeats) == (None, [])


def test_it_is_stored_drawn_and_reported(sensors, tmp_path):
    found = objspace.locate(sensors.rename(columns={"s1": "$<b>\x1b"}), **QUICK)
    assert objspace.load_result(json.dumps(found.to_dict(), allow_nan=False)) == found
    found.plot().savefig(tmp_path / "where.png")
    objspace.write_report(found, tmp_path / "where.html")
    assert "<b>" not in (tmp_path / "where.html").read_text()
    assert "\x1b" not in found.summary()


def test_nothing_is_named_without_a_rejection(rng):
    found = objspace.locate(rng.normal(size=(100, 12)), **QUICK)
    assert (found.features, found.direction, found.episodes, found.repeats) == ([], None, [], [])
    assert found.to_frame()["pvalue"].min() >= found.pvalue > 0.05
    assert [ax.get_title() for ax in found.plot().axes if ax.get_title()] == ["The objects", "When", "Where"]


def test_memories_of_their_own_make_no_other_claim(rng):
    results = [objspace.locate(memory(rng, 0.9, 6), n_resamples=39, rng=0) for _ in range(20)]
    assert "All 6 features are dependent" in words(results[0])
    claims = [
        [each.direction is not None, bool(each.episodes), bool(each.repeats), each.to_frame()["leader"].notna().any()]
        for each in results
    ]
    assert np.sum(claims, axis=0).max() <= 3


def test_innovations_are_those_of_statsmodels(rng):
    values = memory(rng, 0.7)
    expected = AutoReg(values - values.mean(), 3, trend="n").fit().resid
    assert innovations(values[None], 3)[0] == pytest.approx((expected - expected.mean()) / expected.std(), abs=1e-6)


def test_a_direction_is_in_the_features_own_units(rng):
    hidden = np.column_stack([memory(rng, 0.8), rng.normal(size=(200, 9))])
    values = hidden @ ortho_group.rvs(10, random_state=rng) * np.geomspace(1, 1000, 10)
    assert abs(np.corrcoef(values @ objspace.locate(values, **QUICK).direction, hidden[:, 0])[0, 1]) > 0.95


@pytest.mark.filterwarnings("ignore::objspace.NegativeTypeWarning")
@pytest.mark.parametrize("by", ["columns", "distances", "landmarks"])
def test_an_episode_has_its_dates_and_accounts_for_all(by, rng):
    frame = pd.DataFrame(rng.normal(size=(200, 4)), DAYS)
    frame.iloc[120:150] = memory(rng, 0.9, 4, n=30)
    matrix = pd.DataFrame(objspace.distances(frame), DAYS, DAYS)
    arguments = (matrix, "precomputed") if by == "distances" else (frame.iloc[::-1],)
    found = objspace.locate(*arguments, landmarks=100 if by == "landmarks" else None, **QUICK)
    ((first, last, pvalue),) = found.episodes
    assert max(abs(first - DAYS[120]).days, abs(last - DAYS[149]).days) <= 4
    assert pvalue <= 0.02
    assert f"There is an episode from {first.day} September to {last.day} October 2008" in words(found)
    assert found.pvalue_without_episodes > 0.01
    assert ("accounts for the whole rejection" in words(found)) == (found.pvalue_without_episodes > 0.1)
    assert objspace.load_result(found.to_dict()).episodes == found.episodes


def test_a_wild_spell_in_a_memory_is_not_all_of_it(rng):
    values = memory(rng, 0.6, 5)
    values[80:86] += 12 * rng.normal(size=(6, 5))
    found = objspace.locate(values, **QUICK)
    assert found.episodes[0][:2] == (80, 85)
    assert "The rest is dependent without it too." in words(found)


@pytest.mark.parametrize("landmarks", [None, 100])
def test_repeats_are_named_and_a_calm_spell_has_none(landmarks, rng):
    values = rng.normal(size=(200, 6))
    values[100:130] *= 0.3
    values[[11, 52, 173]] = values[[10, 50, 170]] + 0.02 * rng.normal(size=(3, 6))
    assert sorted(objspace.locate(values, landmarks=landmarks, **QUICK).repeats) == [(10, 11), (50, 52), (170, 173)]


def test_neighbouring_points_of_a_curve_are_joined(rng):
    curves = pd.DataFrame(rng.normal(size=(200, 30)), columns=np.arange(400, 700, 10))
    curves[[500, 510, 520, 530, 650]] = (
        memory(rng, 0.6, 5) * [1, 1, 1, 1, 0.8] + [0, 0, 0, 0, 0.5] * curves[[400]].to_numpy()
    )
    assert "5 are dependent: points 500 to 530 and point 650." in words(
        objspace.locate(curves, "functional:l2", **QUICK)
    )
    assert ranges_of([7, 2, 8, 3, 5]) == [range(7, 9), range(2, 4), range(5, 6)]


def test_one_correlation_is_named_from_a_file(rng, cli, tmp_path):
    returns, rho = rng.normal(size=(3000, 3)), np.repeat(np.tanh(0.6 * memory(rng, 0.7, n=100)), 30)
    returns[:, 1] = rho * returns[:, 0] + np.sqrt(1 - rho**2) * returns[:, 1]
    days = pd.date_range("2000", periods=3000, name="date")
    pd.DataFrame(returns, days, ["AAPL", "MSFT", "XOM"]).to_csv(path := tmp_path / "returns.csv")
    printed = cli("locate", path, "--covariance", 30, "--space", "spd:log-euclidean", "--seed", 0, "--resamples", 199)
    assert "It is strongest in the correlation of AAPL with MSFT, at lag 1." in str(printed)


class Differences:
    """A user's model of random walks."""

    def fit(self, series):
        self.start, self.residuals = series.iloc[:1], series.diff().iloc[1:]
        return self

    def rebuild(self, residuals):
        return pd.concat([self.start, residuals]).cumsum()


@pytest.mark.parametrize("model", [Model(trend=1), Differences()])
def test_it_says_where_a_model_fails(model, rng):
    errors = pd.DataFrame(rng.normal(size=(200, 6)), DAYS, list("abcdef")).assign(c=memory(rng, 0.6))
    series = errors.add(np.linspace(0, 9, 200), axis=0) if isinstance(model, Model) else errors.cumsum()
    found = objspace.locate(series, model=model, n_resamples=39, rng=0)
    assert found.features == ["c"]
    assert "is rejected" in found.summary()


def test_a_plain_test_of_many_features_points_to_it(rng):
    values = rng.normal(size=(60, 30))
    for space in ("vector:euclidean", ["vector:euclidean", "vector:euclidean"]):
        assert "can miss dependence in only a few of them" in words(result := objspace.test(values, space, **QUICK))
        assert result.summary().endswith("objspace.locate(series, space)")
    assert "locate" not in objspace.test(values[:, :2], **QUICK).summary()
    assert "locate" not in objspace.test(values, statistic="focused", **QUICK).summary()


@pytest.mark.parametrize(
    "label",
    [
        *(3, 0.5, "a", ("a", 1), DAYS[0], DAYS[0].date(), DAYS[0].tz_localize("Europe/Oslo")),
        *(pd.Period("2020Q2"), pd.Timedelta("90min")),
    ],
    ids=repr,
)
def test_labels_come_back_from_json(label):
    back = Label(json.loads(json.dumps(Label.of(label).stored))).value
    assert (back, str(back)) == (label, str(label))


def test_several_spaces_are_refused():
    with pytest.raises(ValueError, match="one space"):
        objspace.locate(np.arange(20.0), ["vector:euclidean", "vector:manhattan"])


def test_a_test_in_many_dimensions_advises_locate_and_locate_does_not(rng):
    found = objspace.locate(memory(rng, 0.95, 100, n=50), **QUICK)
    assert "locate gives each feature's own" in words(found.test)
    assert "locate gives" not in words(found)
