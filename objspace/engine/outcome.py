"""What the engine hands back."""

import attrs

from objspace._typing import Floats
from objspace.engine.centring import Centred


@attrs.frozen
class Evidence:
    """One component of the adaptive statistic: its view of the data, its strongest lag, and its p-value.

    `share` is its part of the statistic. The p-value is not adjusted for the other components.
    """

    view: str
    meaning: str
    lag: int
    pvalue: float
    share: float


@attrs.frozen(eq=False)
class Outcome:
    """xi, the statistic and its p-value: for the observed series first, and then for each null draw."""

    centred: Centred
    xi: Floats
    statistics: Floats
    pvalues: Floats
    evidence: tuple[Evidence, ...] = ()
