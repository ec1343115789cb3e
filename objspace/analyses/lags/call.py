"""`objspace.adcv`."""

from typing import Any

import numpy as np

from objspace._utils.arguments import seed_of
from objspace._utils.types import Seed
from objspace.analyses.lags.options import Options
from objspace.analyses.lags.result import ADCVResult, fewest_resamples
from objspace.analyses.shared.measuring import measure
from objspace.analyses.shared.options import check_min_lag, require_reordering
from objspace.analyses.shared.subject import checked_model, succeeded
from objspace.engine import multiplicity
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
        The first lag, as for `objspace.test`. Nearer ones may be dependent.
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
    check_min_lag(min_lag, max_lag, method is not USUAL_METHOD, model is not None)
    if method is USUAL_METHOD:
        method = "asymptotic" if landmarks is not None and model is None and min_lag == 1 else "permutation"
    options = Options(method, n_resamples, max_lag, level, block_length, landmarks, min_lag)
    if model is not None:
        require_reordering(method, "a test after a model")
    seed, pool = seed_of(rng), Workers(workers, progress)
    subject, terms = measure(as_series(series), resolve(space), model, options, seed, pool)
    null = subject.null or options.null_for(subject.n)
    rows = null.resample(terms, n_resamples, seed, pool)
    subject, centred, xi = subject.after_refits(rows), terms.centred, rows[succeeded(rows)]
    if null.joint:
        tests = multiplicity.lags_by_maximum(xi, centred.n, level, centred.noise, fitted=model is not None)
    else:
        tests = multiplicity.lags_by_bonferroni(xi, level, centred.noise)
    notes = subject.caveats(centred) + warned(null.caveats(centred)) + null.notes(centred.n)
    recorded = method if min_lag == 1 else "shift"
    if not np.isfinite(tests.simultaneous).all():
        notes += warned([TOO_FEW.format(fewest_resamples(recorded, len(tests.pvalues), level))])
    tested = slice(min_lag - 1, None)
    return ADCVResult(
        pvalues=tests.pvalues[tested],
        adjusted_pvalues=tests.adjusted_pvalues[tested],
        pointwise_band=centred.per_pair(tests.pointwise)[tested] / (centred.variance or 1),
        simultaneous_band=centred.per_pair(tests.simultaneous)[tested] / (centred.variance or 1),
        level=level,
        method=recorded,
        block_length=getattr(null, "block_length", None),
        n_resamples=n_resamples,
        seed=seed,
        notes=notes,
        **subject.record(centred, xi, min_lag),
    )
