"""What a statistic is, and what it hands back."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

import attrs

from objspace._utils.types import Floats
from objspace.engine.xi import TermsKind, Xi

PAPER = "Jiang, Gao and Shao, “Testing Serial Independence of Object-Valued Time Series” (arXiv 2302.12322)"


@attrs.frozen
class Evidence:
    """One component of a mixed statistic, such as the omnibus: its view, its strongest lag, and its p-value.

    `share` is its part of the statistic. The p-value is not adjusted for the other components.
    """

    view: str
    meaning: str
    lag: int
    pvalue: float
    share: float


@attrs.frozen(eq=False)
class Outcome:
    """The statistic and its p-value: for the observed series first, and then for each null draw."""

    statistics: Floats
    pvalues: Floats
    evidence: tuple[Evidence, ...] = ()
    explanation: str = ""  # the evidence in words


class Statistic(ABC):
    title: str
    source: ClassVar[str]  # the credit that a report gives

    @property
    def terms(self) -> TermsKind:
        return Xi

    @property
    def uses_features(self) -> bool:
        return self.terms.uses_features

    def weight_of(self, lag: int) -> float | None:
        """How much a lag counts beside lag 1, if one number says that."""
        return None

    def default_lags(self, n: int) -> int:
        return n

    def caveats(self, xi: Floats, level: float) -> list[str]:
        """Reasons to doubt a rejection at `level`, from the observed xi and its null draws."""
        return []

    @abstractmethod
    def assess(self, terms: Any, rows: Floats) -> Outcome:
        """Judge `rows`, which are the observed terms and then one null draw each."""
