import numpy as np
import ot
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.spatial.distance import cdist

import objspace
from objspace import DataWarning, InvalidSeriesError

ON_BINS = ["kl", "itakura-saito", "log-spectral", "hellinger"]


def between(series, metric, **options):
    return objspace.distances(series, objspace.get_space(f"distribution:{metric}", **options))[0, 1]


@pytest.mark.parametrize("sizes", [(9, 9), (7, 12), (1, 5), (1, 1)])
@pytest.mark.parametrize("tied", [False, True])
def test_samples_against_pot_and_scipy(sizes, tied, rng):
    for _ in range(10):
        a, b = (rng.integers(0, 5, size) if tied else rng.normal(size=size) for size in sizes)
        assert between([a, b], "w1") == pytest.approx(ot.wasserstein_1d(a * 1.0, b * 1.0, p=1))
        assert between([a, b], "w2") == pytest.approx(ot.wasserstein_1d(a * 1.0, b * 1.0, p=2) ** 0.5)
        assert between([a, b], "energy") == pytest.approx(stats.energy_distance(a, b))
        gaps = [abs((a <= x).mean() - (b <= x).mean()) for x in (*a, *b)]
        assert between([a, b], "ks") == pytest.approx(max(gaps))


def test_histograms_of_any_total_on_an_unsorted_support(rng):
    support, counts = rng.normal(size=12), rng.poisson(1.0, (2, 12)) * [[1], [1000]]
    p, q = counts / counts.sum(axis=1, keepdims=True)
    for order in (1, 2):
        expected = ot.emd2(p, q, np.abs(support[:, None] - support) ** order) ** (1 / order)
        assert between(counts, f"w{order}", form="histogram", support=support) == pytest.approx(expected)
        assert between(pd.DataFrame(counts, columns=support), f"w{order}", form="histogram") == pytest.approx(expected)
    assert between([counts[0], counts[0] * 0.7], "w2", form="histogram") == 0


def test_the_formulas_on_bins(rng):
    p, q = rng.dirichlet(np.ones(6), 2)
    expected = {
        "kl": (stats.entropy(p, q) + stats.entropy(q, p)) / 2,
        "itakura-saito": np.mean([p / q - np.log(p / q) - 1, q / p - np.log(q / p) - 1]),
        "log-spectral": np.sqrt(np.mean((10 * np.log10(p / q)) ** 2)),
        "hellinger": np.sqrt(1 - np.sqrt(p * q).sum()),
    }
    for metric, value in expected.items():
        assert between([3 * p, q], metric, form="histogram") == pytest.approx(value)


@pytest.mark.parametrize("metric", ["w1", "w2", "sliced-w2", "ks", "energy", *ON_BINS])
def test_one_law_in_every_form(metric):
    # Densities that are bounded away from zero, so that the logarithms converge too.
    laws = [stats.truncexpon(b, scale=1 / b) for b in (0.5, 3)]
    x, middles = np.linspace(0, 1, 801), (np.arange(800) + 0.5) / 800
    uneven, bins = x**1.5, {"bins": 50} if metric in ON_BINS else {}
    expected = between(laws, metric)
    forms = [
        ([law.ppf((np.arange(20_000) + 0.5) / 20_000) for law in laws], {"form": "samples", **bins}),
        ([law.pdf(middles) for law in laws], {"form": "histogram", "support": middles}),
        ([law.pdf(uneven) for law in laws], {"form": "density", "support": uneven}),
        ([law.cdf(uneven) for law in laws], {"form": "cdf", "support": uneven}),
        ([law.ppf(x) for law in laws], {"form": "quantile"}),
    ]
    for series, options in forms:
        assert between(series, metric, **options) == pytest.approx(expected, rel=5e-3), options["form"]


def test_scipy_distributions_against_closed_forms():
    normals, counts = [stats.norm(0, 1), stats.norm(3, 2)], [stats.poisson(3), stats.poisson(5)]
    assert between(normals, "w2") == pytest.approx(10**0.5, rel=1e-4)
    assert between([stats.norm(0), stats.norm(1)], "kl") == pytest.approx(0.5, rel=1e-3)
    assert between([stats.norm(0), stats.norm(1)], "ks") == pytest.approx(2 * stats.norm.cdf(0.5) - 1, rel=1e-4)
    assert between(counts, "w1") == pytest.approx(2)
    assert between(counts, "kl") == pytest.approx(np.log(5 / 3), rel=1e-5)
    assert between(counts, "hellinger") == pytest.approx(np.sqrt(1 - np.exp(-((5**0.5 - 3**0.5) ** 2) / 2)), rel=1e-5)


@pytest.mark.parametrize("metric", ON_BINS[:3])
def test_an_empty_bin_is_the_users_choice(metric):
    counts = np.array([[1, 1, 2], [0, 1, 1]])
    with pytest.raises(InvalidSeriesError, match="observation 1: bin 0 is empty.*smoothing"):
        between(counts, metric, form="histogram")
    smoothed = counts / counts.sum(axis=1, keepdims=True) + 0.01
    assert between(counts, metric, form="histogram", smoothing=0.01) == pytest.approx(
        between(smoothed, metric, form="histogram")
    )


def test_samples_in_given_bins(rng):
    samples, edges = rng.random((2, 200)), [0, 0.2, 0.7, 1]
    samples[0, :3] = 0, 0.2, 1
    counts = [np.histogram(sample, edges)[0] for sample in samples]
    assert between(samples, "kl", bins=edges) == pytest.approx(between(counts, "kl", form="histogram"))
    with pytest.raises(InvalidSeriesError, match="outside the edges"):
        between(samples, "kl", bins=[0, 0.5, 0.9])


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-8, 0), (1, 1e9)])
@pytest.mark.parametrize("order", [1, 2])
def test_clouds_against_an_optimal_assignment(scale, offset, order, rng):
    clouds = rng.integers(0, 50, (2, 15, 3))
    cost = cdist(*clouds) ** order
    expected = cost[optimize.linear_sum_assignment(cost)].mean() ** (1 / order)
    assert between(clouds * scale + offset, f"w{order}") / scale == pytest.approx(expected, rel=1e-9)


def test_a_histogram_on_a_plane_is_a_cloud():
    corners = [[0, 0], [3, 4]]
    assert between([[1, 1], [0, 5]], "w1", form="histogram", support=corners) == pytest.approx(2.5)


@pytest.mark.filterwarnings("ignore:numItermax")
def test_an_unfinished_transport_is_an_error(monkeypatch, rng):
    monkeypatch.setattr("objspace_distribution.clouds.MOST_ITERATIONS", 3)
    with pytest.raises(InvalidSeriesError, match="no optimal transport"):
        between(rng.normal(size=(2, 40, 2)), "w2")


@pytest.mark.parametrize("sizes", [(10, 10), (10, 17)])
def test_sliced_against_pot_on_one_set_of_directions(sizes, rng):
    clouds = [rng.normal(size=(size, 3)) for size in sizes]
    expected = ot.sliced_wasserstein_distance(*clouds, n_projections=20, seed=4)
    assert between(clouds, "sliced-w2", n_projections=20, seed=4) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([[1, 2], [2, -1]], {"form": "histogram"}, "observation 1: .*negative mass"),
        ([[1, 2], [0, 0]], {"form": "density"}, "observation 1: .*no mass"),
        ([[0, 1], [1, 0.5]], {"form": "cdf"}, "observation 1: it decreases"),
        ([[0, 1], [0, 0.5]], {"form": "cdf"}, "observation 1: .*does not reach 1"),
        ([[0, 1], [0, 100]], {"form": "cdf"}, r"observation 1: .*outside \[0, 1\]"),
        ([[0, 1], [3, 2]], {"form": "quantile"}, "observation 1: it decreases"),
        ([[0, 1], [1, 2]], {"form": "quantile", "support": [5, 95]}, "probability levels"),
        ([[0, 1], [1, 2]], {"form": "histogram", "support": [1, 2, 3]}, "support has 3 points"),
        ([[0, 1], [1, 2]], {"form": "histogram", "support": [1, 1]}, "none repeated"),
        ([[0, 1], [1, 2]], {"support": [1, 2]}, "support needs a form"),
        ([[0, 1], []], {}, "observation 1: it is empty"),
        ([[0, 1], [[0, 1], [1, 1]]], {}, "observation 1: .*coordinate"),
        ([stats.norm(), stats.t(2)], {}, "observation 1: .*too heavy for W2"),
        ([stats.norm(), stats.norm(0, -1)], {}, "observation 1: .*check its parameters"),
    ],
)
def test_bad_distributions(rows, options, message):
    with pytest.raises(ValueError, match=message):
        between(rows, "w2", **options)


def test_histograms_that_are_read_as_samples_warn(rng):
    bell = stats.norm.pdf(np.linspace(-3, 3, 20))
    for rows in (rng.dirichlet(np.ones(8), 10), rng.poisson(np.outer(rng.uniform(200, 400, 30), bell))):
        with pytest.warns(DataWarning, match="look like histograms"):
            between(rows, "w2")
        assert between(rows, "w2", form="samples") > 0
    for rows in (rng.gamma(2, size=(30, 20)), np.sort(rng.random((30, 20))), 1e6 + rng.random((30, 500))):
        assert between(rows, "w2") > 0


@pytest.mark.parametrize("shift", [0.1, 0.3, 2.7])
def test_a_shifted_discrete_law(shift):
    from scipy import stats

    laws = [stats.binom(9, 0.4), stats.binom(9, 0.4, loc=shift)]
    found = [objspace.distances(laws, f"distribution:{name}")[0, 1] for name in ("w1", "w2", "hellinger")]
    assert found == pytest.approx([shift, shift, 1])


def test_scipys_new_distributions():
    stats = pytest.importorskip("scipy.stats")
    if not hasattr(stats, "Binomial"):
        pytest.skip("this scipy has no new-style distributions")
    new, classic = [stats.Normal(mu=1, sigma=2), stats.Binomial(n=5, p=0.3)], [stats.norm(1, 2), stats.binom(5, 0.3)]
    for name in ("w2", "ks", "hellinger"):
        assert objspace.distances(new, f"distribution:{name}") == pytest.approx(
            objspace.distances(classic, f"distribution:{name}")
        )


@pytest.mark.parametrize("far", [1e4, 1e7, 1e12])
def test_a_shared_far_point_changes_no_transport(far, rng):
    near = rng.normal(size=(2, 30, 2))
    with_far = np.concatenate([near, np.full((2, 1, 2), far)], axis=1)
    expected = objspace.distances(near, "distribution:w2")[0, 1] * np.sqrt(30 / 31)
    assert objspace.distances(with_far, "distribution:w2")[0, 1] == pytest.approx(expected)


def test_sample_sizes_that_drift_are_warned_of_and_those_that_only_differ_are_not(rng):
    sizes = np.linspace(5, 80, 100).astype(int)
    with pytest.warns(objspace.DataWarning, match="sizes change with the time, between 5 and 80"):
        objspace.distances([rng.normal(size=size) for size in sizes], "distribution:w2")
    objspace.distances([rng.normal(size=size) for size in rng.permutation(sizes)], "distribution:w2")
