"""A user's own statistic: any function of the distance matrix that is large under dependence."""

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.engine.own_terms import OfDistances, OwnKind, OwnTerms
from objspace.engine.pvalues import tail_share
from objspace.engine.statistics import STATISTICS
from objspace.engine.statistics.base import Outcome, Statistic

OWN = "function "  # starts the name under which a result records one, so that none is taken for ours
PICTURED_LAGS = 60
NOISE = 1e-12  # of the values' usual size


@attrs.frozen(eq=False)
class Own(Statistic):
    """A result keeps only the `title`."""

    source = "The statistic is the user's own function of the distances."

    title: str
    function: OfDistances | None = None

    @property
    def terms(self) -> OwnKind:
        assert self.function is not None
        return OwnKind(self.function)

    @property
    def uses_features(self) -> bool:
        return False

    def default_lags(self, n: int) -> int:
        return PICTURED_LAGS

    def assess(self, terms: OwnTerms, rows: Floats) -> Outcome:
        values = rows[:, -1]
        return Outcome(values, tail_share(values, values, NOISE * float(np.median(np.abs(values)))))


def statistic_named(name: str) -> Statistic:
    """The one that a result records."""
    return Own(name) if name.startswith(OWN) else STATISTICS[name]()
