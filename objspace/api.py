"""The three public steps. Each reads as the pipeline: series -> distances -> engine -> result."""

from collections.abc import Mapping, Sequence
from typing import Any, overload

from objspace import pipeline
from objspace._arguments import seed_of
from objspace._parallel import Workers
from objspace._typing import Floats, Seed
from objspace.results import ADCVResult, CombinedResult, TestResult
from objspace.settings import LagSettings, Settings
from objspace.space.measure import measure
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve
from objspace.space.series import materialise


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
    space: Sequence[SpaceLike] | Mapping[str, SpaceLike],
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
    space: SpaceLike | Sequence[SpaceLike] | Mapping[str, SpaceLike] = "vector:euclidean",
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
    settings = Settings(statistic, method, n_resamples, max_lag)
    run = pipeline.Run(materialise(series), seed_of(rng), Workers(workers, progress))
    if isinstance(space, Sequence | Mapping) and not isinstance(space, str):
        return run.test_in_several(space, settings)
    return run.test(resolve(space), settings)


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it from users' modules


def adcv(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    max_lag: int | None = None,
    *,
    method: str = "permutation",
    block_length: float | None = None,
    level: float = 0.05,
    n_resamples: int = 999,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> ADCVResult:
    """Auto-distance covariance and correlation at lags 1 to `max_lag` (20), with p-values and bands.

    "permutation" assumes i.i.d. data, and adjusts over the lags by the permutation maximum.
    "dependent-bootstrap" tests each lag while other lags may be dependent, and adjusts by Bonferroni's rule.
    Its weights are correlated over `block_length` observations (default n^0.4). `level` is that of the
    bands. The other arguments are those of `test`.
    """
    settings = LagSettings(method, n_resamples, max_lag, level, block_length)
    run = pipeline.Run(materialise(series), seed_of(rng), Workers(workers, progress))
    return run.adcv(resolve(space), settings)


def distances(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    *,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> Floats:
    """The (n, n) matrix of distances between the observations. `space="precomputed"` takes it back."""
    return measure(materialise(series), resolve(space), Workers(workers, progress))[0]
