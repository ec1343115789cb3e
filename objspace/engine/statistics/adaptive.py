"""The adaptive statistic, which is objspace's own and not the paper's.

Each component sums or maximises one view over the lags, and is turned into a p-value among the orders. The
statistic is log sum(weight / p). Every step treats the observed order like any other, so that its
rank among the permutations is an exact p-value, with ties too.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from objspace._utils.types import Floats
from objspace.engine.pvalues import tail_share
from objspace.engine.statistics.base import Evidence, Outcome, Statistic
from objspace.engine.statistics.views import MEANINGS, Views

MOST_LAGS = 52
NOISE = 1e-9  # of a component's largest value


class Component(NamedTuple):
    view: str
    weight: float
    terms: Callable[[Floats, Floats], Floats]  # from a view's values and their lags
    total: Callable[[Floats], Floats]  # over the lags, on a scale where the null's tail is about exponential


def _root_sum(terms: Floats) -> Floats:
    return np.asarray(np.sqrt(terms.sum(axis=1)))


def _decaying(power: float) -> Callable[[Floats, Floats], Floats]:
    return lambda values, lags: np.maximum(values, 0) ** 2 / lags**power


COMPONENTS = (
    Component("distance", 0.32, _decaying(1.5), _root_sum),
    Component("linear", 0.25, _decaying(1.5), _root_sum),
    Component("local", 0.09, _decaying(2), _root_sum),
    Component("asymmetry", 0.05, _decaying(2), _root_sum),
    Component("volatility", 0.16, lambda values, lags: values / lags**1.5, lambda terms: terms.sum(axis=1)),
    # Seasons: one lag, however late, that stands out.
    Component("distance", 0.09, lambda values, lags: values, lambda terms: terms.max(axis=1)),
    Component("volatility", 0.04, lambda values, lags: values**2 - 2 * np.log(lags), lambda terms: terms.max(axis=1)),
)


class Adaptive(Statistic):
    title = "adaptive"
    terms = Views

    def default_lags(self, n: int) -> int:
        return min(MOST_LAGS, n // 2)

    def assess(self, terms: Views, rows: Floats) -> Outcome:
        views, scores, findings = terms.split(rows), [], []
        for component in COMPONENTS:
            view = views[component.view]
            by_lag = component.terms(view, np.arange(1.0, view.shape[1] + 1))
            pvalue, surprise = _surprise(component.total(by_lag))
            scores.append(np.log(component.weight) + surprise)
            lag = int(by_lag[0].argmax()) + 1
            findings.append(partial(Evidence, component.view, MEANINGS[component.view], lag, pvalue))
        statistics = logsumexp(scores, axis=0)
        shares = np.exp([score[0] - statistics[0] for score in scores])
        evidence = tuple(findings[i](float(shares[i])) for i in np.argsort(-shares, kind="stable"))
        # Shifted to be 0 where every p-value is 1, and never negative.
        statistics = np.maximum(0, statistics - logsumexp(np.log([component.weight for component in COMPONENTS])))
        return Outcome(statistics, tail_share(statistics, statistics, NOISE), evidence)


def _surprise(totals: Floats) -> tuple[float, Floats]:
    """The first order's p-value, and -log p for every order.

    A rank cannot tell the largest value from one far beyond it, so a component of small weight could never
    decide the test. The largest value alone is therefore placed on an exponential tail, fitted to the
    values below it.
    """
    noise = NOISE * np.abs(totals).max()
    pvalues = tail_share(totals, totals, noise)
    surprise, top = -np.log(pvalues), np.sort(totals)[::-1][: max(4, len(totals) // 10)]
    if len(top) >= 4 and top[0] - top[1] > 2 * noise and (scale := (top[1:-1] - top[-1]).mean()) > noise:
        surprise[totals.argmax()] = np.log(len(totals) / 2) + (top[0] - top[1]) / (1.25 * scale)
    return float(pvalues[0]), surprise
