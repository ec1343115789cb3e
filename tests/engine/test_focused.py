"""The views of the focused statistic against their definitions, and its exactness."""

import itertools

import numpy as np
import pytest
from scipy.stats import norm, rankdata

import objspace
from objspace import Model, simulate
from objspace.engine.kernels.pairs import scan, step_closeness
from objspace.engine.multiplicity import step_down
from objspace.engine.statistics.focused import Focused
from objspace.engine.views.cycle import transform_length
from objspace.engine.views.scores import normal_scores
from objspace.engine.xi import FeatureValues
from tests.samples import BUNDLED, natural

QUICK = {"statistic": "focused", "n_resamples": 99, "rng": 0}


def terms_of(values, max_lag=8):
    return Focused().terms.of(objspace.distances(values), max_lag, FeatureValues(values))


def scores_of(values):
    scores = norm.ppf(rankdata(values, axis=0) / (len(values) + 1))
    return (scores - scores.mean(axis=0)) / scores.std(axis=0)


def test_normal_scores_with_ties(rng):
    rows = rng.poisson(1.5, (4, 30)).astype(float)
    assert normal_scores(rows) == pytest.approx(norm.ppf(rankdata(rows, axis=1) / 31))


@pytest.mark.parametrize(("n", "count"), [(37, 3), (64, 11)])
def test_views_of_features_are_their_definitions(n, count, rng):
    values, order = rng.normal(size=(n, count)), rng.permutation(n)
    terms = terms_of(values)
    found, z = terms.split(terms.under(order[None])), scores_of(values)[order]
    products = {lag: z[:-lag].T @ z[lag:] for lag in range(1, 9)}
    own = [(each.diagonal() + (n - lag) / (n - 1)) ** 2 / (n - lag) for lag, each in products.items()]
    assert found["feature"][0] == pytest.approx(np.max(own, axis=1), rel=1e-4)
    others = [(products[lag] * (1 - np.eye(count))) ** 2 / (n - lag) for lag in (1, 2, 3)]
    assert found["lead"][0] == pytest.approx(np.max(others, axis=(1, 2)), rel=1e-4)
    powers = np.abs(np.fft.rfft(z, transform_length(n), axis=0)) ** 2
    assert found["feature cycle"][0, 0] == pytest.approx(2 * max(powers[:-1].max(), powers[-1].max() / 2) / n, rel=1e-4)


def test_the_scan_and_the_closeness_are_their_definitions(rng):
    rows, order = rng.normal(size=(30, 3)), rng.permutation(30)
    one, other = rows[order][1:], rows[order][:-1]
    closeness = step_closeness(rows, order[None])
    assert closeness[0] == pytest.approx(1 - ((one - other) ** 2).sum(1) / (one**2 + other**2).sum(1))
    totals, starts = scan(closeness, np.array([4, 9]))
    for width, total, start in zip((4, 9), totals[0], starts[0], strict=True):
        sums = np.convolve(closeness[0], np.ones(width), "valid")
        assert (total, start) == pytest.approx(
            (sums.max() / width**0.5 - (2 * np.log(np.e * 29 / width)) ** 0.5, sums.argmax())
        )


def test_the_step_down_is_its_definition(rng):
    scores = rng.normal(size=(200, 5))
    scores[0] = [3, 0.5, 2.5, 1.8, -1]
    falling = np.argsort(-scores[0])
    raw = [np.mean(scores[:, falling[rank:]].max(axis=1) >= scores[0, falling[rank]]) for rank in range(5)]
    assert step_down(scores)[falling] == pytest.approx(list(itertools.accumulate(raw, max)))


@pytest.mark.parametrize("kind", ["normal", "cauchy", "counts"])
def test_an_order_gives_the_terms_of_the_reordered_series(kind, rng):
    """So nothing is built from the time order, and permutation is exact."""
    draw = {"normal": rng.normal, "cauchy": rng.standard_cauchy, "counts": lambda size: rng.poisson(1, size) * 1.0}
    values, order = np.column_stack([draw[kind](size=(50, 6)), np.ones(50)]), rng.permutation(50)
    assert terms_of(values).under(order[None]) == pytest.approx(terms_of(values[order]).observed(), rel=1e-3, abs=1e-3)


def test_tied_components_do_not_follow_the_time(rng):
    """Each category occurs once or twice, and they are numbered as they come."""
    pvalues = [objspace.test(rng.integers(0, 150, 60), "category:discrete", **QUICK).pvalue for _ in range(20)]
    assert np.mean(pvalues) > 0.3


def test_one_sensor_of_fifty_is_found_where_the_omnibus_misses_it(rng):
    values = rng.normal(size=(200, 50))
    values[:, 3] = 0.9 * simulate.var(200, rng, dim=1, rho=0.5).ravel()
    assert objspace.test(values, **QUICK).pvalue <= 0.02
    assert objspace.test(values, **QUICK | {"statistic": "omnibus"}).pvalue > 0.05
    for settings in ({"landmarks": 40}, {"model": Model(trend=1)}, {"model": Model(period=4)}):
        assert objspace.test(values, **QUICK | settings | {"n_resamples": 19}).pvalue == 0.05
    assert objspace.test(values, ["vector:euclidean", "vector:manhattan"], **QUICK).pvalue <= 0.02
    assert objspace.screen({"a": values}, **QUICK).to_frame()["pvalue"].item() <= 0.02


def test_a_lead_is_found_among_very_many_features(rng):
    """Those have their leading components as leaders."""
    factor = rng.normal(size=(81, 1))
    values = rng.normal(size=(80, 600)) + factor[1:]
    values[:, 0] = factor[:-1, 0]
    assert objspace.test(values, **QUICK | {"n_resamples": 39}).evidence[0].view == "lead"


@pytest.mark.filterwarnings("ignore::objspace.NegativeTypeWarning")
@pytest.mark.parametrize("name", BUNDLED)
def test_it_works_in_every_space(name, rng):
    space, series = natural(name, 14, rng)
    order = np.repeat(np.arange(14), 3)
    runs = series[np.ix_(order, order)] if name == "precomputed" else [series[place] for place in order]
    assert objspace.test(runs, space, **QUICK | {"n_resamples": 19}).pvalue == 0.05


def test_workers_and_units_change_nothing(rng):
    values = rng.normal(size=(60, 12))
    one, two = (objspace.test(values, **QUICK | {"n_resamples": 199}, workers=count) for count in (1, 2))
    assert one == two
    assert objspace.test(1e-120 * values, **QUICK | {"n_resamples": 199}).pvalue == one.pvalue


def test_a_constant_series_has_p_one():
    with pytest.warns(objspace.DataWarning, match="constant"):
        assert objspace.test(np.ones((30, 4)), **QUICK).pvalue == 1


def test_features_that_cannot_fit_are_refused(rng, monkeypatch):
    monkeypatch.setattr("objspace.runtime.memory.available", lambda: 10**8)
    values = rng.normal(size=(200, 5000))
    with pytest.raises(MemoryError, match="200 observations of 5,000 features"):
        objspace.test(values, **QUICK)
    assert objspace.test(values, **QUICK | {"statistic": "omnibus"}).n == 200
