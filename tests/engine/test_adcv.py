import numpy as np
import pytest

import objspace
from objspace.engine.centred.whole import centre
from objspace.engine.kernels import lagged
from objspace.engine.statistics import STATISTICS
from objspace.engine.xi import Xi
from tests import definition
from tests.processes import python


def assert_close(found, expected, tolerance):
    assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()


@pytest.mark.parametrize("n", [*range(5, 20), 31, 32, 33, 64, 65, 100, 128, 129, 137, 257])
def test_every_lag_equals_the_definition(n, rng):
    distances = objspace.distances(rng.normal(size=(n, 2)))
    result = objspace.test(distances, "precomputed", n_resamples=1)
    assert_close(result.adcv, definition.adcv(distances), 1e-11)
    assert result.variance == pytest.approx((definition.u_centre(distances) ** 2).sum() / (n * (n - 3)))


def test_any_max_lag_gives_the_same_first_lags(rng):
    centred = centre(objspace.distances(rng.normal(size=(300, 2))))
    every = Xi(296, centred).observed()[0]
    for max_lag in range(1, 297):
        assert_close(Xi(max_lag, centred).observed()[0], every[:max_lag], 1e-11)


def test_a_matrix_in_fortran_order_is_centred_too(rng):
    distances = objspace.distances(rng.normal(size=(21, 2)))
    centred = centre(np.asfortranarray(distances))
    assert_close(centred.matrix * centred.scale, definition.u_centre(distances), 1e-14)


def test_panels_that_come_in_several_rounds(monkeypatch, rng):
    monkeypatch.setattr(lagged, "PANELS_AT_ONCE", 3)
    distances, order = objspace.distances(rng.normal(size=(150, 2))), rng.permutation(150)
    centred = centre(distances.copy())
    found = centred.in_data_units(centred.xi(146, np.array([order, order])))
    assert_close(found, definition.xi(distances[np.ix_(order, order)]), 1e-11)


def test_the_kernels_for_narrow_registers_equal_the_definition(tmp_path):
    code = """
import numpy as np, objspace
from objspace.engine.kernels.signs import SignedForms
from objspace.runtime.simd.processor import LANES
from tests import definition
for n in (5, 12, 65, 137, 290):
    distances = objspace.distances(np.random.default_rng(n).normal(size=(n, 2)))
    found = objspace.test(distances, "precomputed", n_resamples=1).adcv
    np.testing.assert_allclose(found, definition.adcv(distances), rtol=0, atol=1e-12)
is_plus, rows = np.random.default_rng(0).integers(2, size=(61, 3), dtype=np.uint8), distances[:61, :61]
(forms := SignedForms(is_plus)).add(0, rows)
np.testing.assert_allclose(forms.totals(), np.diag((2.0 * is_plus.T - 1) @ rows @ (2.0 * is_plus - 1)))
print(LANES)
"""
    assert python(code, NUMBA_CPU_NAME="generic", NUMBA_CACHE_DIR=tmp_path).stdout == "4\n"


@pytest.mark.parametrize("kind", ["cauchy", "two outliers", "high dimension"])
def test_accuracy_against_extended_precision(kind, rng):
    series = {
        "cauchy": rng.standard_cauchy((250, 2)),
        "two outliers": rng.normal(size=250) + 1e7 * np.isin(np.arange(250), [90, 160]),
        "high dimension": rng.normal(size=(250, 3000)),
    }[kind]
    expected = definition.adcv(objspace.distances(series).astype(np.longdouble))
    assert_close(objspace.test(series, n_resamples=1).adcv, expected, 1e-8)


def test_one_huge_outlier_does_not_drown_the_rest(rng):
    walk = rng.normal(size=60).cumsum()
    near, far = (objspace.test(np.append(walk, outlier), rng=0) for outlier in (1e3, 1e11))
    assert far.statistic == pytest.approx(near.statistic, rel=1e-3)
    assert far.pvalue == near.pvalue


def test_against_dcor_and_a_negative_estimate_stays_negative(rng):
    import dcor

    x = rng.normal(size=(40, 3))
    found = objspace.test(x, max_lag=10, n_resamples=1).adcv
    assert found == pytest.approx([dcor.u_distance_covariance_sqr(x[k:], x[:-k]) for k in range(1, 11)])
    assert found.min() < 0


@pytest.mark.parametrize("lags", [1, 2, 7, 60])
def test_statistics_equal_the_integral_and_the_supremum(lags, rng):
    # Rows that grow with the lag, or are one fast sine, are the hardest for a grid.
    xi = np.vstack([rng.normal(size=(8, lags)), rng.normal(size=(8, lags)) * np.arange(1, lags + 1) ** 2, np.eye(lags)])
    assert STATISTICS["cvm"]().of(xi) == pytest.approx([definition.cvm(row) for row in xi], rel=1e-10)
    assert STATISTICS["ks"]().of(xi) == pytest.approx([definition.ks(row) for row in xi], rel=6e-4)
