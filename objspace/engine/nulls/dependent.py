"""The dependent wild bootstrap of Leucht and Neumann (2013), which keeps the dependence at other lags."""

import math

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.centred.base import Centred
from objspace.engine.nulls.base import short_series_caveats
from objspace.engine.nulls.bootstrap import WildBootstrap


@attrs.frozen
class DependentBootstrap(WildBootstrap):
    title = "dependent wild bootstrap draws"
    source = "The dependent wild bootstrap: Leucht and Neumann (2013)."
    assumption = (
        "Each lag is tested while other lags may be dependent. This is an approximation for "
        "stationary series whose dependence fades within the block length."
    )
    has_signs = False

    block_length: float

    def weights(self, rng: np.random.Generator, m: int, draws: int) -> Floats:
        """Gaussian weights with correlation exp(-|s - t| / block_length)."""
        weights, memory = rng.standard_normal((m, draws)), math.exp(-1 / self.block_length)
        weights[1:] *= math.sqrt(1 - memory**2)
        for t in range(1, m):
            weights[t] += memory * weights[t - 1]
        return weights

    def caveats(self, centred: Centred) -> list[str]:
        return short_series_caveats("dependent-bootstrap", centred.n)
