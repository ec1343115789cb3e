"""The sums behind the test with landmarks, against the printed definition and the whole matrix."""

from functools import reduce
from operator import add

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import objspace
from objspace.engine.landmarks.sums import Sums
from objspace.engine.statistics.omnibus import Omnibus
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.measuring.distances import sample_of
from objspace.space.measuring.landmarks import Landmarks
from tests import definition


@pytest.mark.parametrize(("typical", "tolerance"), [(0, 1e-11), (10, 1e-4)], ids=["double", "single"])
@pytest.mark.parametrize(("length", "max_lag"), [(300, 5), (70, 20), (64, 150)])
def test_sums_over_chunks_give_the_definition(length, max_lag, typical, tolerance, rng):
    features = rng.gamma(2, size=(300, 4))
    parts = [
        Sums.of(features[start : start + length + max_lag], min(length, 300 - start), max_lag, typical)
        for start in range(0, 300, length)
    ]
    distances, found = cdist(features, features, "sqeuclidean") / 2, reduce(add, parts).xi(300)
    assert found[1:] == pytest.approx(definition.xi(distances, max_lag), abs=tolerance * found[0] / 300)
    assert found[0] == pytest.approx((definition.u_centre(distances) ** 2).sum() / 297, rel=tolerance)


def test_single_precision_is_used_except_beside_an_outlier(rng):
    features = rng.normal(size=(500, 3))
    usual = Sums.of(features, 500, 4, typical=3)
    assert 1e-8 < usual.rounding / usual.products[0, -2, -2] < 1e-5
    features[9] *= 1e3
    expected = definition.xi(cdist(features, features, "sqeuclidean") / 2, 4)
    assert Sums.of(features, 500, 4, typical=3).xi(500)[1:] == pytest.approx(expected, rel=1e-6)


def test_features_are_those_of_nystroms_method(rng):
    series = rng.uniform(size=(600, 3))
    result = objspace.adcv(series, max_lag=3, landmarks=100, n_resamples=99, rng=1)
    near = cdist(series, series[list(result.landmark_positions)])
    among = near[list(result.landmark_positions)]
    means = among.mean(axis=0)
    values, vectors = np.linalg.eigh(means[:, None] + means - means.mean() - among)
    features = (means - near) @ vectors[:, -64:] / np.sqrt(values[-64:])
    expected = definition.adcv(cdist(features, features, "sqeuclidean") / 2, 3)
    assert result.adcv == pytest.approx(expected, abs=1e-6 * result.variance)


def test_with_every_observation_a_landmark_each_view_is_the_whole_matrixs(rng):
    series, orders = rng.gamma(2, size=(16, 2)), np.array([rng.permutation(16) for _ in range(3)])
    sample = sample_of(as_series(series), objspace.get_space("vector:euclidean"), landmarks=Landmarks(16, 0))
    ours, whole = Omnibus().terms.of(sample.distances(Workers(1)), 6), Omnibus().terms.of(objspace.distances(series), 6)
    found, expected = (terms.split(terms.under(orders) / terms.units()) for terms in (ours, whole))
    for view in ("distance", "linear", "local", "volatility", "magnitude"):
        assert found[view] == pytest.approx(expected[view], abs=1e-3), view


def test_the_views_of_single_entries_follow_the_whole_matrixs(rng):
    """They are not U-centred, which matters less as n grows."""
    series, orders = rng.normal(size=(600, 2)), np.array([rng.permutation(600) for _ in range(20)])
    sample = sample_of(as_series(series), objspace.get_space("vector:euclidean"), landmarks=Landmarks(128, 0))
    ours, whole = Omnibus().terms.of(sample.distances(Workers(1)), 4), Omnibus().terms.of(objspace.distances(series), 4)
    found, expected = (terms.split(terms.under(orders) / terms.units()) for terms in (ours, whole))
    weights = orders - orders.mean()
    found["forms"], expected["forms"] = (t.centred.quadratic_forms(weights) * t.centred.scale for t in (ours, whole))
    for view in ("forms", "persistence", "triples", "linear triples"):
        assert np.abs(found[view] - expected[view]).mean() < 0.2 * expected[view].std(), view
