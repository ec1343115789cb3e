"""Directions, compositions, points of manifolds and networks come back as such."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from scipy.spatial.transform import Rotation, Slerp

from objspace import get_space, kit
from objspace.space.measuring.inverse_map import NoInverseMapError
from objspace.testing import check_space
from tests.inverse_map import beyond, combined, mean, round_trip

SPHERES = ["sphere:chordal", "sphere:geodesic"]
NETWORK = "network:laplacian"


@pytest.mark.parametrize("name", SPHERES)
def test_angles_come_back_in_their_unit_and_their_range(name, rng):
    degrees = np.append(0, rng.integers(0, 360, 20))
    assert round_trip(degrees, get_space(name, unit="degrees")) == pytest.approx(degrees, abs=1e-6)
    radians = rng.uniform(-3, 3, (20, 1))
    assert round_trip(radians, name) == pytest.approx(radians)
    assert mean([340, 10], get_space(name, unit="degrees")) == pytest.approx(355)


def test_the_chordal_mean_is_scipys(rng):
    angles, vectors = rng.vonmises(4, 2, 20) % (2 * np.pi), rng.normal(1, size=(20, 3))
    assert mean(angles, "sphere:chordal") == pytest.approx(stats.circmean(angles))
    expected = stats.directional_stats(vectors).mean_direction
    assert mean(vectors, get_space("sphere:chordal", normalize=True)) == pytest.approx(expected)
    assert np.linalg.norm(mean([[0, 1], [0, -1]], "sphere:chordal")) == 1


def test_a_geodesic_goes_on_along_its_great_circle():
    def at(t):
        return [np.cos(t), 0.6 * np.sin(t), 0.8 * np.sin(t)]

    assert combined([at(0), at(1)], "sphere:geodesic", [-1, 2])[0] == pytest.approx(at(2), abs=1e-6)


def test_a_direction_opposite_to_the_mean_needs_the_chord():
    axes = np.vstack([np.eye(3), -np.eye(3)])
    with pytest.raises(NoInverseMapError, match="There is one in sphere:chordal"):
        round_trip(axes, "sphere:geodesic")
    assert round_trip(axes, "sphere:chordal") == pytest.approx(axes)
    assert check_space("sphere:geodesic", axes) is None


def test_the_mean_composition_is_the_closed_geometric_mean(rng):
    parts = rng.gamma(2, size=(12, 4))
    centre, percent = stats.gmean(parts), 100 * parts / parts.sum(axis=1, keepdims=True)
    assert mean(parts, "composition:aitchison") == pytest.approx(centre / centre.sum())
    assert mean(percent, "composition:aitchison") == pytest.approx(100 * centre / centre.sum())
    assert beyond(parts, "composition:aitchison", 1e4).min() > 0


def test_a_part_that_was_smoothed_comes_back_as_zero():
    parts, space = np.array([[0, 3, 7], [5, 5, 0], [2, 2, 6]]), get_space("composition:aitchison", smoothing=0.01)
    assert round_trip(parts, space) == pytest.approx(parts, abs=1e-9)
    assert beyond(parts, space).min() == 0


def manifold(module, name, *arguments):
    found = getattr(kit.require(f"geomstats.geometry.{module}", "geomstats"), name)(*arguments)
    return get_space("manifold:geodesic", manifold=found)


def test_rotations_follow_scipys_slerp():
    ends = Rotation.from_rotvec([[0.3, -0.5, 0.2], [-0.4, 0.1, 0.9]])
    found = combined(ends.as_matrix(), manifold("special_orthogonal", "SpecialOrthogonal", 3), [0.7, 0.3])
    assert found[0] == pytest.approx(Slerp([0, 1], ends)(0.3).as_matrix(), abs=1e-6)


def test_points_of_manifolds_come_back_and_stay_on_them(rng):
    plane, signals = rng.normal(size=(8, 2)) / 2, rng.normal(size=(8, 2, 9))
    lines = np.c_[np.ones(8), plane / 2] / np.hypot(1, np.linalg.norm(plane / 2, axis=1))[:, None]
    for space, points in (
        (manifold("hyperboloid", "Hyperboloid", 2), np.c_[np.sqrt(1 + (plane**2).sum(axis=1)), plane]),
        (manifold("poincare_ball", "PoincareBall", 2), np.tanh(plane) / 2),
        (manifold("spd_matrices", "SPDMatrices", 2), signals @ signals.mT),
        (manifold("grassmannian", "Grassmannian", 3, 1), lines[:, :, None] * lines[:, None]),
    ):
        assert round_trip(points, space) == pytest.approx(points, abs=1e-6)
        assert len(space.validate(beyond(points, space, 3))) == 8


def test_a_point_past_the_edge_of_a_manifold_is_projected():
    space = manifold("spd_matrices", "SPDMatrices", 2)
    space.base.manifold.equip_with_metric(kit.require("geomstats.geometry.spd_matrices", "").SPDEuclideanMetric)
    space = get_space("manifold:geodesic", manifold=space.base.manifold, atol=1e-13)
    (found,) = combined([np.diag([4.0, 1.0]), np.diag([4.0, 9.0])], space, [3, -2])
    assert found == pytest.approx(np.diag([4, 0]), abs=1e-6)


def adjacencies(rng, directed=False):
    weights = rng.poisson(0.6, (8, 5, 5)) * (1 - np.eye(5, dtype=int))
    return weights if directed else weights + weights.mT


@pytest.mark.parametrize("directed", [False, True])
def test_weights_are_averaged_and_never_negative(directed, rng):
    weights = adjacencies(rng, directed)
    far, centre = beyond(weights, NETWORK), weights.mean(axis=0)
    assert far == pytest.approx((centre + 4 * (weights - centre)).clip(0))
    assert np.array_equal(far, far.mT) != directed
    assert not mean(np.zeros((3, 4, 4)), NETWORK).any()


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix])
def test_sparse_matrices_gain_no_edges_from_rounding(kind, rng):
    given = [kind(weights) for weights in adjacencies(rng)]
    for new, old in zip(round_trip(given, NETWORK), given, strict=True):
        assert (type(new), new.nnz, new.toarray()) == (kind, old.nnz, pytest.approx(old.toarray()))
    assert check_space(NETWORK, given) is None


def test_labelled_matrices_come_back_with_every_node():
    first = pd.DataFrame([[0, 2], [2, 0]], ["b", "a"], ["b", "a"])
    second = pd.DataFrame([[4, 0], [0, 4]], ["a", "c"], ["c", "a"])
    expected = pd.DataFrame([[0.0, 1, 0], [1, 0, 2], [0, 2, 0]], list("bac"), list("bac"), float)
    pd.testing.assert_frame_equal(mean([first, second], NETWORK), expected)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_graphs_keep_their_kind_their_nodes_and_their_weights(kind):
    graphs = [kind(), kind([("b", "a", {"mails": 2})]), kind([("c", "a", {"mails": 6}), ("b", "a", {"mails": 1})])]
    graphs[2].nodes["c"]["team"] = "sales"
    space, dated = get_space(NETWORK, weight="mails"), pd.Series(graphs, pd.date_range("2020", periods=3)[::-1])
    for new, old in zip(round_trip(dated, space), graphs, strict=True):
        assert (type(new), dict(new.nodes(data="team"))) == (kind, {"a": None, "b": None, "c": "sales"})
        weights = [{frozenset(ends): w for *ends, w in graph.edges(data="mails")} for graph in (new, old)]
        assert weights[0] == pytest.approx(weights[1])
    assert mean(graphs, space).size("mails") == pytest.approx(3)
    assert check_space(space, graphs) is None


def test_without_weights_the_usual_edges_remain():
    graphs = [nx.Graph([(0, 1), (1, 2)]), nx.Graph([(0, 1)]), nx.Graph([(0, 1), (0, 2)])]
    assert list(mean(graphs, get_space(NETWORK, weight=None)).edges(data=True)) == [(0, 1, {})]
