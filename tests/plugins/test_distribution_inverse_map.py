"""Distributions come back in the form in which they were given."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import objspace
from objspace import get_space
from objspace.testing import check_space
from objspace_distribution import paths
from tests.inverse_map import beyond, combined, mean, round_trip

METRICS = ["w1", "w2", "energy", "hellinger", "log-spectral"]
GRID, LEVELS = np.linspace(-4, 4, 81), np.linspace(0.02, 0.98, 25)


def space_of(metric, **options):
    return get_space(f"distribution:{metric}", **options)


def normals(rng, n=10):
    return [
        stats.norm(*parameters) for parameters in zip(rng.uniform(-0.5, 0.5, n), rng.uniform(0.7, 1, n), strict=True)
    ]


def table(form, laws):
    rows = {
        "histogram": lambda law: 1000 * law.pdf(GRID) / law.pdf(GRID).sum(),
        "density": lambda law: law.pdf(GRID),
        "cdf": lambda law: law.cdf(GRID),
        "quantile": lambda law: law.ppf(LEVELS),
    }[form]
    return pd.DataFrame([rows(law) for law in laws], columns=LEVELS if form == "quantile" else GRID)


@pytest.mark.parametrize("form", ["histogram", "density", "cdf", "quantile"])
@pytest.mark.parametrize("metric", METRICS)
def test_tables_come_back_on_their_own_unsorted_support(metric, form, rng):
    given = table(form, normals(rng)).sample(frac=1, axis=1, random_state=0)
    cut = form == "quantile" and metric in ("hellinger", "log-spectral")
    space = space_of(metric, form=form, **({"bins": 400, "smoothing": 1e-6} if cut else {}))
    # W1 keeps 512 levels, transport and energy keep a density's masses between its points, and a CDF ends at 1.
    tolerance = 0.05 if metric == "w1" else 0.01 if cut or form == "density" else 1e-3 if form == "cdf" else 1e-6
    pd.testing.assert_frame_equal(round_trip(given, space), given, rtol=0, atol=tolerance * given.max(axis=None))
    assert len(space.validate(beyond(given, space))) == len(given)


@pytest.mark.parametrize("metric", METRICS)
def test_histograms_keep_a_total_that_they_share_and_are_otherwise_shares(metric, rng):
    counts, space = 1 + rng.multinomial(96, [0.1, 0.2, 0.3, 0.4], 10), space_of(metric, form="histogram")
    assert beyond(counts, space).sum(axis=1) == pytest.approx(100)
    assert round_trip(counts * np.arange(1, 11)[:, None], space) == pytest.approx(counts / 100, abs=1 / 512)


def test_each_metric_has_its_own_mean_of_two_histograms():
    p, q = np.array([[0.5, 0.3, 0.1, 0.1], [0.1, 0.1, 0.2, 0.6]])
    for metric, expected in (
        ("energy", p + q),
        ("hellinger", (p**0.5 + q**0.5) ** 2),
        ("log-spectral", (p * q) ** 0.5),
    ):
        assert mean([p, q], space_of(metric, form="histogram")) == pytest.approx(expected / expected.sum())
    for metric in ("w1", "w2"):
        space = space_of(metric, form="histogram", support=[0, 1, 2, 6, 10])
        assert mean(np.eye(5)[[2, 4]], space) == pytest.approx([0, 0, 0, 1, 0])
        assert mean(np.eye(5)[[0, 3]], space) == pytest.approx([0, 0, 0.75, 0.25, 0])


def test_the_w2_mean_of_histograms_is_pots_barycentre(rng):
    import ot

    shares, points = table("histogram", normals(rng, 4)).to_numpy() / 1000, GRID[:, None]
    expected = ot.lp.barycenter(shares.T, ot.dist(points, points))
    found = mean(shares, space_of("w2", form="histogram", support=GRID))
    assert stats.wasserstein_distance(GRID, GRID, found, expected.clip(0)) < 0.025  # a quarter of a step


def test_a_long_series_comes_back_from_fewer_levels(rng, monkeypatch):
    monkeypatch.setattr(paths, "MOST_CELLS", 100 * 400)
    shares = rng.dirichlet(np.full(10, 3), 100)
    space = space_of("w2", form="histogram")
    assert paths.quantile_rows(space.validate(shares)).shape == (100, 2 * 399)
    assert round_trip(shares, space) == pytest.approx(shares, abs=0.01)


@pytest.mark.parametrize("metric", ["hellinger", "log-spectral"])
def test_smoothing_is_taken_off_again(metric):
    shares = np.array([[0.5, 0.5, 0], [0, 0.25, 0.75], [0.25, 0.25, 0.5]])
    assert round_trip(shares, space_of(metric, form="histogram", smoothing=0.1)) == pytest.approx(shares, abs=1e-12)


def test_histograms_in_wider_bins_come_back_on_their_support(rng):
    shares = rng.dirichlet(np.ones(6), 8)
    back = round_trip(shares, space_of("hellinger", form="histogram", bins=[0, 2, 4, 5]))
    assert back.reshape(8, 3, 2).sum(axis=2) == pytest.approx(shares.reshape(8, 3, 2).sum(axis=2))


@pytest.mark.parametrize("metric", ["w1", "w2"])
def test_samples_come_back_sorted_and_a_falling_quantile_function_is_pooled(metric, rng):
    samples = rng.normal(size=(10, 7)) + 1e6
    assert round_trip(samples, space_of(metric)) == pytest.approx(np.sort(samples), rel=0, abs=1e-8)
    assert combined([[0, 1, 5], [0, 3, 5]], space_of(metric), [2, -1])[0] == pytest.approx([-0.5, -0.5, 5])


@pytest.mark.parametrize("metric", METRICS)
def test_samples_of_different_sizes_come_back_in_the_median_size(metric, rng):
    samples = [pd.Series(rng.uniform(size=size) ** 1.5, name="x") for size in (300, 400, 500, 600, 700)]
    samples = [sample.set_axis(rng.permutation(1000)[: len(sample)]) for sample in samples]
    back = round_trip(samples, space_of(metric))
    assert {(type(sample), sample.name, len(sample)) for sample in back} == {(pd.Series, "x", 500)}
    assert max(map(stats.wasserstein_distance, back, samples)) < 0.005  # a tenth of a bin


def test_a_sample_leaves_no_bin_empty_under_a_logarithm(rng):
    samples = [np.repeat([0.5, 1.5, 2.5], counts) for counts in ([1, 4, 7], [6, 5, 1], [4, 4, 4])]
    edges = [0, 1, 2, 3]
    space = space_of("log-spectral", bins=edges, form="samples")
    assert [np.histogram(x, edges)[0].tolist() for x in round_trip(samples, space)] == [[1, 4, 7], [6, 5, 1], [4, 4, 4]]
    assert min(np.histogram(x, edges)[0].min() for x in beyond(samples, space)) == 1


@pytest.mark.parametrize("metric", METRICS)
def test_scipys_distributions_come_back_as_scipys(metric, rng):
    space, laws = space_of(metric), normals(rng, 6)
    for new, old in zip(round_trip(laws, space), laws, strict=True):
        assert new.cdf(GRID) == pytest.approx(old.cdf(GRID), abs=2e-3)
    counts, points = [stats.binom(9, p) for p in (0.3, 0.4, 0.5, 0.6)], np.arange(10)
    for new, old in zip(round_trip(counts, space), counts, strict=True):
        assert new.pmf(points) == pytest.approx(old.pmf(points), abs=2e-3)
    assert [len(space.validate(beyond(each, space))) for each in (laws, counts)] == [6, 4]


@pytest.mark.parametrize("metric", ["w1", "w2", "energy", "hellinger"])
def test_a_single_atom_comes_back(metric):
    assert mean([stats.rv_discrete(values=([3], [1]))] * 3, space_of(metric)).pmf(3) == 1


def test_the_w2_mean_of_normals_is_normal():
    found = mean([stats.norm(0, 1), stats.norm(4, 3)], "distribution:w2")
    assert found.ppf(LEVELS) == pytest.approx(stats.norm(2, 2).ppf(LEVELS), abs=1e-4)


@pytest.mark.parametrize("metric", ["w1", "w2"])
def test_clouds_of_one_size_come_back_point_for_point(metric, rng):
    clouds = [pd.DataFrame(points, columns=["x", "y"]) for points in rng.normal(size=(8, 12, 2)) + 1e6]
    for new, old in zip(round_trip(clouds, space_of(metric)), clouds, strict=True):
        new, old = (cloud.sort_values("x", ignore_index=True) for cloud in (new, old))
        pd.testing.assert_frame_equal(new, old, rtol=0, atol=1e-8)


def test_the_mean_of_two_clouds_is_halfway_along_pots_plan(rng):
    import ot

    a = rng.normal(size=(12, 2))
    b = rng.permutation(a * [2, 3] + 5)
    expected = (a + 12 * ot.emd([], [], ot.dist(a, b)) @ b) / 2
    assert objspace.distances([mean([a, b], "distribution:w2"), expected], "distribution:w2").max() < 1e-8


def test_large_clouds_keep_their_size_and_their_means(rng):
    clouds = rng.normal(size=(4, 230, 2)) + 5 * rng.normal(size=(4, 1, 2))
    back = round_trip(clouds, "distribution:w2")
    assert (back.shape, back.mean(axis=1)) == (clouds.shape, pytest.approx(clouds.mean(axis=1)))
    assert back.std(axis=1) == pytest.approx(clouds.std(axis=1), rel=0.05)


def test_weighted_clouds_come_back_on_their_support():
    space = space_of("w2", form="histogram", support=[(x, y) for x in range(3) for y in range(3)])
    corners = 10 * np.eye(9)[[0, 8, 2, 6]]
    assert round_trip(corners, space) == pytest.approx(corners)
    assert mean(corners, space) == pytest.approx(10 * np.eye(9)[4])


@pytest.mark.parametrize("metric", METRICS)
def test_the_checks_pass_in_every_form(metric, rng):
    laws, options = normals(rng, 5), {"smoothing": 1e-6} if metric == "log-spectral" else {}
    for form in ("histogram", "density", "cdf", "quantile"):
        assert check_space(space_of(metric, form=form, **options), table(form, laws)) is None
    assert check_space(space_of(metric), laws) is None
