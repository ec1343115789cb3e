import logging

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import objspace
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.measuring.coordinates import coordinates_of
from objspace.space.measuring.distances import sample_of
from objspace.space.registry import resolve
from tests.samples import BUNDLED, natural


def coordinates(series, space):
    found = coordinates_of(sample_of(as_series(series), resolve(space)), Workers())
    return found, (found.scale * cdist(found.values, found.values)) ** found.power


@pytest.mark.parametrize("name", [*(name for name in BUNDLED if name != "precomputed"), "clouds"])
def test_they_do_not_depend_on_the_order(name, rng):
    space, series = ("distribution:w2", rng.normal(size=(15, 8, 2))) if name == "clouds" else natural(name, 15, rng)
    backward = coordinates(series[::-1], space)[1]
    assert backward[::-1, ::-1] == pytest.approx(coordinates(series, space)[1], abs=1e-6)


@pytest.mark.parametrize("name", ["spd:log-euclidean", "distribution:w2", "distribution:energy", "precomputed"])
def test_they_keep_euclidean_distances_and_their_power(name, rng):
    space, series = natural(name, 15, rng, power=0.5)
    found, distances = coordinates(series, space)
    assert (distances, found.dropped) == (pytest.approx(objspace.distances(series, space), abs=1e-6), 0)


def test_scaling_reports_what_it_drops():
    """The centred squared distances of a 4-cycle have the eigenvalues 2, 2, 0 and -1."""
    found = coordinates(range(4), lambda a, b: min(abs(a - b), 4 - abs(a - b)))[0]
    assert (found.values.shape, found.dropped) == ((4, 2), pytest.approx(1 / 5))


@pytest.mark.parametrize("unit", [1e-12, 1e6])
@pytest.mark.parametrize(("name", "metric"), [("affine-invariant", "riemann"), ("bures-wasserstein", "wasserstein")])
def test_matrices_lie_at_their_distances_from_pyriemanns_mean(name, metric, unit, rng):
    from pyriemann.geometry.distance import distance
    from pyriemann.geometry.mean import gmean

    matrices = objspace.simulate.caw(30, rng, dim=3)
    found = coordinates(matrices * unit, f"spd:{name}")[0]
    expected = np.ravel(distance(matrices, gmean(matrices, metric=metric), metric=metric))
    lengths = found.scale * np.linalg.norm(found.values, axis=1) / (unit**0.5 if metric == "wasserstein" else 1)
    assert (found.origin, lengths) == ("space", pytest.approx(expected, rel=1e-3))


def test_curved_coordinates_are_exact_along_one_geodesic(rng):
    from geomstats.geometry.hyperboloid import Hyperboloid

    t = rng.uniform(-1, 1, 20)
    plane = objspace.get_space("manifold:geodesic", manifold=Hyperboloid(2))
    for series, space in (
        ((t - 0.2) % (2 * np.pi), "sphere:geodesic"),
        (np.c_[np.cos(t), 0.6 * np.sin(t), 0.8 * np.sin(t)], "sphere:geodesic"),
        (np.c_[np.cosh(t), 0.6 * np.sinh(t), 0.8 * np.sinh(t)], plane),
    ):
        assert coordinates(series, space)[1] == pytest.approx(np.abs(np.subtract.outer(t, t)), abs=1e-4)


def test_a_mean_that_does_not_converge_is_not_logged(rng, caplog):
    with caplog.at_level(logging.INFO):
        assert (
            coordinates(rng.normal(size=(200, 5)), objspace.get_space("sphere:geodesic", normalize=True))[0].origin
            == "space"
        )
    assert caplog.records == []


def test_linearised_transport_is_exact_for_shifts_and_stretches(rng):
    clouds = rng.normal(size=(12, 2)) * rng.uniform(1, 2, (20, 1, 1)) + rng.normal(size=(20, 1, 2)) + 1e6
    found, distances = coordinates([rng.permutation(cloud) for cloud in clouds], "distribution:w2")
    assert (found.origin, distances) == ("space", pytest.approx(objspace.distances(clouds, "distribution:w2")))


def test_a_model_warns_of_directions_that_pass_opposite_to_their_mean(rng):
    headings = (np.linspace(100, 500, 200) + 5 * rng.normal(size=200)) % 360
    options = {"model": objspace.Model(trend=1), "n_resamples": 19, "rng": 0}
    with pytest.warns(objspace.DataWarning, match="wrap round"):
        objspace.test(headings, objspace.get_space("sphere:geodesic", unit="degrees"), **options)
    assert not objspace.test(headings, objspace.get_space("sphere:chordal", unit="degrees"), **options).notes
