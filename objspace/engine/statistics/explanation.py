"""A mixture's evidence in words.

Strong dependence of one kind shows in most views, and puts them all at the smallest p-value. The simplest of those is
then named, provided that it accounts for a fair part of the dependence.
"""

from collections.abc import Sequence
from typing import NamedTuple

from objspace.engine.views.base import View

FAIR_PART = 0.5


class Finding(NamedTuple):
    """Where one component is strongest, and its `effect` there, on the scale of a squared correlation."""

    view: View
    lag: int
    column: int
    pvalue: float
    effect: float


def explanation_of(findings: Sequence[Finding]) -> str:
    """They come strongest first."""
    lead = findings[0]
    tied = [each for each in findings if each.pvalue <= lead.pvalue]
    least = max(FAIR_PART * max(each.effect for each in tied), lead.view.least_rival_effect)
    simple = [each for each in tied if each.view.simplicity is not None and each.effect >= least]
    named = min(simple, key=lambda each: each.view.simplicity or 0, default=lead)
    if named.view.name in lead.view.implies:
        named = lead
    return named.view.sentence(named.lag, named.column)
