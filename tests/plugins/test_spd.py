import numpy as np
import pytest
import scipy.linalg
from scipy.stats import ortho_group

import objspace
from objspace import InvalidSeriesError, kit, simulate
from tests.samples import BUNDLED

NAMES = [name for name in BUNDLED if name.startswith("spd:")]


@pytest.mark.parametrize("dim", [2, 5, 26])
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
def test_against_pyriemann(name, metric, dim, rng):
    from pyriemann.geometry.distance import distance

    series = simulate.caw(10, rng, dim=dim, df=dim + 3)
    found = objspace.distances(series, f"spd:{name}")
    assert found[0, 1:] == pytest.approx([distance(series[0], other, metric) for other in series[1:]], rel=1e-9)


@pytest.mark.parametrize(
    ("name", "metric"),
    [
        ("log-euclidean", "SPDLogEuclideanMetric"),
        ("affine-invariant", "SPDAffineMetric"),
        ("bures-wasserstein", "SPDBuresWassersteinMetric"),
    ],
)
def test_the_batched_route_against_geomstats(name, metric, rng):
    spd, series = kit.require("geomstats.geometry.spd_matrices", ""), simulate.caw(8, rng, dim=3)
    expected = getattr(spd, metric)(spd.SPDMatrices(3)).dist(series[0], series[1:])
    assert objspace.distances(series, f"spd:{name}")[0, 1:] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 0], [0, -1]], "not positive definite"),
        ([[1, 1], [1, 1]], "singular.*shrinkage"),
        ([[1, 0.5], [0.4, 1]], "not symmetric"),
        ([[0, 0], [0, 0]], "singular"),
    ],
)
def test_bad_matrices_are_named_at_any_scale(name, scale, matrix, cause):
    with pytest.raises(InvalidSeriesError, match=f"observation 2: .*{cause}"):
        objspace.distances(np.array([np.eye(2), np.eye(2), matrix]) * scale, name)


def test_every_rank_deficient_covariance_is_refused(rng):
    for _ in range(100):
        signals = rng.normal(size=(8, 50))
        with pytest.raises(InvalidSeriesError, match="singular"):
            objspace.distances([np.cov(signals - signals.mean(axis=0))], "spd:cholesky")  # average-referenced


def test_rounding_is_not_asymmetry():
    assert objspace.distances([[[1, 1e-11], [0, 1]], np.eye(2)], "spd:log-euclidean")[0, 1] < 1e-10


def test_affine_invariant_at_condition_number_1e10(rng):
    """Commuting matrices have a known distance, whatever their shared axes."""
    axes, logs = (
        ortho_group.rvs(6, random_state=rng),
        np.log(10) * np.array([rng.permutation(6) * 2.0 for _ in range(12)]),
    )
    series = axes * np.exp(logs)[:, None, :] @ axes.T
    assert objspace.distances(series, "spd:affine-invariant") == pytest.approx(objspace.distances(logs), rel=1e-6)
    turned = [(q := ortho_group.rvs(6, random_state=rng)) @ matrix @ q.T for matrix in series]
    assert np.isfinite(objspace.distances(turned, "spd:affine-invariant")).all()


def test_affine_invariance_and_nearly_equal_eigenvalues(rng):
    series, change = simulate.caw(40, rng, dim=4), rng.normal(size=(4, 4))
    series[1] = series[0] + 1e-7 * series[2]
    found = objspace.distances(series, "spd:riemann")
    assert objspace.distances(change @ series @ change.T, "spd:riemann") == pytest.approx(found, abs=1e-9)
    expected = np.linalg.norm(np.log(scipy.linalg.eigvalsh(series[1], series[0])))
    assert found[0, 1] == pytest.approx(expected, rel=1e-6)


def test_bures_does_not_cancel_for_close_matrices():
    a = np.diag([1.0, 4.0])
    assert objspace.distances([a, a * (1 + 1e-9) ** 2], "spd:bures-wasserstein")[0, 1] == pytest.approx(
        5**0.5 * 1e-9, rel=1e-6
    )


@pytest.mark.parametrize("name", NAMES)
def test_repeated_and_one_by_one_matrices(name, rng):
    series = simulate.caw(3, rng, dim=4)
    assert objspace.distances(series[[0, 1, 2, 1]], name)[1, 3] == 0
    expected = {"frobenius": 3, "euclidean": 3, "cholesky": 1, "bures-wasserstein": 1, "log-cholesky": np.log(2)}
    assert objspace.distances([[[1]], [[4]]], name)[0, 1] == pytest.approx(expected.get(name[4:], np.log(4)))


@pytest.mark.parametrize(
    ("name", "metric"),
    [
        ("frobenius", "euclid"),
        ("log-euclidean", "logeuclid"),
        ("cholesky", "chol"),
        ("affine-invariant", "riemann"),
        ("bures-wasserstein", "wasserstein"),
    ],
)
def test_hermitian_matrices_against_pyriemann(name, metric, rng):
    from pyriemann.geometry.distance import distance

    roots = rng.normal(size=(12, 3, 6)) + 1j * rng.normal(size=(12, 3, 6))
    matrices = roots @ roots.mT.conj()
    expected = [distance(matrices[0], other, metric=metric) for other in matrices[1:]]
    assert objspace.distances(matrices, f"spd:{name}")[0, 1:] == pytest.approx(expected)
    assert objspace.test(matrices, f"spd:{name}", model=objspace.Model(trend=1), n_resamples=9).model.dimension == 9
    matrices[4, 0, 1] += 1j
    with pytest.raises(objspace.InvalidSeriesError, match="observation 4: .*not Hermitian"):
        objspace.distances(matrices, f"spd:{name}")


def test_channels_in_very_different_units(rng):
    matrices, units = objspace.simulate.caw(9, rng, dim=3), np.array([1e4, 1, 1e-12])
    mixed = matrices * units * units[:, None]
    assert objspace.distances(mixed, "spd:riemann") == pytest.approx(objspace.distances(matrices, "spd:riemann"))
    with pytest.raises(objspace.InvalidSeriesError, match="too far apart .* spd:affine-invariant"):
        objspace.distances(mixed, "spd:log-euclidean")
    with pytest.raises(objspace.InvalidSeriesError, match="not positive definite"):
        objspace.distances([[[0, 1 + 2e-16], [1, 0]]], "spd:frobenius")
