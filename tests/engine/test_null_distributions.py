import itertools

import numpy as np
import pytest
from scipy import stats

import objspace
from objspace._utils.arguments import stream
from objspace.engine import pvalues
from objspace.engine.centred.whole import centre
from objspace.engine.nulls import bootstrap, permutation
from objspace.engine.nulls.bootstrap import WildBootstrap
from objspace.engine.nulls.dependent import DependentBootstrap
from objspace.engine.pvalues import central_range
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers
from tests import definition


@pytest.mark.parametrize("statistic", ["cvm", "ks"])
def test_permutation_draws_equal_the_definition(statistic, rng):
    distances = objspace.distances(rng.normal(size=(25, 2)))
    result = objspace.test(distances, "precomputed", statistic=statistic, n_resamples=70, rng=5)
    orders = np.vstack([permutation.orders(25, chunk, 5) for chunk in permutation.chunks(25, 70)])
    expected = [getattr(definition, statistic)(definition.xi(distances[np.ix_(o, o)])) for o in orders]
    assert len(np.unique(orders, axis=0)) == 70
    assert result.null_distribution == pytest.approx(expected, rel=1e-9 if statistic == "cvm" else 1e-3)
    assert result.pvalue == (1 + (result.null_distribution >= result.statistic).sum()) / 71


@pytest.mark.parametrize(("n", "max_lag"), [(5, 1), (70, 66), (310, 3)])
@pytest.mark.parametrize("null", [WildBootstrap(), DependentBootstrap(2.0)])
@pytest.mark.parametrize("fewest", [0, 10**9], ids=["tables", "products"])
def test_bootstrap_draws_equal_the_definition(fewest, null, n, max_lag, monkeypatch, rng):
    monkeypatch.setattr(bootstrap, "FEWEST_FOR_TABLES", fewest)
    distances = objspace.distances(rng.normal(size=(n, 2)))
    centred = centre(distances.copy())
    found = centred.in_data_units(null.draw(Xi(max_lag, centred), 11, 5, Workers()))
    for k in range(1, max_lag + 1):
        expected = definition.bootstrap_xi(distances, k, null.weights(stream(5, k), n - k, 11))
        assert found[:, k - 1] == pytest.approx(expected, rel=1e-8, abs=1e-12)


def test_bootstrap_draws_past_one_batch_are_new(rng):
    null = objspace.test(rng.normal(size=40), method="bootstrap", n_resamples=2100, rng=0).null_distribution
    assert len(np.unique(null)) == 2100


def test_weights_have_the_stated_laws(rng):
    signs = WildBootstrap().weights(rng, 301, 299)
    assert set(np.unique(signs)) == {-1, 1}
    assert abs(signs.mean()) < 0.01
    weights = DependentBootstrap(2.0).weights(rng, 4, 100_000)
    assert np.cov(weights) == pytest.approx(np.exp(-np.abs(np.subtract.outer(range(4), range(4))) / 2), abs=0.02)


def test_leading_eigenvalues_equal_lapacks(rng):
    centred = centre(objspace.distances(rng.normal(size=(600, 3))))
    exact = np.sort(-np.linalg.eigvalsh(centred.matrix) / 600)[::-1]
    assert centred.leading_eigenvalues(12, rng, Workers())[:9] == pytest.approx(exact[:9], abs=1e-3 * exact[0])


@pytest.mark.parametrize("dim", [1, 4, 60])
def test_the_limit_law_is_close_to_the_permutation_law(dim, rng):
    series = rng.normal(size=(400, dim))
    laws = [objspace.test(series, method=m, rng=1).null_distribution for m in ("asymptotic", "permutation")]
    assert stats.ks_2samp(*laws).statistic < 0.1


@pytest.mark.parametrize(
    ("method", "statistic"),
    [
        *itertools.product(["permutation", "bootstrap", "asymptotic"], ["cvm", "ks"]),
        ("permutation", "adaptive"),
        ("permutation", "omnibus"),
    ],
)
def test_size_is_within_monte_carlo_error(method, statistic):
    table = objspace.power_study(
        lambda n, rng: rng.normal(size=(n, 2)),
        tests=f"{statistic}:{method}",
        n=60,
        replications=400,
        n_resamples=99,
        rng=11,
        workers=1,
    )
    assert abs(table["rejection_rate"].item() - 0.05) < 3 * np.sqrt(0.05 * 0.95 / 400)


@pytest.mark.parametrize("statistic", ["cvm", "ks"])
@pytest.mark.parametrize("scale", [1, 0.1, 1e-30 / 3])
def test_exact_ties_count(statistic, scale):
    series = np.array([0, 0, 1, 1, 0, 1, 0, 0]) * scale
    result = objspace.test(series, statistic=statistic, rng=0)
    relative = (result.null_distribution / result.statistic).round(6)
    assert (relative == 1).sum() > 10
    assert result.pvalue == (1 + (relative >= 1).sum()) / 1000


@pytest.mark.parametrize("draws", [9, 19, 20, 99, 300])
def test_the_critical_value_agrees_with_the_pvalue(draws, rng):
    null = rng.normal(size=draws)
    for observed in np.append(null + 1e-6, null):
        rejected = pvalues.pvalue(np.append(observed, null)) <= 0.05
        assert rejected == (observed > pvalues.critical_value(null, 0.05))


@pytest.mark.parametrize("draws", [1, 2, 41, 999])
def test_the_central_range_is_numpys_quantiles(draws, rng):
    null = rng.normal(size=(draws, 3))
    assert central_range(null, 0.05) == pytest.approx(np.quantile(null, [0.025, 0.975], axis=0))
