"""The paper's models and metrics, table by table, under the labels of its rejection rates."""

from functools import partial
from typing import NamedTuple

import numpy as np

import objspace
from objspace import simulate


class Table(NamedTuple):
    name: str
    models: dict
    spaces: dict
    n: int = 200


def vech(matrices):
    rows, columns = np.triu_indices(matrices.shape[-1])
    return matrices[..., rows, columns]


class Vech:
    """Euclidean distance between the upper triangles of matrices."""

    name = "vech"
    strong_negative_type = True

    def validate(self, series):
        return vech(objspace.kit.as_array(series))

    def distance(self, a, b):
        return float(np.linalg.norm(a - b))

    def embed(self, objects):
        return objects


NULL = r"BM|BB|IID.*|CAW p=\d rho=0|ATM\(0\)"  # the labels of the i.i.d. models
CURVES = {
    "BM": simulate.brownian_motion,
    "BB": simulate.brownian_bridge,
    **{f"FARCH({norm})": partial(simulate.farch, norm=norm) for norm in (0.5, 0.9)},
    **{f"FNMA-{noise.upper()}": partial(simulate.fnma, noise=noise) for noise in ("bm", "bb")},
    **{
        f"FAR-{kernel[0].upper()}-{noise.upper()}": partial(simulate.far, kernel=kernel, noise=noise)
        for kernel in ("gaussian", "wiener")
        for noise in ("bm", "bb")
    },
}
MATRICES = {
    f"CAW p={dim} rho={rho}": partial(simulate.caw, dim=dim, rho=rho) for dim in (2, 5, 8) for rho in (0, 0.5, 0.75)
}
DISTRIBUTIONS = {
    "ATM(0)": partial(simulate.atm, order=0),
    **{f"ATM(1) rho={rho}": partial(simulate.atm, order=1, rho=rho) for rho in (0.2, 0.5, 1)},
    **{f"ATM(4) rho={rho}": partial(simulate.atm, order=4, rho=rho) for rho in (0.5, 0.8, 1)},
}
NUMBERS = {"IID": simulate.iid, "NMA(2)": simulate.nma, "ARCH(2)": simulate.arch, "TAR(1)": simulate.tar}
PAIRS = {
    f"{name} rho={rho}": partial(model, correlation=rho)
    for name, model in {
        "IID": partial(simulate.iid, dim=2),
        "NMA(2)": partial(simulate.nma, dim=2),
        "ARCH(2)": simulate.bivariate_arch,
        "MAR": simulate.mar,
    }.items()
    for rho in (0, 0.4, 0.7)
}
VECTORS = {f"VAR(1) p={dim}": partial(simulate.var, dim=dim) for dim in (2, 5, 10, 20, 30)}


def tables():
    space, euclidean = objspace.get_space, {"euclidean": "vector:euclidean"}
    # The paper's 20 Fourier functions are 21 here, since sines and cosines come in pairs.
    curves = {
        "l2 fourier": space("functional:l2", basis="fourier", n_basis=21),
        "l2 bspline": space("functional:l2", basis="bspline", n_basis=20),
    }
    matrices = {name: f"spd:{name}" for name in ("frobenius", "log-euclidean", "cholesky", "affine-invariant")}
    laws = {name: space(f"distribution:{name}", form="quantile") for name in ("w1", "w2", "ks")} | {
        name: space(f"distribution:{name}", form="quantile", bins=100)
        for name in ("kl", "itakura-saito", "log-spectral")
    }
    return [
        Table("functional", CURVES, curves),
        Table("covariance", MATRICES, matrices | {"vech": Vech()}),
        Table("distribution", DISTRIBUTIONS, laws),
        Table("univariate", NUMBERS, euclidean),
        Table("bivariate", PAIRS, euclidean),
        Table("multivariate", VECTORS, euclidean, 100),
        Table("multivariate", VECTORS, euclidean, 250),
    ]
