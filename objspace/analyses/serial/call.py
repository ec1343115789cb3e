"""`objspace.test`."""

from collections.abc import Mapping, Sequence
from typing import Any, overload

import numpy as np

from objspace._utils.arguments import seed_of
from objspace._utils.parallel import Workers
from objspace._utils.series import materialise
from objspace._utils.types import Seed
from objspace.analyses import common
from objspace.analyses.serial.combined import CombinedResult
from objspace.analyses.serial.options import LONGEST_PERMUTED, Options
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import Run, Several, combine, labelled_spaces, run_tests
from objspace.engine.nulls import NULLS
from objspace.engine.pvalues import critical_value
from objspace.engine.statistics.spectral import process
from objspace.results.base import USUAL_LEVEL
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

# How much of the null draws a result keeps for its pictures.
BAND_LAGS = 60
ENVELOPE_FREQUENCIES = np.linspace(0, np.pi, 201)
ENVELOPE_DRAWS = 999


@overload
def test(
    series: Any,
    space: SpaceLike = ...,
    *,
    statistic: str = ...,
    method: str = ...,
    n_resamples: int = ...,
    max_lag: int | None = ...,
    rng: Seed = ...,
    workers: int | None = ...,
    progress: bool | float | None = ...,
) -> TestResult: ...
@overload
def test(
    series: Any,
    space: Several,
    *,
    statistic: str = ...,
    method: str = ...,
    n_resamples: int = ...,
    max_lag: int | None = ...,
    rng: Seed = ...,
    workers: int | None = ...,
    progress: bool | float | None = ...,
) -> CombinedResult: ...
def test(
    series: Any,
    space: SpaceLike | Several = "vector:euclidean",
    *,
    statistic: str = "cvm",
    method: str = "auto",
    n_resamples: int = 999,
    max_lag: int | None = None,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> TestResult | CombinedResult:
    """Test whether a time series of objects is serially independent.

    Parameters
    ----------
    series
        Five or more observations in time order, in any form that the space reads. It is never changed.
    space
        A name from `list_spaces`, a space from `get_space`, any `ObjectSpace`, or a function
        `(a, b) -> distance`. A list of these, or a dict of labels to them, tests in each on the same
        permutations and gives one valid p-value in a `CombinedResult`.
    statistic
        "cvm" or "ks", the paper's two; or "adaptive", which also finds changing volatility and seasonal lags.
    method
        "permutation" has an exact level. "bootstrap" is the paper's wild bootstrap. "asymptotic" simulates
        the limit law. "auto" permutes up to n = 2,000, and at any n for "adaptive" or several spaces.
    n_resamples
        B, the number of null draws. The p-value is (1 + #{null >= observed}) / (1 + B), and draws that
        equal the observed value up to rounding count.
    max_lag
        The last lag used. None is every lag, 1 to n - 4; for "adaptive", up to 52 or n / 2.
    rng
        Whatever `numpy.random.default_rng` takes. The result records a seed that reproduces it.
    workers
        Threads, or None for all cores. It never changes the result.
    progress
        Whether to show a bar, or after how many seconds. None shows one on long runs in a terminal or notebook.

    Raises
    ------
    InvalidSeriesError
        For bad input, naming the observation and the cause.
    MemoryError
        Before any work, if the job cannot fit.
    """
    options = Options(statistic, method, n_resamples, max_lag)
    series, seed, pool = materialise(series), seed_of(rng), Workers(workers, progress)
    if isinstance(space, Sequence | Mapping) and not isinstance(space, str):
        return _in_several(series, labelled_spaces(space), options.for_several_spaces(), seed, pool)
    (run,) = run_tests(series, resolve(space), [options], seed, pool)
    return _result(run, seed)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it from users' modules


def _in_several(
    series: Any, spaces: dict[str, ConfiguredSpace], options: Options, seed: int, workers: Workers
) -> CombinedResult:
    results, outcomes = [], []
    for space in spaces.values():
        (run,) = run_tests(series, space, [options], seed, workers)
        results.append(_result(run, seed))
        outcomes.append(run.outcome)
        del run  # so that only one matrix is held at a time
    if len({result.n for result in results}) > 1:
        raise ValueError("these spaces read different numbers of observations from the series")
    combined, adjusted = combine(outcomes)
    return CombinedResult(
        statistic=float(combined[0]),
        pvalue=float(adjusted.min()),
        null_distribution=combined[1:],
        adjusted_pvalues=dict(zip(spaces, adjusted.tolist(), strict=True)),
        labels=spaces,
        results=results,
        n=results[0].n,
        method=results[0].method,
        n_resamples=options.n_resamples,
        seed=seed,
    )


def _result(run: Run, seed: int) -> TestResult:
    centred, null = run.centred, run.xi[1 : ENVELOPE_DRAWS + 1]
    method, notes = run.options.method_for(centred.n), common.data_caveats(run.sample, centred)
    if run.options.method == "auto" and method == "asymptotic":
        notes.append(f"The asymptotic method was chosen because n is above {LONGEST_PERMUTED:,}.")
    envelope = np.quantile(process(null, ENVELOPE_FREQUENCIES), [USUAL_LEVEL / 2, 1 - USUAL_LEVEL / 2], axis=0)
    return TestResult(
        statistic=float(run.outcome.statistics[0]),
        pvalue=float(run.outcome.pvalues[0]),
        null_distribution=run.outcome.statistics[1:],
        statistic_name=run.options.statistic,
        evidence=run.outcome.evidence,
        method=method,
        n_resamples=run.options.n_resamples,
        seed=seed,
        notes=notes + common.warned(NULLS[method]().caveats(centred)),
        adcv_band=centred.in_data_units(centred.per_pair(critical_value(null[:, :BAND_LAGS], USUAL_LEVEL))),
        process_envelope=centred.in_data_units(envelope),
        **common.record(run.sample, centred, run.xi[0]),
    )
