"""Leading components: of rows or of a matrix of their products, from the largest on."""

import numpy as np
import scipy

from objspace._utils.types import Floats


def leading_components(products: Floats, *, overwrite: bool = False) -> tuple[Floats, Floats]:
    """The eigenvalues of a symmetric matrix, and its eigenvectors, one a column."""
    if overwrite:
        values, vectors = scipy.linalg.eigh(products, overwrite_a=True, driver="evd")
    else:
        values, vectors = np.linalg.eigh(products)
    return values[::-1], vectors[:, ::-1]


def principal_components(rows: Floats) -> tuple[Floats, Floats, Floats]:
    """Of centred rows: orthonormal scores, their sizes, and the axes, one a row. It is exact for small ones too."""
    scores, sizes, axes = np.linalg.svd(rows, full_matrices=False)
    return scores, sizes, axes


def double_centred(distances: Floats) -> Floats:
    """The products of centred points whose squared distances are twice these."""
    means = distances.mean(axis=1)
    return np.asarray(means[:, None] + means - means.mean() - distances)
