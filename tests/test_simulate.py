"""Each model against its equation or its known moments."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from objspace import simulate
from objspace.simulate import distributions
from objspace.simulate.recursion import BURN_IN

GRID = np.linspace(0, 1, 200)
GAUSSIAN = np.exp((GRID[:, None] ** 2 + GRID**2) / 2)


def innovations(model=simulate.iid, **options):
    """Those that a model of 30 values draws from seed 0, from its second value on."""
    return model(30 + BURN_IN, 0, **options)[BURN_IN + 1 :]


@pytest.mark.parametrize("name", simulate.__all__)
def test_seeded_and_of_the_asked_length(name):
    model = getattr(simulate, name)
    assert len(model(7, 1)) == 7
    assert np.array_equal(model(7, 1), model(7, rng=np.random.default_rng(1)))
    assert not np.array_equal(model(7, 1), model(7, 2))


def test_vector_recursions():
    y, e = simulate.tar(30, 0), innovations()
    assert y[1:] == pytest.approx(np.where(y < 0, -1.5 * y, 0.5 * y)[:-1] + e)
    y = simulate.arch(30, 0)
    assert y[2:] == pytest.approx(e[1:] * np.sqrt(0.5 + 0.8 * y[1:-1] ** 2 + 0.1 * y[:-2] ** 2))
    y, e = simulate.mar(30, 0, correlation=0.4), innovations(dim=2, correlation=0.4)
    assert y[1:] == pytest.approx(y[:-1] @ [[0.04, 0.11], [-0.1, 0.5]] + e)
    y = simulate.bivariate_arch(30, 0, correlation=0.4)[1:]
    h = (y / e) ** 2
    assert h[1:] == pytest.approx(
        [0.003, 0.005] + y[:-1] ** 2 @ [[0.2, 0.1], [0.1, 0.3]] + h[:-1] @ [[0.4, 0.05], [0.05, 0.5]]
    )
    y = simulate.var(30, 0, dim=5)
    assert y[1:] == pytest.approx(0.2 * y[:-1] + innovations(dim=5))


def test_moments():
    assert np.corrcoef(simulate.iid(20_000, 0, dim=2, correlation=0.7).T)[0, 1] == pytest.approx(0.7, abs=0.02)
    assert np.abs(simulate.nma(100_000, 0)).mean() == pytest.approx((2 / np.pi) ** 1.5, rel=0.03)
    grid = np.linspace(0, 1, 5)
    motion = np.minimum.outer(grid, grid)
    assert np.cov(simulate.brownian_motion(20_000, 0, points=5).T) == pytest.approx(motion, abs=0.03)
    assert np.cov(simulate.brownian_bridge(20_000, 0, points=5).T) == pytest.approx(
        motion - np.outer(grid, grid), abs=0.01
    )
    assert simulate.fnma(50_000, 0, points=5).var(axis=0) == pytest.approx(grid**2, rel=0.06)
    assert simulate.caw(8000, 0, rho=0.75).mean(axis=0) == pytest.approx(np.eye(2) / (1 - 0.75**2 * 0.74), abs=0.05)


@pytest.mark.parametrize(
    ("name", "kernel"), [("gaussian", 0.2051 * GAUSSIAN), ("wiener", 0.7346 * np.minimum.outer(GRID, GRID))]
)
def test_far_with_the_papers_constants(name, kernel):
    y, e = (simulate.far(30, 0, kernel=name, noise="bb", points=200), innovations(simulate.brownian_bridge, points=200))
    assert y[1:] == pytest.approx(np.trapezoid(kernel * y[:-1, None], GRID) + e, abs=2e-4)


@pytest.mark.parametrize(("norm", "rho"), [(0.5, 0.3418), (0.9, 0.6153)])
def test_farch_with_the_papers_constants(norm, rho):
    y, e = simulate.farch(30, 0, norm=norm, points=200), innovations(simulate.brownian_motion, points=200)
    assert y[1:] == pytest.approx(e * np.sqrt(GRID + np.trapezoid(rho * GAUSSIAN * y[:-1, None] ** 2, GRID)), rel=2e-4)


def test_the_transport_innovation_by_root_finding():
    g, xi = (
        CubicSpline([0, 0.33, 0.66, 1], [0, 0.2, 0.8, 1], bc_type="natural"),
        np.random.default_rng(0).uniform(-1, 1),
    )
    u = brentq(lambda x: ((1 - xi) * g(x) + (1 + xi) * x) / 2 - 0.3, 0, 1)
    assert distributions.distortions(1, 0, 101)[0, 30] == pytest.approx(((1 + xi) * g(u) + (1 - xi) * u) / 2, abs=1e-5)


def test_transport_maps_compose_oldest_first():
    x = np.linspace(0, 1, 2001)
    maps = distributions.transport_autoregression(np.array([x**2, x, x**3]), [0.5, -0.25])
    oldest = x - 0.25 * (x - np.sqrt(x))  # the first map is x^2, and the second lies halfway to it
    assert maps[2] == pytest.approx((oldest + 0.25 * (oldest**2 - oldest)) ** 3, abs=1e-5)


def lagged_correlations(values, lag=1):
    """Of each column now (by row) with each column earlier."""
    values = values.reshape(len(values), -1)
    return np.corrcoef(values[lag:].T, values[:-lag].T)[: values.shape[1], values.shape[1] :]


@pytest.mark.parametrize(
    ("model", "options", "expected"),
    [
        (simulate.sparse_ar, {"rho": 0.6, "count": 2, "lag": 3}, np.diag([0.6, 0.6, 0])),
        (simulate.sparse_ar, {"rho": 0.6, "factor": 1}, np.diag([0.3, 0, 0])),
        (simulate.lead_lag, {"rho": -0.5, "lag": 2}, [[0, 0, 0], [-0.5, 0, 0], [0, 0, 0]]),
        (simulate.sparse_garch, {"alpha": 0.2, "beta": 0.5}, np.zeros((3, 3))),
    ],
)
def test_only_the_first_features_are_dependent(model, options, expected):
    values = model(20_000, 0, dim=3, **options)
    assert lagged_correlations(values, options.get("lag", 1)) == pytest.approx(np.array(expected), abs=0.03)
    assert values.var(axis=0) == pytest.approx(1 + options.get("factor", 0), rel=0.06)


def test_the_squares_of_a_garch_have_their_known_correlation():
    squares, (a, b) = simulate.sparse_garch(50_000, 0, dim=2, alpha=0.2, beta=0.5) ** 2, (0.2, 0.5)
    known = a * (1 - a * b - b**2) / (1 - 2 * a * b - b**2)
    assert lagged_correlations(squares).diagonal() == pytest.approx([known, 0], abs=0.03)


def test_one_direction_has_the_memory():
    values = simulate.direction_ar(20_000, 0, dim=4, rho=0.6, scale=0.5)
    variances, directions = np.linalg.eigh(np.cov(values.T))
    assert variances == pytest.approx([0.25, 1, 1, 1], rel=0.06)
    assert lagged_correlations(values @ directions) == pytest.approx(np.diag([0.6, 0, 0, 0]), abs=0.03)
    assert np.abs(directions[:, 0]).max() < 0.99


def test_repeats_and_an_episode_are_where_they_are_said_to_be():
    assert (np.abs(np.diff(simulate.repeats(500, 0, count=4, noise=1e-6), axis=0)).max(axis=1) < 1e-4).sum() == 4
    values = simulate.episode(30, 0, dim=5000, rho=0.8, length=10, start=5)
    steps = np.arange(29)
    assert (values[1:] * values[:-1]).mean(axis=1) == pytest.approx(0.8 * ((steps >= 5) & (steps < 14)), abs=0.07)


def test_one_part_of_each_object_is_dependent():
    def dependent(values):
        return np.flatnonzero(lagged_correlations(values).diagonal() > 0.07).tolist()

    assert dependent(simulate.bump_ar(5000, 0, points=11, at=0.3, width=0.05)) == [3]
    values, vectors = np.linalg.eigh(simulate.entry_ar(5000, 0, dim=3))
    assert dependent(vectors * np.log(values)[:, None] @ vectors.mT) == [1, 3]
    assert dependent(simulate.edge_ar(5000, 0, nodes=4, count=2)[:, *np.triu_indices(4, 1)]) == [0, 1]
    low, lower_quartile, median, upper_quartile, high = np.quantile(
        simulate.tail_ar(5000, 0), [0.02, 0.25, 0.5, 0.75, 0.98], axis=1
    )
    assert dependent(((np.array([low, high]) - median) / (upper_quartile - lower_quartile)).T) == [0]


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (simulate.sparse_ar, {"rho": 1}, "rho must be"),
        (simulate.sparse_ar, {"dim": 2, "count": 3}, "dim must be a whole number of at least 3"),
        (simulate.sparse_garch, {"beta": 0.3}, "sum below 1"),
        (simulate.lead_lag, {"rho": 2}, "rho must be"),
        (simulate.repeats, {"count": 30}, "n must be a whole number of at least 31"),
        (simulate.episode, {"length": 10, "start": 25}, "does not fit"),
        (simulate.bump_ar, {"at": 3}, "no point of the grid"),
        (simulate.edge_ar, {"count": 10}, "nodes must be"),
    ],
)
def test_impossible_settings_are_refused(model, options, message):
    with pytest.raises(ValueError, match=message):
        model(30, 0, **options)
