"""Curves come back on their grid, or as the scikit-fda data that they were."""

import numpy as np
import pandas as pd
import pytest

from objspace import get_space
from objspace.space.measuring.inverse_map import NoInverseMapError
from objspace.testing import check_space
from tests.inverse_map import beyond, round_trip

pytestmark = pytest.mark.parametrize("name", ["functional:l2", "functional:l1"])
GRID = np.array([2, 2.1, 2.5, 3, 3.2, 4, 4.5, 5, 6.5, 7])
NAMES = tuple("abcdef")


def halfway(values):
    return pytest.approx((values + values.mean(axis=0)) / 2)


@pytest.mark.parametrize("shape", [(6, 10), (6, 10, 1), (6, 10, 2)])
def test_values_on_an_uneven_grid(name, shape, rng):
    curves = rng.normal(size=shape) + 100
    assert beyond(curves, get_space(name, grid=GRID), 0.5) == halfway(curves)


@pytest.mark.parametrize(("basis", "kind"), [("fourier", "FourierBasis"), ("bspline", "BSplineBasis")])
def test_a_basis_gives_scikit_fdas_smoothed_curves(name, basis, kind, rng, skfda):
    curves, space = rng.normal(size=(6, 10)) + 100, get_space(name, grid=GRID, basis=basis, n_basis=5)
    smoothed = skfda.FDataGrid(curves, GRID).to_basis(getattr(skfda.representation.basis, kind)((2, 7), 5))
    assert round_trip(curves, space) == pytest.approx(smoothed(GRID)[..., 0])
    assert check_space(space, curves) is None


@pytest.mark.parametrize(("shape", "axes"), [((6, 10, 2), GRID), ((6, 10, 3), [GRID, [0, 1, 3]])])
def test_an_fdatagrid_keeps_its_grid_and_its_names(name, shape, axes, rng, skfda):
    given = skfda.FDataGrid(rng.normal(size=shape), axes, sample_names=NAMES, dataset_name="load")
    back = beyond(given, name, 0.5)
    assert back.data_matrix == halfway(given.data_matrix)
    assert back.copy(data_matrix=given.data_matrix).equals(given)
    assert (back.sample_names, back.dataset_name) == (NAMES, "load")
    assert check_space(name, given) is None


def test_an_fdatabasis_keeps_its_basis(name, rng, skfda):
    bases = skfda.representation.basis
    pair = bases.VectorValuedBasis([bases.FourierBasis((2, 7), 3), bases.BSplineBasis((2, 7), 4)])
    for basis in (bases.BSplineBasis((2, 7), 6), bases.MonomialBasis(domain_range=(0, 100), n_basis=4), pair):
        sizes = np.abs(basis(np.linspace(*basis.domain_range[0], 9))).max(axis=(1, 2))
        given = skfda.FDataBasis(basis, rng.normal(size=(6, basis.n_basis)) / sizes, sample_names=NAMES)
        back = beyond(given, name, 0.5)
        assert (back.basis, back.sample_names, back.coefficients) == (basis, NAMES, halfway(given.coefficients))


def test_a_list_or_a_series_of_curves_stays_one(name, rng, skfda):
    given = skfda.FDataGrid(rng.normal(size=(6, 10)), GRID)
    for curves in (list(given), pd.Series(given, pd.date_range("2020", periods=6)[::-1])):
        back = round_trip(curves, name)
        assert type(back) is type(curves)
        assert np.concatenate([curve.data_matrix for curve in back]) == pytest.approx(given.data_matrix)


def test_irregular_curves_come_back_on_all_their_points_together(name, rng, skfda):
    grids = [np.sort(rng.uniform(2, 7, size)) for size in (8, 9, 12, 10)]
    cubics = [np.polynomial.Polynomial(coefficients) for coefficients in rng.normal(size=(4, 4))]
    values = [cubic(grid) for cubic, grid in zip(cubics, grids, strict=True)]
    with pytest.raises(NoInverseMapError, match="its own grid.*list of scikit-fda's FDataGrid"):
        round_trip(values, get_space(name, grid=grids, basis="bspline", n_basis=4))
    space, points = get_space(name, basis="bspline", n_basis=4), np.sort(np.concatenate(grids))
    expected = pytest.approx(np.concatenate([cubic(points) for cubic in cubics]), abs=1e-6)
    listed = list(map(skfda.FDataGrid, values, grids))
    assert np.ravel([curve.data_matrix for curve in round_trip(listed, space)]) == expected
    given = skfda.FDataIrregular([0, 8, 17, 29], np.concatenate(grids), np.concatenate(values), sample_names=NAMES[:4])
    back = round_trip(given, space)
    assert (type(back), tuple(back.sample_names), back.values.ravel()) == (type(given), NAMES[:4], expected)
    assert [check_space(space, curves) for curves in (listed, given)] == [None, None]
