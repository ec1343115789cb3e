import itertools
from functools import partial

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import Model, simulate
from objspace.engine.nulls import permutation
from objspace.engine.statistics.mixture import signed
from objspace.engine.statistics.omnibus import Omnibus
from objspace.engine.views.base import View
from studies.omnibus_models import TUNED, UNTUNED, garch
from tests import definition
from tests.samples import BUNDLED, natural

omnibus = partial(objspace.test, statistic="omnibus", n_resamples=199, rng=0)


@pytest.mark.parametrize("n", [9, 37])
def test_the_new_views_equal_their_definitions(n, rng):
    d, orders = objspace.distances(rng.normal(size=(n, 2))), [rng.permutation(n) for _ in range(2)]
    views = Omnibus().terms.of(d.copy(), 5)
    found = {name: values[1] for name, values in views.split(views.under(np.array(orders))).items()}
    d = d[np.ix_(orders[1], orders[1])]

    def standardised(matrix):
        a = -definition.u_centre(matrix)
        return a / np.sqrt((a**2).sum() / (n * (n - 3)))

    def triples(a):
        pairs = [(j, k) for k in range(2, 5) for j in range(1, k)]
        return [
            np.tril(a[k:, k:] * a[k - j : n - j, k - j : n - j] * a[:-k, :-k], -1).sum() / (n - k) for j, k in pairs
        ]

    z = (d.mean(axis=1) - d.mean()) / d.mean(axis=1).std()
    expected = {
        "triples": triples(standardised(d)),
        "linear triples": triples(standardised(d**2)),
        "local triples": triples(standardised(1 - np.exp(-d / np.quantile(d[d > 0], 0.25)))),
        "magnitude": [z[k:] @ z[:-k] / np.sqrt(n - k) for k in range(1, 6)],
        "persistence": [standardised(d).diagonal(k).sum() / np.sqrt(n - k) for k in range(1, 6)],
    }
    for name, values in expected.items():
        assert found[name] == pytest.approx(values, abs=1e-5), name


@pytest.mark.parametrize("values", [[0.3, 1.1, -2, 0.7, 5, 2], [0, 0, 1, 1, 2, 0]])
def test_the_level_is_exact_over_all_orders(values):
    """The statistics of all 720 orders do not depend on which is the observed one."""
    group, found = np.array(list(itertools.permutations(range(6)))), []
    for first in (0, 100, 555):
        views = Omnibus().terms.of(objspace.distances(np.array(values)[group[first]]), 2)
        orders = np.argsort(group[first])[group]
        found.append(Omnibus().assess(views, views.under(orders)).pvalues)
    for pvalues in found:
        assert all((pvalues <= level).mean() == pytest.approx(level) for level in np.unique(pvalues))
        assert np.mean(np.abs(pvalues - found[0]) < 0.02) > 0.95


def test_the_weights_add_up():
    assert sum(component.weight for component in Omnibus.components) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "lags"),
    [
        ("u = (u[t-1] + u[t-2] + 0.2 e) mod 1", "1 and 2"),
        ("noisy parity of lags 1 and 3", "1 and 3"),
        ("joint dependence in curves", "1 and 2"),
    ],
)
def test_it_finds_and_names_triples_that_cvm_misses(name, lags, rng):
    model, space = (TUNED | UNTUNED)[name]
    series = model(500, rng)
    result = omnibus(series, space)
    assert (result.pvalue, objspace.test(series, space, n_resamples=199, rng=0).pvalue > 0.05) == (0.005, True)
    assert f"at lags {lags} together: dependence in triples" in result.account[0]


@pytest.mark.parametrize("statistic", ["adaptive", "omnibus"])
@pytest.mark.parametrize(
    ("model", "words"),
    [
        (partial(simulate.var, dim=1, rho=0.9), "as in an autoregression"),
        (partial(simulate.var, dim=3, rho=-0.7), "as in an autoregression"),
        (partial(garch, 1, 0.6, 0), "changing volatility"),
        (UNTUNED["noisy logistic map"][0], "nonlinear"),
    ],
)
def test_the_simplest_explanation_is_given(statistic, model, words, rng):
    for _ in range(3):
        (account,) = omnibus(model(700, rng), statistic=statistic, n_resamples=99).account
        assert words in account


@pytest.mark.parametrize("statistic", ["cvm", "omnibus"])
def test_a_season_is_named_beside_an_autoregression(statistic, rng):
    days = pd.date_range("2021", periods=200)
    series = pd.Series(simulate.var(200, rng, dim=1, rho=0.8) + 2.0 * (days.day_of_week == 6), days)
    assert "every 7 observations, which is a week" in omnibus(series, statistic=statistic).account[-1]
    assert "season" not in " ".join(omnibus(series, model=Model(period=7), statistic=statistic).account)


def test_the_week_of_spanish_electricity(data):
    curves = objspace.io.read(data / "functional/spain_electricity_2014.csv").series
    assert "which is a week" in " ".join(omnibus(curves, "functional:l2", n_resamples=39).summary().split())


@pytest.mark.filterwarnings("ignore:the samples' sizes")
@pytest.mark.parametrize("name", BUNDLED)
def test_every_space_with_and_without_a_model(name, rng):
    space, objects = natural(name, 8, rng)
    order = np.arange(48) // 6
    series = objects[np.ix_(order, order)] if name == "precomputed" else [objects[i] for i in order]
    assert omnibus(series, space, n_resamples=39).pvalue == 0.025
    assert omnibus(series, space, model=Model(trend=1), n_resamples=39).pvalue == 0.025


@pytest.mark.parametrize("max_lag", [1, 2, 3])
def test_max_lag_bounds_the_triples(max_lag, rng):
    assert max(each.lag for each in omnibus(rng.normal(size=30), max_lag=max_lag).evidence) <= max_lag


def test_a_study_shares_its_draws_with_the_adaptive_test(monkeypatch):
    study = partial(
        objspace.power_study, simulate.var, n=40, replications=20, n_resamples=19, level=0.3, rng=0, workers=1
    )
    alone, calls, draw = (
        [study(tests=name)["rejection_rate"].item() for name in ("adaptive", "omnibus")],
        [],
        permutation.Permutation.draw,
    )
    monkeypatch.setattr(permutation.Permutation, "draw", lambda *arguments: calls.append(1) or draw(*arguments))
    assert (list(study(tests=["adaptive", "omnibus"])["rejection_rate"]), len(calls)) == (alone, 20)


def test_a_new_view_needs_only_its_class_and_one_component(rng, monkeypatch):
    class Alternation(View):
        name, meaning, most_lags = "alternation", "outlying and central objects take turns", 1

        def values(self, transforms, lags, orders):
            ranks = transforms.ranks[orders] - 0.5
            return -(ranks[:, 1:] * ranks[:, :-1]).sum(axis=1, keepdims=True)

    monkeypatch.setattr(Omnibus, "components", (*Omnibus.components, signed(Alternation(), 100, decay=1)))
    series = rng.normal(size=120) * np.tile([1, 2], 60)
    for options in ({}, {"landmarks": 32}, {"model": Model(order=1)}):
        result = omnibus(series, **options)
        assert result.pvalue < 0.05
        assert result.evidence[0].view == "alternation"
    with pytest.warns(objspace.DataWarning, match="repeats every 2"):
        assert omnibus(series, min_lag=2).pvalue > 0
