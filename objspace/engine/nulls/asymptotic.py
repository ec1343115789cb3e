"""The paper's limit law for xi, simulated: no work that grows with both n^2 and the number of draws.

The xi_k are independent copies of sum_ij mu_i mu_j (G_ij^2 - 1), with G standard normal and mu the
eigenvalues of -U / n. The leading eigenvalues are kept and a Gaussian takes the rest of the variance,
2 V_n(0)^2.
"""

import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.parallel import Workers, serial_blas
from objspace._utils.types import Floats
from objspace.engine.centring import Centred
from objspace.engine.nulls.base import USE_PERMUTATION, Null, short_series_caveats
from objspace.engine.xi import Xi

EIGENVALUES = 12
SKEWED_LAGS = 32  # later lags are drawn as Gaussians: together they hold 2% of CvM's weight
DRAWS_AT_ONCE = 64
ROWS_AT_ONCE = 512
FEWEST_EFFECTIVE_PAIRS = 5.0


class LimitLaw(Null):
    title = "draws from the asymptotic limit law"
    source = "The limit law is that of Jiang, Gao and Shao. Simulating it is objspace's own."

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        mu = leading_eigenvalues(terms.centred, stream(seed), workers)
        shared = (np.ravel(mu[:, None] * mu), terms.centred.variance, terms.max_lag, n_resamples, seed)
        starts = range(0, n_resamples, DRAWS_AT_ONCE)
        return np.concatenate(list(workers.map(_draw_chunk, shared, starts, "limit law", local=True)))

    def caveats(self, centred: Centred) -> list[str]:
        doubts = short_series_caveats("asymptotic", centred.n)
        if not doubts and effective_pairs(centred) < FEWEST_EFFECTIVE_PAIRS:
            doubts.append(
                "A few outlying or rare observations carry most of the variation, so the asymptotic p-value can be "
                f"far off in either direction; {USE_PERMUTATION}"
            )
        return doubts


def leading_eigenvalues(centred: Centred, rng: np.random.Generator, workers: Workers) -> Floats:
    """The eigenvalues of -U / n that are largest in size, by subspace iteration: three passes over U."""
    n = centred.n
    image = rng.standard_normal((n, min(n, 2 * EIGENVALUES)))
    with serial_blas():
        for _ in range(3):
            basis = np.linalg.qr(image)[0]
            starts = range(0, n, ROWS_AT_ONCE)
            image = np.vstack(list(workers.map(_rows, (centred.matrix, basis), starts, "spectrum", local=True)))
        values = -np.linalg.eigvalsh(basis.T @ image) / n
    return np.asarray(values[np.argsort(-np.abs(values))[:EIGENVALUES]], dtype=np.float64)


def _rows(shared: tuple[Floats, Floats], start: int) -> Floats:
    matrix, basis = shared
    return matrix[start : start + ROWS_AT_ONCE] @ basis


def _draw_chunk(shared: tuple[Floats, float, int, int, int], start: int) -> Floats:
    weights, variance, max_lag, n_resamples, seed = shared
    rng = stream(seed, start)
    xi: Floats = np.sqrt(2) * variance * rng.standard_normal((min(DRAWS_AT_ONCE, n_resamples - start), max_lag))
    if variance > 0:
        skewed = xi[:, :SKEWED_LAGS]
        skewed *= np.sqrt(max(0.0, 1 - float(weights @ weights) / variance**2))
        skewed += (rng.standard_normal((*skewed.shape, len(weights))) ** 2 - 1) @ weights
    return xi


def effective_pairs(centred: Centred) -> float:
    """How many of the n lagged pairs carry xi in effect. The limit law is a central limit over them.

    If a few outlying observations hold most of V_n(0), then xi hangs on the rare pairs of them.
    """
    shares = centred.row_squares / (centred.row_squares.sum() or 1)
    carriers = 1 / (shares @ shares or 1 / centred.n)
    return float(carriers**2 / centred.n)
