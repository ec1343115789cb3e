"""Several lags, and several spaces."""

import numpy as np
import pytest

import objspace
from objspace import simulate
from objspace.engine.nulls import permutation
from tests import definition

METRICS = ["spd:log-euclidean", "spd:frobenius", "spd:cholesky"]


def moving_average(n, rng):
    e = rng.normal(size=n + 1)
    return e[1:] + e[:-1]


def test_lagwise_pvalues_equal_the_definition(rng):
    d = objspace.distances(moving_average(30, rng))
    result = objspace.adcv(d, "precomputed", 5, n_resamples=60, rng=3)
    orders = [np.arange(30), *permutation.orders(30, range(60), 3)]
    xi = np.array([definition.xi(d[np.ix_(o, o)], 5) for o in orders])
    scores = xi * np.sqrt(1 - 3 / (30 - np.arange(1, 6)))
    assert result.adcf == pytest.approx(definition.adcv(d, 5) / ((definition.u_centre(d) ** 2).sum() / (30 * 27)))
    assert result.pvalues == pytest.approx((xi >= xi[0]).mean(axis=0))
    assert result.adjusted_pvalues == pytest.approx((scores.max(axis=1)[:, None] >= scores[0]).mean(axis=0))


@pytest.mark.parametrize("method", ["permutation", "dependent-bootstrap"])
def test_the_bands_agree_with_the_pvalues(method, rng):
    for _ in range(5):
        frame = objspace.adcv(moving_average(150, rng), method=method, level=0.1, rng=rng).to_frame()
        assert list(frame.index) == list(range(1, 21))
        assert (frame["adcf"] > frame["pointwise_band"]).equals(frame["pvalue"] <= 0.1)
        assert (frame["adcf"] > frame["simultaneous_band"]).equals(frame["adjusted_pvalue"] <= 0.1 + 1e-12)
        assert frame["pvalue"][1] < 0.05


def test_family_wise_size_over_lags(rng):
    rejected = [
        objspace.adcv(rng.normal(size=50), n_resamples=99, rng=rng, workers=1).adjusted_pvalues.min() <= 0.05
        for _ in range(400)
    ]
    assert abs(np.mean(rejected) - 0.05) < 0.033


def test_the_dependent_bootstrap_holds_its_level_beyond_the_order_of_a_moving_average(rng):
    def rate(method):
        series = (np.convolve(rng.normal(size=153), np.ones(4), "valid") for _ in range(120))
        results = (objspace.adcv(x, max_lag=8, method=method, n_resamples=199, rng=rng, workers=1) for x in series)
        return np.mean([result.pvalues[4:] <= 0.05 for result in results])

    assert rate("dependent-bootstrap") < 0.1
    assert rate("permutation") > 0.15


def test_lag_arguments_are_checked():
    assert len(objspace.adcv(np.sin(np.arange(10) ** 2)).lags) == 6
    with pytest.raises(ValueError, match="block_length belongs"):
        objspace.adcv(range(30), block_length=3)
    with pytest.raises(ValueError, match="allow at most 15"):
        objspace.adcv(range(30), method="dependent-bootstrap", block_length=16)
    with pytest.warns(objspace.DataWarning, match="so few resamples"):
        objspace.adcv(range(40), method="dependent-bootstrap", n_resamples=99)


@pytest.mark.parametrize("statistic", ["cvm", "adaptive"])
def test_several_spaces_share_permutations_and_adjust_by_the_smallest_pvalue(statistic, rng):
    series = simulate.caw(60, rng)
    combined = objspace.test(series, METRICS, statistic=statistic, n_resamples=199, rng=4)
    alone = [objspace.test(series, name, statistic=statistic, n_resamples=199, rng=4) for name in METRICS]
    assert list(combined.results) == alone
    values = np.array([np.append(result.statistic, result.null_distribution) for result in alone])
    pvalues = (values[:, None, :] >= values[:, :, None]).mean(axis=2)
    for name, own in zip(METRICS, pvalues[:, 0], strict=True):
        smallest = pvalues.min(axis=0)
        assert max(own, (smallest < own).mean()) <= combined.adjusted_pvalues[name] <= (smallest <= own).mean()
    assert combined.pvalue == min(combined.adjusted_pvalues.values())


def test_a_repeated_space_costs_nothing(rng):
    series = rng.normal(size=40)
    twice = objspace.test(series, ["vector:euclidean"] * 2, rng=1)
    assert list(twice.adjusted_pvalues.values()) == [objspace.test(series, rng=1).pvalue] * 2


@pytest.mark.filterwarnings("ignore:This rejection rests")
def test_size_over_spaces(rng):
    spaces = {str(i): objspace.get_space("vector:manhattan", power=p) for i, p in enumerate([0.1, 0.5, 1])}
    rejected = [
        objspace.test(rng.normal(size=(8, 2)), spaces, n_resamples=39, rng=rng, workers=1).pvalue <= 0.1
        for _ in range(300)
    ]
    assert abs(np.mean(rejected) - 0.1) < 0.052


def test_several_spaces_give_one_table(rng):
    series = objspace.simulate.sparse_ar(150, rng, dim=3, rho=0.8, lag=2)
    spaces = {
        "first": objspace.mapped_space(lambda row: row[0]),
        "last\n<b>": objspace.mapped_space(lambda row: row[2]),
    }
    result = objspace.test(series, spaces, n_resamples=99, rng=0)
    frame = result.to_frame()
    assert frame["adjusted_pvalue"].to_dict() == result.adjusted_pvalues
    for (_, row), column in zip(frame.iterrows(), series.T[::2], strict=True):
        distances = np.abs(column[:, None] - column)
        adcf = definition.adcv(distances, 50) / (definition.product(distances, 0).sum() / (150 * 147))
        assert (row["strength"], row["lag"]) == (pytest.approx(adcf.max()), adcf.argmax() + 1)
        assert row["strength_low"] < row["strength"] < row["strength_high"]
        assert f"{row['strength_low']:.3f} to {row['strength_high']:.3f}" in result.summary()
    assert list(frame["strength_low"] > 0) == [True, False]
    assert "<b>" not in result._repr_html_()
    assert objspace.load_result(result.to_dict()).to_frame().equals(frame)
    earlier = {key: value for key, value in result.to_dict().items() if key != "strength_intervals"}
    assert objspace.load_result(earlier | {"format_version": 3}).to_frame()["strength_low"].isna().all()


@pytest.mark.parametrize("settings", [{}, {"landmarks": 24}, {"model": objspace.Model(trend=1)}])
def test_the_interval_of_a_strength_holds_the_known_value_for_normal_numbers(settings, rng):
    rho = 0.6  # the formula is Theorem 7 of Szekely, Rizzo and Bakirov (2007)
    known = rho * np.arcsin(rho) + np.sqrt(1 - rho**2) - rho * np.arcsin(rho / 2) - np.sqrt(4 - rho**2) + 1
    known /= 1 + np.pi / 3 - np.sqrt(3)
    many = (objspace.simulate.var(200, rng, dim=1, rho=rho) for _ in range(30))
    options = {"n_resamples": 19, "max_lag": 10, "rng": 0, **settings}
    low, high = np.vstack([objspace.test(x, ["vector:euclidean"], **options).strength_intervals for x in many]).T
    assert ((low <= known) & (known <= high)).sum() >= 26
    assert np.mean(high - low) < 0.35


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
@pytest.mark.parametrize("series", [np.ones(9), np.arange(5.0), np.eye(9)[0], np.arange(12) % 2])
def test_the_interval_of_an_odd_series_is_within_bounds(series):
    ((low, high),) = objspace.test(series, ["vector:euclidean"], n_resamples=3, rng=0).strength_intervals
    assert 0 <= low <= high <= 1


def test_several_spaces_need_permutation():
    with pytest.raises(ValueError, match="permutation only"):
        objspace.test(range(30), METRICS, method="bootstrap")
    with pytest.raises(ValueError, match="empty"):
        objspace.test(range(30), [])


def test_too_few_resamples_give_no_verdict_and_say_how_many_would(rng):
    series = objspace.simulate.var(600, rng, dim=1, rho=0.8)
    settings = {"max_lag": 10, "method": "dependent-bootstrap", "rng": 0}
    with pytest.warns(objspace.DataWarning, match="use 199 or more"):
        summary = objspace.adcv(series, n_resamples=198, **settings).summary()
    assert summary.startswith("No verdict")
    assert "these lags show dependence: 1" in " ".join(summary.split())
    assert objspace.adcv(series, n_resamples=199, **settings).summary().startswith("Dependence found")
