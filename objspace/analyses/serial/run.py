"""From the null draws to a p-value. `test`, `screen`, `diagnose` and power studies all run this."""

from collections.abc import Sequence
from functools import reduce

import attrs
import numpy as np

from objspace._utils.types import Floats, Ints
from objspace.analyses.shared.draws import Draws
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.engine import multiplicity
from objspace.engine.statistics.base import Outcome


@attrs.frozen(eq=False)
class Run:
    """One test in one space."""

    draws: Draws
    outcome: Outcome

    @property
    def pvalue(self) -> float:
        return float(self.outcome.pvalues[0])

    @property
    def rejects(self) -> bool:
        return self.pvalue <= self.draws.plan.level


def run_test(prepared: PreparedSeries, model: object, plan: Plan) -> Run:
    tested, terms = prepared.measured(model, plan)
    return judged(Draws.resampled(tested, terms, plan, prepared.seed, prepared.workers))


def judged(draws: Draws) -> Run:
    statistic = draws.plan.test_statistic
    return Run(draws, statistic.assess(draws.terms, draws.null.excess(draws.terms, draws.rows)))


def run_tests(prepared: PreparedSeries, model: object, plans: Sequence[Plan]) -> list[Run]:
    """Each test as it would be alone. They share their null draws where they can."""
    runs = dict[Plan, Run]()
    for plan in sorted(plans, key=lambda plan: -len(plan.test_statistic.terms.names)):
        shared = next((run.draws for run in runs.values() if _can_serve(run.draws, plan)), None)
        runs[plan] = run_test(prepared, model, plan) if shared is None else judged(attrs.evolve(shared, plan=plan))
    return [runs[plan] for plan in plans]


def _can_serve(draws: Draws, plan: Plan) -> bool:
    n = draws.tested.n
    own, wanted = ((each.method_for(n), each.max_lag_for(n), each.n_resamples) for each in (draws.plan, plan))
    if own != wanted or plan.has_own_statistic:
        return False
    needed, drawn = set(plan.terms_for(n).names), set(draws.terms.kind.names)
    return needed == drawn if plan.after_model else needed <= drawn  # each kind of terms has its own excess


def combine(outcomes: Sequence[Outcome], kept: Sequence[Ints]) -> tuple[Floats, Floats]:
    """The combined statistic of each draw, and each space's adjusted p-value. One seed gave them the same orders."""
    shared = [np.isin(own, reduce(np.intersect1d, kept)) for own in kept]
    statistics = [outcome.statistics[rows] for outcome, rows in zip(outcomes, shared, strict=True)]
    pvalues = [outcome.pvalues[rows] for outcome, rows in zip(outcomes, shared, strict=True)]
    return multiplicity.over_spaces(np.column_stack(statistics), np.column_stack(pvalues))
