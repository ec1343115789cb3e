"""`objspace.test`."""

from typing import Any, cast, overload

import numpy as np

from objspace._utils.arguments import seed_of
from objspace._utils.types import Seed
from objspace.analyses.serial.combined import CombinedResult
from objspace.analyses.serial.record import result_of
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import combine, run_test
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries, checked_model
from objspace.analyses.shared.spaces import Several, is_several, labelled_spaces
from objspace.engine.own_terms import OfDistances
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series, as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve


@overload
def test(
    series: Any,
    space: SpaceLike = ...,
    *,
    model: Any = ...,
    statistic: str | OfDistances = ...,
    method: str = ...,
    n_resamples: int = ...,
    min_lag: int = ...,
    max_lag: int | None = ...,
    landmarks: int | None = ...,
    level: float = ...,
    rng: Seed = ...,
    workers: int | None = ...,
    progress: bool | float | None = ...,
) -> TestResult: ...
@overload
def test(
    series: Any,
    space: Several,
    *,
    model: Any = ...,
    statistic: str | OfDistances = ...,
    method: str = ...,
    n_resamples: int = ...,
    min_lag: int = ...,
    max_lag: int | None = ...,
    landmarks: int | None = ...,
    level: float = ...,
    rng: Seed = ...,
    workers: int | None = ...,
    progress: bool | float | None = ...,
) -> CombinedResult: ...
def test(
    series: Any,
    space: SpaceLike | Several = "vector:euclidean",
    *,
    model: Any = None,
    statistic: str | OfDistances = "cvm",
    method: str = "auto",
    n_resamples: int = 999,
    min_lag: int = 1,
    max_lag: int | None = None,
    landmarks: int | None = None,
    level: float = 0.05,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> TestResult | CombinedResult:
    """Test whether a time series of objects is serially independent, or whether a model leaves dependence.

    Parameters
    ----------
    series
        Five or more observations in time order, in any form that the space reads. It is never changed.
    space
        A name from `list_spaces`, a space from `get_space`, any `ObjectSpace`, or a function
        `(a, b) -> distance`. A list of these, or a dict of labels to them, tests in each on the same
        permutations and gives one valid p-value in a `CombinedResult`.
    model
        A `Model` to fit first; the test is then of its residuals. Or your own: any object whose `fit(series)`
        returns one with `residuals`, which `space` measures, and `rebuild(residuals)`, which gives a series.
    statistic
        How the lags are combined. "cvm" (Cramer-von Mises) and "ks" (Kolmogorov-Smirnov) are the paper's two.
        "adaptive" also finds changing volatility and seasonal lags. "omnibus" adds dependence in triples, and is the
        choice when you do not know what to expect. "focused" adds dependence in single features of large objects, and
        in spells of time; `locate` says where. Or give a function of the n x n distance matrix in time order, which
        returns a number that is large under dependence. It takes no `min_lag`, `max_lag` or `landmarks`.
    method
        "permutation" has an exact level. "bootstrap" is the paper's wild bootstrap. "asymptotic" simulates
        the limit law. "auto" takes the limit law above n = 2,000 or with landmarks, but always permutes for a
        statistic other than the paper's, several spaces or a model.
    n_resamples
        B, the number of null draws. The p-value is (1 + #{null >= observed}) / (1 + B), and draws that
        equal the observed value up to rounding count.
    min_lag
        The first lag that is tested; nearer ones may be dependent, as the errors of forecasts so many steps ahead are.
        Above 1, the p-value comes from shifts of the series, `max_lag` is up to 19 later, and there is no `model`.
    max_lag
        The last lag used. None is every lag, 1 to n - 4, or 32 with landmarks. For objspace's own statistics it is
        52, or n / 2 if that is less.
    landmarks
        For a long series: compare each observation with only this many random ones, such as 256. The time then grows
        in line with n. A memory-mapped or Dask array is read in chunks.
    level
        That of the verdict and of the pictures' bands. It does not change the p-value.
    rng
        Whatever `numpy.random.default_rng` takes. The result records a seed that reproduces it.
    workers
        Threads. None is joblib's `n_jobs`, if that is configured, and otherwise all cores. It never changes the result.
    progress
        Whether to show a bar, or after how many seconds. None shows one on long runs in a terminal or notebook.

    Returns
    -------
    TestResult or CombinedResult
        With `pvalue`, `summary()` and `plot()`. It is a `CombinedResult` for several spaces.

    Raises
    ------
    InvalidSeriesError
        For bad input, naming the observation and the cause.
    MemoryError
        Before any work, if the job cannot fit.

    References
    ----------
    Jiang, Gao and Shao, "Testing Serial Independence of Object-Valued Time Series", https://arxiv.org/abs/2302.12322.

    Examples
    --------
    >>> import objspace
    >>> covariances = objspace.datasets.load("emg").series
    >>> objspace.test(covariances, "spd:log-euclidean", rng=0).pvalue
    0.001
    """
    model = checked_model(model)
    plan = Plan(
        statistic=statistic,
        method=method,
        n_resamples=n_resamples,
        min_lag=min_lag,
        max_lag=max_lag,
        landmarks=landmarks,
        level=level,
        after_model=model is not None,
        listed_spaces=len(space) if is_several(space) else 0,
    )
    series, seed, pool = as_series(series), seed_of(rng), Workers(workers, progress)
    if is_several(space):
        return _in_several(series, labelled_spaces(space), model, plan, seed, pool)
    prepared = PreparedSeries.for_plan(series, resolve(cast(SpaceLike, space)), plan, seed, pool)
    return result_of(run_test(prepared, model, plan), seed)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it from users' modules


def _in_several(
    series: Series, spaces: dict[str, ConfiguredSpace], model: Any, plan: Plan, seed: int, workers: Workers
) -> CombinedResult:
    results, outcomes, kept, intervals = [], [], [], []
    for space in spaces.values():
        run = run_test(PreparedSeries.for_plan(series, space, plan, seed, workers), model, plan)
        results.append(result_of(run, seed))
        outcomes.append(run.outcome)
        kept.append(run.draws.kept)
        intervals.append(run.draws.strength_interval())
        del run  # so that only one matrix is held at a time
    if len({result.n for result in results}) > 1:
        raise ValueError("these spaces read different numbers of observations from the series")
    combined, adjusted = combine(outcomes, kept)
    return CombinedResult(
        statistic=float(combined[0]),
        pvalue=float(adjusted.min()),
        null_distribution=combined[1:],
        adjusted_pvalues=dict(zip(spaces, adjusted.tolist(), strict=True)),
        strength_intervals=np.array(intervals),
        labels=spaces,
        results=tuple(results),
        n=results[0].n,
        method=results[0].method,
        n_resamples=plan.n_resamples,
        seed=seed,
    )
