"""`objspace.adcv`."""

from typing import Any

import numpy as np

from objspace._utils.arguments import seed_of
from objspace._utils.types import Seed
from objspace.analyses.lags.result import ADCVResult, fewest_resamples
from objspace.analyses.shared.draws import Draws
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries, checked_model
from objspace.analyses.shared.seasons import warnings_of_a_hidden_season
from objspace.errors import warned
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

TOO_FEW = "With so few resamples, no adjusted p-value can reach the level: use {:,} or more."


class _UsualMethod(str):
    """The default of `method`. It reads as "permutation", and with landmarks stands for the limit law."""


USUAL_METHOD = _UsualMethod("permutation")


def adcv(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    max_lag: int | None = None,
    *,
    min_lag: int = 1,
    model: Any = None,
    method: str = USUAL_METHOD,
    block_length: float | None = None,
    landmarks: int | None = None,
    level: float = 0.05,
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> ADCVResult:
    """The auto-distance covariance (ADCV) and correlation at each lag, with p-values and bands.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space.
    max_lag
        The last lag. None is 20.
    min_lag
        The first lag, as for `objspace.test`. Nearer ones may be dependent. Above 1, shifts of the series stand in for
        the permutations.
    model
        As for `objspace.test`. The lags are then those of its residuals.
    method
        "permutation" assumes i.i.d. data, and adjusts over the lags by their maximum. So does "asymptotic", which
        simulates the limit law and is the default with landmarks. "dependent-bootstrap" tests each lag while other lags
        may be dependent, and adjusts by Bonferroni's rule.
    block_length
        For "dependent-bootstrap": over how many observations its weights are correlated. None is n^0.4.
    level
        That of the bands and of the summary.
    landmarks, n_resamples, rng, workers, progress
        As for `objspace.test`.

    Returns
    -------
    ADCVResult
        With `to_frame()`, `summary()` and `plot()`.

    Examples
    --------
    >>> import objspace
    >>> lags = objspace.adcv(objspace.simulate.tar(200, rng=0), max_lag=3, rng=0)
    >>> (lags.adjusted_pvalues <= 0.05).tolist()
    [True, False, False]
    """
    model = checked_model(model)
    plan = Plan(
        each_lag=True,
        method="auto" if method is USUAL_METHOD else method,
        n_resamples=n_resamples,
        block_length=block_length,
        min_lag=min_lag,
        max_lag=max_lag,
        landmarks=landmarks,
        level=level,
        after_model=model is not None,
    )
    seed, pool = seed_of(rng), Workers(workers, progress)
    tested, terms = PreparedSeries.for_plan(as_series(series), resolve(space), plan, seed, pool).measured(model, plan)
    return _result_of(Draws.resampled(tested, terms, plan, seed, pool), seed)


def _result_of(draws: Draws, seed: int) -> ADCVResult:
    null, plan, variance = draws.null, draws.plan, draws.centred.variance or 1
    tests, notes = null.lag_tests(draws.xi, draws.centred, plan.level), draws.notes()
    if not np.isfinite(tests.simultaneous).all():
        needed = fewest_resamples(plan.method_for(draws.tested.n), len(tests.pvalues), plan.level)
        notes += warned([TOO_FEW.format(needed)])
    if tests.adjusted_pvalues.min() > plan.level:
        notes += warnings_of_a_hidden_season(draws)
    return ADCVResult(
        pvalues=tests.pvalues[null.first_lag - 1 :],
        adjusted_pvalues=tests.adjusted_pvalues[null.first_lag - 1 :],
        pointwise_band=draws.at_tested_lags(tests.pointwise) / variance,
        simultaneous_band=draws.at_tested_lags(tests.simultaneous) / variance,
        block_length=getattr(null, "block_length", None),
        seed=seed,
        notes=notes,
        **draws.record(),
    )
