"""`objspace.locate`."""

from typing import Any

from objspace._utils.arguments import seed_of
from objspace._utils.types import Seed
from objspace.analyses.location.findings import Findings
from objspace.analyses.location.parts import pvalues_of_parts
from objspace.analyses.location.result import LocateResult
from objspace.analyses.serial.run import run_test
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries, checked_model
from objspace.analyses.shared.spaces import is_several
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve


def locate(
    series: Any,
    space: SpaceLike = "vector:euclidean",
    *,
    model: Any = None,
    level: float = 0.05,
    n_resamples: int = 999,
    landmarks: int | None = None,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> LocateResult:
    """Find where and when a series is dependent: in which features, in a mixture of them, in episodes or in repeats.

    It starts with the focused test, and names nothing unless that rejects. Each kind of finding has its own test.

    Parameters
    ----------
    series, space
        As for `objspace.test`, in one space. The features are those that the space gives, such as each variance and
        correlation of a matrix, or else the leading coordinates.
    model
        As for `objspace.test`. The findings then say where the model fails.
    level
        The chance of a false finding, for each kind: features, leaders, a direction, episodes, repeats and
        the parts of a record.
    n_resamples, landmarks, rng, workers, progress
        As for `objspace.test`.

    Returns
    -------
    LocateResult
        With `pvalue`, `features`, `direction`, `episodes` and `repeats`; and `summary()`, `to_frame()` and `plot()`.

    Examples
    --------
    >>> import objspace
    >>> sensors = objspace.simulate.iid(200, rng=0, dim=40)
    >>> sensors[:, 7] = objspace.simulate.var(200, rng=1, dim=1, rho=0.7)
    >>> objspace.locate(sensors, rng=0).features
    [7]
    """
    if is_several(space):
        raise ValueError("locate names the features of one space, and takes no list of them")
    model = checked_model(model)
    plan = Plan(
        statistic="focused", n_resamples=n_resamples, landmarks=landmarks, level=level, after_model=model is not None
    )
    seed, pool = seed_of(rng), Workers(workers, progress)
    prepared = PreparedSeries.for_plan(as_series(series), resolve(space), plan, seed, pool)
    run = run_test(prepared, model, plan)
    parts = pvalues_of_parts(prepared, model, plan) if run.rejects else {}
    with serial_blas():
        return Findings(run, seed, pool).result(parts)
