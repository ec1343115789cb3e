"""scipy.stats distributions with their parameters set, in the classic style and in the new."""

from typing import Any

import numpy as np


class _Classic:
    """A new-style distribution, such as `scipy.stats.Normal()`, under the classic names."""

    def __init__(self, law: Any) -> None:
        self.law, self.ppf, self.mean, self.var = law, law.icdf, law.mean, law.variance
        self.discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(law).__mro__)

    def cdf(self, points: Any) -> Any:
        """Between the atoms of a discrete law, scipy interpolates."""
        return self.law.cdf(np.floor(points) if self.discrete else points)

    def sf(self, points: Any) -> Any:
        return self.law.ccdf(np.floor(points) if self.discrete else points)


def as_classic(item: Any) -> Any:
    return _Classic(item) if hasattr(item, "icdf") and hasattr(item, "ccdf") else item


def is_frozen(item: object) -> bool:
    return hasattr(item, "ppf") and hasattr(item, "cdf")


def is_discrete(frozen: Any) -> bool:
    return frozen.discrete if isinstance(frozen, _Classic) else hasattr(getattr(frozen, "dist", frozen), "pmf")
