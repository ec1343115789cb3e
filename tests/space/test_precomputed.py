"""Matrices that users bring: Gram matrices, rounded ones, and graphs of near pairs."""

import numpy as np
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import objspace
from objspace import InvalidSeriesError

KERNEL = objspace.get_space("precomputed", form="kernel")


@pytest.fixture
def rows(rng):
    return rng.normal(size=(40, 3))


def test_a_gram_matrix_has_the_distances_of_its_rows(rows):
    assert objspace.distances(rows @ rows.T, KERNEL) == pytest.approx(squareform(pdist(rows)), abs=1e-7)
    assert objspace.test(rows @ rows.T, KERNEL, rng=0).pvalue == objspace.test(rows, rng=0).pvalue


def test_each_form_names_the_other(rows):
    with pytest.raises(InvalidSeriesError, match="give the option form='kernel'"):
        objspace.distances(rows @ rows.T, "precomputed")
    with pytest.raises(InvalidSeriesError, match="leave out form='kernel'"):
        objspace.distances(squareform(pdist(rows)), KERNEL)


def test_similarities_that_are_no_kernel_have_no_known_type(rows):
    with pytest.warns(objspace.NegativeTypeWarning):
        assert objspace.test(-(squareform(pdist(rows)) ** 4), KERNEL).negative_type == "unknown"


@pytest.mark.parametrize("function", [lambda cosines: 1 - cosines, np.arccos])
def test_single_precision_passes_and_a_true_asymmetry_does_not(function, rng):
    rows = rng.normal(size=(40, 200)) + 2
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    single = rows.astype(np.float32)
    matrix = function((single @ single.T).clip(max=1 + 2e-7 * (function is not np.arccos)))
    expected = function((rows @ rows.T).clip(max=1))
    assert matrix.diagonal().any()
    assert objspace.distances(matrix, "precomputed") == pytest.approx(expected, abs=1e-5)
    matrix[3, 9] *= 1.02
    with pytest.raises(InvalidSeriesError, match="observation 3: .*not symmetric"):
        objspace.distances(matrix, "precomputed")


def test_absent_pairs_are_no_zeros(rows):
    full = squareform(pdist(rows))
    near = full * (full < np.quantile(full, 0.15))
    assert objspace.distances(scipy.sparse.csr_array(full), "precomputed") == pytest.approx(full)
    with pytest.raises(InvalidSeriesError, match="absent from the sparse matrix"):
        objspace.distances(scipy.sparse.csr_array(near), "precomputed")
    with pytest.warns(UserWarning, match="a pair that was not measured"):
        objspace.distances(near, "precomputed")
