"""scipy's metrics by their own names, on dense and on sparse rows."""

import numpy as np
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import objspace
from objspace import InvalidSeriesError

OF_NUMBERS = [
    *("euclidean", "cityblock", "sqeuclidean", "seuclidean", "mahalanobis", "minkowski", "chebyshev"),
    *("cosine", "correlation", "canberra", "hamming", "braycurtis", "jensenshannon"),
]
OF_SETS = ["jaccard", "dice", "sokalsneath", "rogerstanimoto", "yule"]


@pytest.fixture
def counts(rng):
    """Mostly zeros, with no empty or constant row."""
    values = rng.poisson(0.5, (25, 9)).astype(float)
    values[np.arange(25), rng.integers(0, 4, 25)] += 1
    values[np.arange(25), rng.integers(4, 9, 25)] = 0
    return values


@pytest.mark.parametrize("metric", OF_NUMBERS + OF_SETS)
def test_distances_are_scipys(metric, counts):
    expected = squareform(pdist(counts > 0 if metric in OF_SETS else counts, metric))
    assert objspace.distances(counts, f"vector:{metric}") == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("metric", [each for each in OF_NUMBERS + OF_SETS if each != "mahalanobis"])
def test_sparse_rows_have_the_distances_of_dense_ones(metric, counts):
    if metric not in ("braycurtis", "jensenshannon"):
        counts[:, ::2] *= -1
    space = objspace.get_space(f"vector:{metric}", **({"p": 1.5} if metric == "minkowski" else {}))
    expected = objspace.distances(counts, space)
    assert objspace.distances(scipy.sparse.csc_array(counts), space) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(("p", "kind"), [(1, "negative"), (1.5, "strong"), (2, "strong"), (4, "no")])
def test_minkowskis_type_follows_its_order(p, kind, counts):
    space = objspace.get_space("vector:minkowski", p=p)
    assert objspace.distances(counts, space) == pytest.approx(squareform(pdist(counts, "minkowski", p=p)))
    corners = np.random.default_rng(0).integers(-1, 2, (200, 4))
    assert space.negative_type == kind
    assert (objspace.find_negative_type_violation(corners, space) is None) == (kind != "no")


@pytest.mark.parametrize("metric", ["jaccard", "sokalsneath", "rogerstanimoto"])
def test_the_strong_metrics_of_sets_have_no_blind_spot_among_all_subsets(metric):
    subsets = (np.arange(64)[:, None] >> np.arange(6)) & 1
    centring = np.eye(64) - 1 / 64
    values = np.linalg.eigvalsh(centring @ objspace.distances(subsets, f"vector:{metric}") @ centring)
    assert values[-2] < -1e-4


def test_sets_and_counts_of_words_are_sparse_rows():
    baskets = [{"milk", "tea"}, {"tea"}, set(), {"jam", "milk"}]
    assert objspace.distances(baskets, "vector:jaccard")[0] == pytest.approx([0, 1 / 2, 1, 2 / 3])
    assert objspace.distances([{"a": 3}, {"b": 4}, {"a": 3, "b": 4}])[0] == pytest.approx([0, 5, 4])


def test_rows_too_wide_to_be_dense_go_through_every_analysis(rng):
    n, width = 80, 2**40
    topics = np.repeat(rng.integers(0, 2, n // 5), 5)
    columns = np.column_stack([topics, rng.integers(2, width, (n, 2))]).ravel()
    rows = scipy.sparse.csr_array((np.ones(3 * n), (np.repeat(np.arange(n), 3), columns)), (n, width))
    fixed = {"n_resamples": 39, "rng": 0}
    assert objspace.test(rows, model=objspace.Model(trend=1), **fixed).pvalue <= 0.05
    assert objspace.test(rows, landmarks=16, **fixed).pvalue <= 0.05
    assert set(objspace.locate(rows, **fixed).features) == {0, 1}
    assert objspace.effective_size(rows, rng=0).tau > 1.3
    assert objspace.plot.objects(rows).has_data()


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(
    ("metric", "row", "cause"),
    [
        ("cosine", [0, 0, 0], "no direction"),
        ("correlation", [2, 2, 2], "no correlation"),
        ("braycurtis", [1, -1, 3], "negative value"),
        ("jensenshannon", [0, 0, 0], "no total"),
        ("euclidean", [0, np.nan, 1], "missing value"),
    ],
)
def test_a_bad_row_is_named(metric, row, cause, sparse):
    rows = np.array([[1, 0, 2], [0, 3, 1], row, [4, 1, 0]])
    with pytest.raises(InvalidSeriesError, match=f"observation 2: .*{cause}"):
        objspace.distances(scipy.sparse.csr_array(rows) if sparse else rows, f"vector:{metric}")


def test_mahalanobis_ignores_a_column_that_follows_from_others_and_needs_enough_rows(counts):
    more = np.column_stack([counts, counts.sum(axis=1), np.ones(25)])
    assert objspace.distances(more, "vector:mahalanobis") == pytest.approx(squareform(pdist(counts, "mahalanobis")))
    with pytest.raises(InvalidSeriesError, match="too few for the Mahalanobis distance"):
        objspace.distances(counts[:6], "vector:mahalanobis")
