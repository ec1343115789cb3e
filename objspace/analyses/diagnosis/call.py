"""`objspace.diagnose`."""

from typing import Any

import numpy as np

from objspace._utils.arguments import fraction, seed_of
from objspace._utils.types import Seed
from objspace.analyses.diagnosis.choosing import choose
from objspace.analyses.diagnosis.given import Given
from objspace.analyses.diagnosis.judging import Judge, prepared_for_diagnosis
from objspace.analyses.diagnosis.left import about_what_is_left
from objspace.analyses.diagnosis.moved import Moved, what_moved
from objspace.analyses.diagnosis.overview import overview_of
from objspace.analyses.diagnosis.result import Diagnosis
from objspace.analyses.diagnosis.term_objects import TermObjects
from objspace.analyses.location.names import lie_along_a_line, names_of
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.errors import warned
from objspace.model.fitting import Fit, design_of
from objspace.model.model import Model
from objspace.model.search.season import season_in
from objspace.model.terms.breaks import Breaks
from objspace.model.terms.covariates import Covariates
from objspace.model.terms.kinks import Kinks
from objspace.model.terms.outliers import Outliers
from objspace.model.terms.season import paired
from objspace.model.terms.trend import Trend
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

JUDGE = "omnibus"  # CvM would pass changing volatility as almost anything


def diagnose(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    period: Any = None,
    *,
    given: Model | None = None,
    level: float = 0.05,
    n_resamples: int | None = None,
    landmarks: int | None = None,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> Diagnosis:
    """Find the description that suits a series best, and say how well it fits.

    That is i.i.d., or a mix of a trend, breaks, kinks, outliers, seasons, an autoregression, long memory and changing
    volatility. It describes the series, and proves no model.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space.
    period
        The season or seasons to try, as for `Model`. By default they are found from the dates or from the data.
    given
        A `Model` of what you know already, such as covariates or the date of a break. Every description keeps its
        terms, and the search is on top of them.
    level
        The level at which each description is tested.
    n_resamples
        The most that one test takes: by default 10 / level - 1, which is 199 at 5%. It stops sooner if its
        answer is clear.
    landmarks
        The tests of a long series check 1,000 observations, in four blocks. With landmarks they check them all, as
        in `objspace.test`. Either way, time and memory grow in line with n.
    rng, workers, progress
        As for `objspace.test`.

    Returns
    -------
    Diagnosis
        With the `closest` model, the `verdict`, and `model`, which is None if nothing fits; and with `summary()`,
        `to_frame()` and `plot()`.

    Examples
    --------
    >>> import objspace
    >>> objspace.diagnose(objspace.simulate.var(200, rng=0, rho=0.6), rng=0).model
    Model(order=1)
    """
    plan, pool = plan_for_diagnosis(level, n_resamples, landmarks), Workers(workers, progress)
    prepared = prepared_for_diagnosis(as_series(series), resolve(space), plan, seed_of(rng), pool)
    return diagnosis_of(prepared, period, plan, given)


def plan_for_diagnosis(level: float, n_resamples: int | None, landmarks: int | None) -> Plan:
    most = max(199, round(10 / fraction("level", level)) - 1) if n_resamples is None else n_resamples
    plan = Plan(statistic=JUDGE, n_resamples=most, landmarks=landmarks, level=level, after_model=True)
    if 1 / (most + 1) > level:
        raise ValueError(f"with {n_resamples} resamples nothing could be rejected at the level {level:g}; use more")
    return plan


def diagnosis_of(prepared: PreparedSeries, period: Any, plan: Plan, given: Model | None = None) -> Diagnosis:
    periods = [each for each, _ in paired(Model(period=period).period, None)]
    for each in periods:  # one that cannot be fitted in any shape is refused before any test
        design_of(Model(period=each, harmonics=1), prepared.sample.timeline)
    judge = Judge(prepared, plan, Given.of(given, prepared.sample.timeline))
    tested, best, scored = choose(judge, periods or None)
    chosen, before = tested[best], tested[0].result
    if chosen.fit is not None:
        warned(chosen.fit.warnings)
    trace = chosen.result.trace
    assert trace is not None
    sign = np.copysign(1, trace.values[0] @ prepared.coordinates.values[:: trace.step, 0])
    moved = {} if chosen.fit is None else _moved(chosen.fit, prepared, plan.level)
    marked = {name: [prepared.features.labels[place] for place in each.places] for name, each in moved.items()}
    is_left = not chosen.candidate.fits and not chosen.candidate.bends
    is_confined = best > 0 and not is_left and tested[0].run.draws.plan.uses_features
    return Diagnosis(
        level=plan.level,
        n_resamples=plan.n_resamples,
        seed=prepared.seed,
        candidates=tuple(each.candidate for each in tested),
        best=best,
        scored=max(scored, len(tested)),
        before=before,
        after=chosen.result if best else None,
        season_in_memory=_season_in_memory(chosen.fit, prepared),
        moved={name: each.words for name, each in moved.items()},
        about_left=about_what_is_left(chosen, prepared) if is_left else (),
        about_where=about_what_is_left(tested[0], prepared)[:-1] if is_confined else (),
        covariates=judge.given.model.covariates,
        term_objects=chosen.fit and TermObjects(prepared.sample, chosen.fit, marked),
        portrait=overview_of(prepared.sample, prepared.coordinates, chosen.fit, sign),
    )


@serial_blas()
def _moved(fit: Fit, prepared: PreparedSeries, level: float) -> dict[str, Moved]:
    if not any(term.contrasts() for term in fit.design.terms):
        return {}
    features, sample = prepared.features, prepared.sample
    names = names_of(features.labels, sample, lie_along_a_line(features.labels, sample))
    return what_moved(fit.design, features.values, names, level)


def _season_in_memory(fit: Fit | None, prepared: PreparedSeries) -> float | None:
    """A season that changes is followed better by an autoregression, but it is still what an analyst sees."""
    if fit is None or fit.record.period is not None or not fit.design.history.predictors:
        return None
    level = fit.sum_of(Trend, Breaks, Kinks, Outliers, Covariates)
    return season_in(prepared.coordinates.values - (0 if level is None else level), prepared.sample.timeline)
