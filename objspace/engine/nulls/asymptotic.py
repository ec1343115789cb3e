"""The paper's limit law for xi, simulated: no work that grows with both n^2 and the number of draws.

The xi_k are independent copies of sum_ij mu_i mu_j (G_ij^2 - 1), with G standard normal and mu the
eigenvalues of -U / n. The leading eigenvalues are kept and a Gaussian takes the rest of the variance,
2 V_n(0)^2.
"""

import attrs
import numpy as np

from objspace._utils.arguments import stream
from objspace._utils.types import Floats
from objspace.engine.centred.base import Centred
from objspace.engine.nulls.base import USE_PERMUTATION, Null, short_series_caveats
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers

EIGENVALUES = 12
SKEWED_LAGS = 32  # later lags hold 2% of CvM's weight together
DRAWS_AT_ONCE = 64
FEWEST_EFFECTIVE_PAIRS = 5.0


@attrs.frozen
class LimitLaw(Null):
    """Lags past `skewed_lags` are drawn as Gaussians, which serves a statistic but no test of such a lag."""

    title = "draws from the asymptotic limit law"
    source = "The limit law is that of Jiang, Gao and Shao. Simulating it is objspace's own."
    assumption = (
        "The p-values and bands assume i.i.d. data, and a long series. Dependence at one lag can make others look "
        "significant."
    )
    joint = True

    skewed_lags: int = SKEWED_LAGS

    def draw(self, terms: Xi, n_resamples: int, seed: int, workers: Workers) -> Floats:
        mu = terms.centred.leading_eigenvalues(EIGENVALUES, stream(seed), workers)
        shared = (self, np.ravel(mu[:, None] * mu), terms.centred.variance, terms.max_lag, n_resamples, seed)
        starts = range(0, n_resamples, DRAWS_AT_ONCE)
        return np.concatenate(list(workers.map(_draw_chunk, shared, starts, "limit law", local=True)))

    def lag_by_lag(self, xi: Floats) -> Floats:
        """All lags have one law, so each Gaussian one takes a skewed one's values from another draw."""
        xi = xi.copy()
        for column in range(self.skewed_lags, xi.shape[1]):
            shift, skewed = divmod(column, self.skewed_lags)
            xi[1:, column] = np.roll(xi[1:, skewed], shift)
        return xi

    def caveats(self, centred: Centred) -> list[str]:
        """The limit law is a central limit over the lagged pairs. It fails if few of them join two carriers."""
        caveats = short_series_caveats("asymptotic", centred.n)
        if not caveats and centred.variance and centred.carriers**2 / centred.n < FEWEST_EFFECTIVE_PAIRS:
            caveats.append(
                "A few outlying or rare observations carry most of the variation, so the asymptotic p-value can be "
                f"far off in either direction; {USE_PERMUTATION}"
            )
        return caveats


def _draw_chunk(shared: tuple[LimitLaw, Floats, float, int, int, int], start: int) -> Floats:
    law, weights, variance, max_lag, n_resamples, seed = shared
    rng = stream(seed, start)
    xi: Floats = np.sqrt(2) * variance * rng.standard_normal((min(DRAWS_AT_ONCE, n_resamples - start), max_lag))
    for first in range(0, min(law.skewed_lags, max_lag), SKEWED_LAGS) if variance > 0 else ():
        skewed = xi[:, first : first + SKEWED_LAGS]
        skewed *= np.sqrt(max(0.0, 1 - float(weights @ weights) / variance**2))
        skewed += (rng.standard_normal((*skewed.shape, len(weights))) ** 2 - 1) @ weights
    return xi
