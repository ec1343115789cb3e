"""`objspace.diagnose`."""

from typing import Any

import attrs
import numpy as np

from objspace._utils.arguments import seed_of
from objspace._utils.types import Seed
from objspace.analyses.diagnosis.choosing import choose
from objspace.analyses.diagnosis.judging import Judge
from objspace.analyses.diagnosis.overview import overview_of
from objspace.analyses.diagnosis.result import Diagnosis
from objspace.analyses.serial.options import Options
from objspace.errors import warned
from objspace.model.fitting import design_of
from objspace.model.model import Model
from objspace.model.terms.season import paired
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series, as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

JUDGE = "omnibus"  # CvM would pass changing volatility as almost anything


def diagnose(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    period: Any = None,
    *,
    level: float = 0.05,
    n_resamples: int | None = None,
    landmarks: int | None = None,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> Diagnosis:
    """Find the description that suits a series best, and say how well it fits.

    That is i.i.d., or a mix of a trend, breaks, seasons, an autoregression, long memory and changing volatility. It
    describes the series, and proves no model.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space.
    period
        The season or seasons to try, as for `Model`. By default they are found from the dates or from the data.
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
    options, seed = options_for(level, n_resamples, landmarks), seed_of(rng)
    return diagnosis_of(as_series(series), resolve(space), period, options, seed, Workers(workers, progress))


def options_for(level: float, n_resamples: int | None, landmarks: int | None) -> Options:
    options = Options(JUDGE, "permutation", 1 if n_resamples is None else n_resamples, None, level, landmarks)
    if n_resamples is None:
        options = attrs.evolve(options, n_resamples=max(199, round(10 / level) - 1))
    if 1 / (options.n_resamples + 1) > level:
        raise ValueError(f"with {n_resamples} resamples nothing could be rejected at the level {level:g}; use more")
    return options


def diagnosis_of(
    series: Series, space: ConfiguredSpace, period: Any, options: Options, seed: int, workers: Workers
) -> Diagnosis:
    periods = [each for each, _ in paired(Model(period=period).period, None)]
    judge = Judge.of(series, space, options, seed, workers)
    for each in periods:  # one that cannot be fitted in any shape is refused before any test
        design_of(Model(period=each, harmonics=1), judge.sample.timeline)
    tested, best, scored = choose(judge, periods or None)
    chosen, before = tested[best], tested[0].result
    if chosen.fit is not None:
        warned(chosen.fit.warnings)
    trace = chosen.result.trace
    assert trace is not None
    sign = np.copysign(1, trace.values[0] @ judge.coordinates.values[:: trace.step, 0])
    return Diagnosis(
        level=options.level,
        n_resamples=options.n_resamples,
        seed=seed,
        candidates=tuple(each.candidate for each in tested),
        best=best,
        scored=max(scored, len(tested)),
        before=before,
        after=chosen.result if best else None,
        portrait=overview_of(judge.sample, judge.coordinates, chosen.fit, sign),
    )
