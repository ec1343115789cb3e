"""`objspace.cross`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from objspace._utils.arguments import seed_of, stream
from objspace._utils.types import Seed
from objspace.analyses.cross import standstill
from objspace.analyses.cross.options import Options
from objspace.analyses.cross.result import CrossResult
from objspace.analyses.cross.sides import AUTO, Side, floats_needed, naming
from objspace.analyses.shared.prepared import PreparedSeries, checked_model
from objspace.engine.leads import leads_of
from objspace.errors import warned
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.series.time.matching import doubts_about_days
from objspace.series.time.overlap import overlap_of, step_of
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

FEWEST_EFFECTIVE = 30
LONGEST_WHOLE = 10_000  # observations; a longer series that the other covers only in part is fitted by landmarks
PERSISTENT = (
    "Both series change so slowly, or in such like cycles, that they hold few independent times. The p-value is then "
    "too small more often than it says."
)
STILL = (
    "Both series are constant for most of the time {}, as zeros before a launch are. That alone makes them seem "
    "linked: leave those times out."
)
CURE = " With models='auto', each one's own trend, seasons and memory are taken out first."


def cross(
    x: Any,
    y: Any,
    spaces: SpaceLike | Sequence[SpaceLike] = "vector:euclidean",
    *,
    models: Any = AUTO,
    max_lag: int | None = None,
    n_resamples: int = 999,
    landmarks: int | None = None,
    level: float = 0.05,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> CrossResult:
    """Test whether two series move together, at any lead or lag, and say which leads.

    Each one's own trend, breaks, seasons and memory are taken out first. The test sees nonlinear links and shared
    volatility too. A lead is no proof of cause.

    Parameters
    ----------
    x, y
        Two series, as for `objspace.test`. They meet by their dates or labels, or else must have one length.
    spaces
        One for both, or a pair.
    models
        What to take out: "auto" finds it as `diagnose` does, but leaves the volatility in. Or None for nothing, or a
        model as for `objspace.test`. One serves both series, and a pair gives each its own.
    max_lag
        The longest lead of either series, in steps. None is 10, or a tenth of the common times if that is less.
    n_resamples
        The p-value can fall to about one over this. It takes several shifts for each, and all that a long series has.
    landmarks, level, rng, workers, progress
        As for `objspace.test`.

    Returns
    -------
    CrossResult
        With the `pvalue` and the strongest `lag`, which is positive if x leads; and with `summary()`, `to_frame()` and
        `plot()`.

    Examples
    --------
    >>> import objspace
    >>> x, noise = (objspace.simulate.var(203, rng=seed, dim=1, rho=0.8) for seed in (0, 1))
    >>> pair = objspace.cross(x[3:], 0.5 * x[:-3] + noise[3:], rng=0)
    >>> pair.lag, pair.pvalue < 0.01
    (3, True)
    """
    options = Options(max_lag, n_resamples, landmarks, level, seed_of(rng))
    both, names, pool = (as_series(x), as_series(y)), _names(x, y), Workers(workers, progress)
    configured, chosen = list(map(resolve, _pair("spaces", spaces))), list(map(_model, _pair("models", models)))
    common = None
    if all(each.timeline.n for each in both) and all(space.reads != "distances" for space in configured):
        common = overlap_of(both[0].timeline, both[1].timeline, names).timeline.n
        options.reach(common)  # before any work
    sides, reserve = [], partial(floats_needed, landmarks, common)
    longest = None if common is None else max(common, LONGEST_WHOLE)
    for place, name in enumerate(names):
        with naming(name):
            # The same landmarks, or the same noise against ties, would tie the two together.
            seed = seed_of(stream(options.seed, place))
            prepared = PreparedSeries(
                both[place], configured[place], seed, pool, reserve, landmarks, revisits=True, longest_whole=longest
            )
            sides.append(Side.of(name, prepared, chosen[place]))
    return _tested(sides[0], sides[1], options, pool)


def _names(x: Any, y: Any) -> tuple[str, str]:
    first, second = (getattr(each, "name", None) for each in (x, y))
    are_usable = isinstance(first, str) and isinstance(second, str) and first and second and first != second
    return (" ".join(str(first).split())[:40], " ".join(str(second).split())[:40]) if are_usable else ("x", "y")


def _pair(name: str, given: Any) -> Sequence[Any]:
    if not isinstance(given, list | tuple):
        return given, given
    if len(given) != 2:
        raise ValueError(f"{name} must be one for both series, or a pair, and not {len(given)}")
    return given


def _model(given: Any) -> Any:
    if isinstance(given, str) and given != AUTO:
        raise ValueError(f"a model is 'auto', None, or an objspace.Model, and not {given!r}")
    return given if isinstance(given, str) else checked_model(None if given is False else given)


def _tested(x: Side, y: Side, options: Options, workers: Workers) -> CrossResult:
    timeline, in_x, in_y = overlap_of(x.timeline, y.timeline, (x.name, y.name))
    used = np.flatnonzero(np.isin(in_x, x.positions) & np.isin(in_y, y.positions))
    reach = options.reach(len(used), " that have all their models' lags" * (len(used) < timeline.n))
    first, second = x.views(in_x[used], workers), y.views(in_y[used], workers)
    slots = used if timeline.slots is None else timeline.slots[used]
    leads = leads_of(first, second, slots, reach, options.n_resamples, options.seed, workers)
    notes = [f"For {x.name}: {note}" for note in x.tested.caveats(first.distance)]
    notes += [f"For {y.name}: {note}" for note in y.tested.caveats(second.distance)]
    notes += warned(doubts_about_days(x.timeline, y.timeline, (x.name, y.name)))
    if still := standstill.shared(x.standstills(in_x[used]), y.standstills(in_y[used])):
        notes += warned([STILL.format(timeline.span(int(used[still[0]]), int(used[still[-1]])))])
    if leads.effective < min(FEWEST_EFFECTIVE, len(used) / 3):
        notes += warned([PERSISTENT + CURE * (not x.words or not y.words)])
    step, unit = step_of(timeline)
    return CrossResult(
        pvalue=leads.pvalue,
        lag=leads.lag,
        views=leads.views,
        strengths=leads.strengths,
        pvalues=leads.pvalues,
        adjusted_pvalues=leads.adjusted_pvalues,
        band=float(np.quantile(leads.null_strengths, 1 - options.level)),
        series=(x.record(workers), y.record(workers)),
        n=len(used),
        common=timeline.n,
        span=(timeline.text(0), timeline.text(timeline.n - 1)) if timeline.is_labelled else (),
        step=step,
        unit=unit,
        n_resamples=len(leads.null_strengths),
        landmarks=options.landmarks,
        level=options.level,
        seed=options.seed,
        notes=notes,
    )
