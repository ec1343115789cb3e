import itertools
from functools import partial

import numpy as np
import pytest
from scipy.stats import rankdata

import objspace
from objspace import simulate
from objspace.engine.nulls import permutation
from objspace.engine.statistics import adaptive
from objspace.engine.statistics.adaptive import Adaptive
from tests import definition


def seasonal(n, rng, lag, rho=0.6):
    y = rng.normal(size=n + 200)
    for t in range(lag, len(y)):
        y[t] += rho * y[t - lag]
    return y[-n:]


def test_the_views_equal_their_definitions(rng):
    d, order = objspace.distances(rng.normal(size=(30, 2))), rng.permutation(30)
    views = Adaptive().terms.of(d.copy(), 10)
    found = {name: values[0] for name, values in views.split(views.under(order[None])).items()}
    d = d[np.ix_(order, order)]
    ranks = (rankdata(d.sum(axis=1)) - 0.5) / 30
    scores, centred = (ranks**2 - (ranks**2).mean()) / (ranks**2).std(), definition.u_centre(d)
    r = ranks - 0.5
    expected = {
        "distance": definition.xi(d, 10),
        "linear": definition.xi(d**2, 8),
        "local": definition.xi(1 - np.exp(-d / np.quantile(d[d > 0], 0.25)), 8),
        "volatility": [scores[k:] @ scores[:-k] / np.sqrt(30 - k) for k in range(1, 11)],
        "asymmetry": [max(-r[:-k] @ centred[k:, k:] @ r[:-k], -r[k:] @ centred[:-k, :-k] @ r[k:]) for k in (1, 2, 3)],
    }
    for name, values in expected.items():
        assert found[name] / np.abs(found[name]).max() == pytest.approx(values / np.abs(values).max()), name


@pytest.mark.parametrize("values", [[0.3, 1.1, -2, 0.7, 5], [0, 0, 1, 1, 2], [-2, -1, 0, 1, 2]])
def test_the_level_is_exact_over_all_orders(values, monkeypatch):
    """With the whole group as resamples, P(p <= a) <= a must hold exactly, for every a."""
    group = np.array(list(itertools.permutations(range(5))))
    monkeypatch.setattr(permutation, "orders", lambda n, chunk, seed: group[1:][chunk])
    test = partial(objspace.test, statistic="adaptive", n_resamples=119, workers=1)
    pvalues = np.array([test(np.array(values)[order]).pvalue for order in group])
    assert pvalues.min() < 1
    for level in np.unique(pvalues):
        assert (pvalues <= level).mean() == pytest.approx(level)


@pytest.mark.parametrize("lag", [7, 12, 24, 52])
def test_it_finds_and_names_a_seasonal_lag(lag, rng):
    result = objspace.test(seasonal(200, rng, lag), statistic="adaptive", n_resamples=199, rng=0)
    assert result.pvalue <= 0.01
    assert result.evidence[0].lag == lag
    assert f"at lag {lag}," in result.summary()


def test_it_finds_and_names_volatility(rng):
    result = objspace.test(simulate.farch(300, rng, norm=0.7, points=50), "functional:l2", statistic="adaptive", rng=0)
    assert result.pvalue <= 0.01
    assert (result.evidence[0].view, result.evidence[0].lag) == ("volatility", 1)
    assert sum(part.share for part in result.evidence) == pytest.approx(1)
    assert len(result.evidence) == len(adaptive.Adaptive.components)


@pytest.mark.parametrize("method", ["bootstrap", "asymptotic"])
def test_other_methods_are_refused(method):
    with pytest.raises(ValueError, match="permutation only"):
        objspace.test(range(30), statistic="adaptive", method=method)


def test_long_series_are_still_permuted(rng):
    assert objspace.test(rng.normal(size=2001), statistic="adaptive", n_resamples=3).method == "permutation"
