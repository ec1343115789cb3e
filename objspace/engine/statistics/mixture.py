"""Statistics that mix several views of the distances. They are objspace's own, and not the paper's.

Each component sums or maximises one view over the lags, and is turned into a p-value among the orders. The
statistic is log sum(weight / p). Every step treats the observed order like any other, so that its
rank among the permutations is an exact p-value, with ties too.
"""

from collections.abc import Callable
from typing import ClassVar, NamedTuple

import numpy as np
import scipy

from objspace._utils.types import Floats, Ints
from objspace.engine.pvalues import tail_share
from objspace.engine.statistics.base import Evidence, Outcome, Statistic
from objspace.engine.statistics.explanation import Finding, explanation_of
from objspace.engine.views.base import View
from objspace.engine.views.terms import Views, ViewSet

MOST_LAGS = 52
FAR_WEIGHT = 0.01
NOISE = 1e-9  # of a component's largest value


class Component(NamedTuple):
    view: View
    weight: float
    terms: Callable[[Floats, Floats], Floats]  # from a view's values and their lags
    total: Callable[[Floats], Floats]  # over the lags, on a scale where the null's tail is about exponential


def squares(view: View, weight: float, decay: float) -> Component:
    """The root of the sum of the squared positive values, over lag^decay."""
    return Component(
        view, weight, lambda values, lags: np.maximum(values, 0) ** 2 / lags**decay, lambda terms: np.sqrt(terms.sum(1))
    )


def signed(view: View, weight: float, decay: float) -> Component:
    """The sum of the values, over lag^decay."""
    return Component(view, weight, lambda values, lags: values / lags**decay, lambda terms: terms.sum(axis=1))


def largest(view: View, weight: float) -> Component:
    """For seasons: one lag, however late, that stands out."""
    return Component(view, weight, lambda values, lags: values, lambda terms: terms.max(axis=1))


def largest_square(view: View, weight: float) -> Component:
    """The same for values in standard errors, of either sign. A late lag has to stand out more."""
    return Component(view, weight, lambda values, lags: values**2 - 2 * np.log(lags), lambda terms: terms.max(axis=1))


def penalised(view: View, weight: float) -> Component:
    """The largest of values that are squares in standard errors already, less the `lag_penalties`."""
    return Component(view, weight, lambda values, lags: values - lag_penalties(lags), lambda terms: terms.max(axis=1))


def lag_penalties(lags: Floats | Ints) -> Floats:
    """-2 log of each lag's weight. That falls quickly at first, and then levels off, since a season can be any lag."""
    return np.asarray(-2 * np.log(lags**-1.5 + FAR_WEIGHT))


class Scores(NamedTuple):
    """What one component finds in the observed order, and its -log p for every order."""

    component: Component
    finding: Finding
    neg_log_p: Floats


class Mixture(Statistic):
    components: ClassVar[tuple[Component, ...]]

    @property
    def terms(self) -> ViewSet:
        return ViewSet.having(component.view for component in self.components)

    def default_lags(self, n: int) -> int:
        return min(MOST_LAGS, n // 2)

    def scores(self, terms: Views, rows: Floats) -> list[Scores]:
        """A view that `max_lag` leaves without a lag is left out."""
        values, found = terms.split(rows), []
        for component in self.components:
            view = component.view
            if not len(lags := view.lags(terms.max_lag)):
                continue
            by_lag = component.terms(values[view.name], lags.astype(np.float64))
            pvalue, neg_log_p = _neg_log_p(component.total(by_lag))
            column = int(by_lag[0].argmax())
            lag, value = int(lags[column]), values[view.name][0, column] / (view.unit(terms.transforms) or 1)
            finding = Finding(view, lag, column, pvalue, view.effect(float(value), terms.centred.n - lag))
            found.append(Scores(component, finding, neg_log_p))
        return found

    def assess(self, terms: Views, rows: Floats) -> Outcome:
        found = self.scores(terms, rows)
        weights = np.log([each.component.weight for each in found])
        weighted = weights[:, None] + np.array([each.neg_log_p for each in found])
        statistics = scipy.special.logsumexp(weighted, axis=0)
        shares = np.exp(weighted[:, 0] - statistics[0])
        order = np.argsort(-shares, kind="stable")
        findings = [found[place].finding for place in order]
        evidence = tuple(
            Evidence(each.view.name, each.view.meaning, each.lag, each.pvalue, float(share))
            for each, share in zip(findings, shares[order], strict=True)
        )
        # Shifted to be 0 where every p-value is 1, and never negative.
        statistics = np.maximum(0, statistics - scipy.special.logsumexp(weights))
        return Outcome(statistics, tail_share(statistics, statistics, NOISE), evidence, explanation_of(findings))


def _neg_log_p(totals: Floats) -> tuple[float, Floats]:
    """The first order's p-value, and -log p for every order.

    A rank cannot tell the largest value from one far beyond it, so a component of small weight could never
    decide the test. The largest value alone is therefore placed on an exponential tail, fitted to the
    values below it.
    """
    noise = NOISE * np.abs(totals).max()
    pvalues = tail_share(totals, totals, noise)
    neg_log_p, top = -np.log(pvalues), np.sort(totals)[::-1][: max(4, len(totals) // 10)]
    if len(top) >= 4 and top[0] - top[1] > 2 * noise and (scale := (top[1:-1] - top[-1]).mean()) > noise:
        neg_log_p[totals.argmax()] = np.log(len(totals) / 2) + (top[0] - top[1]) / (1.25 * scale)
    return float(pvalues[0]), neg_log_p
