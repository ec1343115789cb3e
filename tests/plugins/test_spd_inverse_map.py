"""Matrices come back positive definite, and their means are pyriemann's."""

import numpy as np
import pytest

import objspace
from objspace.space.measuring.inverse_map import NoInverseMapError
from tests.inverse_map import beyond, combined, mean, round_trip
from tests.samples import BUNDLED

SPACES = [name for name in BUNDLED if name.startswith("spd:")]


def covariances(rng, kind):
    signals = rng.normal(size=(15, 1 if kind == "1 x 1" else 3, 8))
    if kind == "complex":
        signals = signals + 1j * rng.normal(size=signals.shape)
    units = {"tiny": 1e-6, "mixed units": np.array([[1], [1e-7], [1e-3]])}.get(kind, 1)
    return (signals * units) @ (signals * units).conj().mT


@pytest.mark.parametrize("kind", ["real", "complex", "tiny", "1 x 1"])
@pytest.mark.parametrize("name", SPACES)
def test_the_round_trip_is_exact_and_far_points_are_valid(name, kind, rng):
    matrices = covariances(rng, kind)
    assert np.abs(round_trip(matrices, name) - matrices).max() < 1e-9 * np.abs(matrices).max()
    far = beyond(matrices, name, 12)
    assert np.array_equal(far, far.conj().mT)
    assert np.linalg.eigvalsh(far).min() > 0
    assert len(objspace.get_space(name).validate(far)) == 15


@pytest.mark.parametrize("name", ["spd:affine-invariant", "spd:cholesky", "spd:log-cholesky"])
def test_channels_in_very_different_units_each_keep_their_own(name, rng):
    matrices = covariances(rng, "mixed units")
    assert round_trip(matrices, name) / matrices == pytest.approx(1, rel=1e-5)
    assert len(objspace.get_space(name).validate(beyond(matrices, name, 12))) == 15


@pytest.mark.parametrize(
    ("name", "metric"),
    [
        ("frobenius", "euclid"),
        ("log-euclidean", "logeuclid"),
        ("cholesky", "chol"),
        ("log-cholesky", "logchol"),
        ("affine-invariant", "riemann"),
        ("bures-wasserstein", "wasserstein"),
    ],
)
@pytest.mark.parametrize("kind", ["real", "complex"])
def test_means_and_geodesics_are_pyriemanns(name, metric, kind, rng):
    from pyriemann.geometry.geodesic import geodesic
    from pyriemann.geometry.mean import gmean

    matrices = covariances(rng, kind)
    assert mean(matrices, f"spd:{name}") == pytest.approx(gmean(matrices, metric=metric), abs=1e-3)
    on_the_way = geodesic(*matrices[:2], 0.3, metric=metric)
    assert combined(matrices[:2], f"spd:{name}", [0.7, 0.3])[0] == pytest.approx(on_the_way, abs=1e-3)


@pytest.mark.parametrize("name", ["spd:frobenius", "spd:cholesky", "spd:bures-wasserstein"])
def test_a_variance_that_is_predicted_below_zero_stops_just_above_it(name):
    matrices = np.array([np.diag([4.0, 1.0]), np.diag([4.0, 9.0])])
    (found,) = combined(matrices, name, [3, -2])
    assert found == pytest.approx(np.diag([4, 0]), abs=1e-6)
    assert found[1, 1] > 0


def test_a_matrix_that_overflows_is_an_error():
    with pytest.raises(NoInverseMapError, match="too large for float64"):
        beyond(np.array([np.eye(2), 9 * np.eye(2)]), "spd:log-euclidean", 1e4)
