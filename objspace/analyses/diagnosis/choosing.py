"""Which descriptions are tested, and which one is the answer.

Each test is one more chance for a wrong description to pass. So there are few, and each further one must have terms
that the data show by themselves.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from objspace.analyses.diagnosis.judging import Judge, Judged
from objspace.engine.statistics.focused import Focused
from objspace.engine.views.base import View
from objspace.model.search.description import SHORTEST_SEARCHED, Description
from objspace.model.search.finding import may_have_a_step
from objspace.model.search.search import Search, clear_description
from objspace.model.terms.base import UnfitModelError
from objspace.model.terms.cycle import Period

MOST_LOST = 0.05  # of the variation that is predicted; a repair that loses more would pass by fitting noise
RIVAL_WITHIN = 20.0  # of the best description's cost


class Choice(NamedTuple):
    """`tested` starts with i.i.d. `best` is the place of the answer, and `scored` counts the search's descriptions."""

    tested: list[Judged]
    best: int = 0
    scored: int = 1


def choose(judge: Judge, periods: Sequence[Period] | None) -> Choice:
    tested = [judge.independence()]
    values, timeline = judge.prepared.coordinates.values, judge.prepared.sample.timeline
    if timeline.n < SHORTEST_SEARCHED or not values.any():
        return Choice(tested, _first_that_can_be_fitted(judge, iter([]), tested)[0])
    # A test against everything can miss what a model's own terms show plainly, above all in a short series.
    is_confined = tested[0].run.draws.plan.uses_features
    passes = tested[0].candidate.fits and not judge.has_given
    shown = clear_description(values, timeline, periods) if passes or (is_confined and not judge.has_given) else None
    features = judge.prepared.features.values
    if passes and shown is None and not may_have_a_step(features):
        return Choice(tested)
    if is_confined:  # the omnibus, which passed i.i.d., would pass any description
        judge = judge.by_parts()
    plain = Search.of(values, timeline, periods, judge.given.terms)
    search = plain.with_changes(features, searching=periods is None)
    ranked = iter([shown]) if shown is not None and not search.description.kind else search.ranked()
    best, description = _first_that_can_be_fitted(judge, ranked, tested)
    first = tested[best].candidate
    if first.fits:
        if best and (rival := search.rival(RIVAL_WITHIN)):
            _test(judge, rival, tested)
        return Choice(tested, best, search.scored)
    if first.bends or is_confined:  # no term could repair a bend, and a repair is a term of the whole object
        return Choice(tested, best, search.scored)
    least, view = (first.predicted or 0) - MOST_LOST, Focused().terms.views[tested[best].result.evidence[0].view]
    repairs = list(_repairs(search, description, view))
    if search is not plain and plain.description.kind:  # changes that hardly help to predict may be what spoils the fit
        with_outliers = plain.description._replace(
            level=plain.description.level._replace(outliers=search.found.outliers)
        )
        repairs += [with_outliers, plain.description, *_repairs(plain, plain.description, view)]
    for repair in repairs:
        components = min(repair.past.components, description.past.components)
        leaner = repair._replace(past=repair.past._replace(components=components))
        if any(_test(judge, each, tested, least) for each in (repair, leaner)) and tested[-1].candidate.fits:
            return Choice(tested, len(tested) - 1, search.scored)
    return Choice(tested, best, search.scored)


def _first_that_can_be_fitted(
    judge: Judge, ranked: Iterator[Description], tested: list[Judged]
) -> tuple[int, Description]:
    for description in ranked:
        if not description.kind:
            break
        if _test(judge, description, tested):
            return len(tested) - 1, description
    if judge.has_given:
        terms = judge.terms_of(Description())
        tested.append(judge.described(terms, judge.fitted(terms)))
    return len(tested) - 1, Description()


def _test(judge: Judge, description: Description, tested: list[Judged], least_predicted: float = 0) -> bool:
    """Add its test, unless it has had one, cannot be fitted, or predicts too little."""
    terms = judge.terms_of(description)
    if all(each.candidate.terms != terms for each in tested):
        with suppress(UnfitModelError):  # it explodes, or its lags leave too few rows
            fit = judge.fitted(terms)
            if (fit.record.predicted or 0) >= least_predicted:
                tested.append(judge.described(terms, fit))
                return True
    return False


def _repairs(search: Search, rejected: Description, view: View) -> Iterator[Description]:
    """First what the strongest evidence asks for, which is in this `view`, and then that with the other repair too."""
    volatility = rejected.volatility or search.may_have_bursts
    if not view.in_the_mean:
        yield rejected._replace(volatility=volatility)
    richer = search.richer()
    if view.in_the_mean:
        yield richer
    yield richer._replace(volatility=volatility)
