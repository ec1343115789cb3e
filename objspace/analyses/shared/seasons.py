"""A season that the tested series or residuals have, in words."""

import numpy as np

from objspace._utils.types import Floats
from objspace.analyses.shared.draws import Draws
from objspace.analyses.shared.tested import Tested
from objspace.errors import warned
from objspace.model.columns import orthonormal
from objspace.model.search.season import season_in, waves
from objspace.series.time.seasons import calendar_span
from objspace.series.time.timeline import Timeline

HIDDEN = (
    "There is a season, though: {} repeats every {}. That is dependence from lag {} on, which this test cannot see, "
    "since shifts of the series have the season too. diagnose describes it."
)
FAR_SHIFTS = (
    "The series depends on far shifts of itself, as under a season or a trend. That is dependence from lag {} on, "
    "which this test cannot see, since it compares with those shifts. diagnose describes it."
)
HARMONICS = 6
# For independent data, xi / V(0) stays below this in 97.5% of draws. Each dependent lag can add twice as much.
WIDEST_NULL = 4


def season_sentence(tested: Tested) -> str:
    """It is empty if there is none."""
    values, timeline = _traced(tested), tested.sample.timeline
    if values is None or (period := season_in(values, timeline)) is None:
        return ""
    return f"There is a season: the pattern repeats every {_length(period, timeline)}."


def warnings_of_a_hidden_season(draws: Draws) -> list[str]:
    """For a test from `min_lag` on that finds nothing."""
    min_lag, timeline = draws.null.first_lag, draws.tested.sample.timeline
    if min_lag == 1 or not draws.centred.variance:
        return []
    if (values := _traced(draws.tested)) is not None:
        sizes = np.linalg.norm(values - np.median(values, axis=0), axis=1, keepdims=True)
        for what, columns in (("the pattern", values), ("the size of the values", sizes)):
            period = season_in(columns, timeline)
            if period is not None and _is_beyond_memory(columns, period, timeline, min_lag):
                return warned([HIDDEN.format(what, _length(period, timeline), min_lag)])
    spread = np.quantile(draws.xi[1:, min_lag - 1 :], 0.975) / draws.centred.variance
    return warned([FAR_SHIFTS.format(min_lag)]) if spread > WIDEST_NULL * (2 * min_lag - 1) else []


def _is_beyond_memory(values: Floats, period: float, timeline: Timeline, min_lag: int) -> bool:
    """With the dependence that is allowed, a wave explains up to `min_lag` times as much as by chance alone."""
    slots = np.arange(len(values)) if timeline.slots is None else timeline.slots
    columns = orthonormal(waves(period, min(int(period // 2), HARMONICS), slots))
    centred = values - values.mean(axis=0)
    by_chance = columns.shape[1] * (centred**2).mean(axis=0)
    return bool((((columns.T @ centred) ** 2).sum(axis=0) > 2 * min_lag * by_chance).any())


def _traced(tested: Tested) -> Floats | None:
    """The leading coordinates of what is tested, if those of every observation were kept."""
    if (trace := tested.trace) is None or trace.step > 1:
        return None
    values = trace.values.T.copy()
    if trace.fitted.size:
        values[: -trace.fitted.shape[1]] = np.nan
        values[-trace.fitted.shape[1] :] -= trace.fitted.T
    return values


def _length(period: float, timeline: Timeline) -> str:
    has_gaps = timeline.slots is not None and timeline.slots[-1] >= timeline.n
    length = f"{round(period, 1):g} {'steps' if has_gaps else 'observations'}"
    span = calendar_span(period, timeline)
    return f"{length}, which is a {span}" if span else length
