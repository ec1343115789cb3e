"""A finished run as a `TestResult`."""

from contextlib import nullcontext
from typing import Any

import numpy as np

from objspace._utils.quiet import quiet
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import Run
from objspace.analyses.shared.seasons import season_sentence, warnings_of_a_hidden_season
from objspace.analyses.shared.strength import FIRST_LAGS, first_lags
from objspace.engine.multiplicity import lags_by_maximum
from objspace.engine.pvalues import central_range, critical_value
from objspace.engine.statistics.spectral import process
from objspace.engine.views.base import NEAR_LAGS
from objspace.errors import warned
from objspace.space.measuring.distances import Sample

# How much of the null draws a result keeps for its pictures.
ENVELOPE_FREQUENCIES = np.linspace(0, np.pi, 201)
ENVELOPE_DRAWS = 999
MANY_FEATURES = 10
FLOOR = (
    "In so many dimensions, dependence at one lag raises the auto-distance correlation at every lag. The p-value "
    "holds, but the strength and its lag say little. locate gives each feature's own."
)
SAME_IN_EVERY_ORDER = "The {} has the same value in every order that was tried, so it can find no dependence here."


def result_of(run: Run, seed: int, *, quietly: bool = False) -> TestResult:
    """`quietly` keeps the notes, but gives no warnings of them."""
    draws, outcome = run.draws, run.outcome
    centred, level, skipped = draws.centred, draws.plan.level, draws.null.first_lag - 1
    with quiet() if quietly else nullcontext():
        notes = notes_of(run)
    first = draws.null.lag_by_lag(draws.xi[:, : skipped + FIRST_LAGS])
    compared = first if skipped else first[:, : first_lags(centred.n, draws.terms.max_lag)]
    lags = lags_by_maximum(compared, centred.n, level, centred.noise, fitted=draws.null.fitted)
    standout: Any = (np.flatnonzero(lags.adjusted_pvalues <= level) + 1).tolist()
    season = season_sentence(draws.tested) if run.rejects else ""
    pictured = slice(1, ENVELOPE_DRAWS + 1)
    envelope = central_range(process(draws.xi[pictured], ENVELOPE_FREQUENCIES), level)
    return TestResult(
        statistic=float(outcome.statistics[0]),
        pvalue=run.pvalue,
        null_distribution=outcome.statistics[1:],
        statistic_name=draws.plan.statistic_name,
        evidence=outcome.evidence,
        account=[sentence for sentence in (outcome.explanation, season) if sentence],
        seed=seed,
        notes=notes,
        standout_lags=standout,
        has_many_features=_has_many_features(draws.tested.sample),
        adcv_band=centred.in_data_units(draws.at_tested_lags(critical_value(first[pictured], level))),
        process_envelope=centred.in_data_units(envelope),
        **draws.record(),
    )


def _has_many_features(sample: Sample) -> bool:
    """As far as the size of one object shows, since finding the features would slow a plain test down."""
    if sample.space.reads in ("distances", "network"):
        return sample.space.reads == "network"
    container = sample.series.source
    return not container.comes_apart or container.size >= MANY_FEATURES


def notes_of(run: Run) -> list[str]:
    """The reasons to read its p-value with care. The serious ones warn too."""
    draws, notes = run.draws, run.draws.notes()
    # Without negative type, dependence can make the ADCV negative too.
    if run.rejects and draws.null.is_of_independence and draws.tested.negative_type != "no":
        notes += warned(draws.plan.test_statistic.caveats(draws.xi, draws.plan.level))
    if not run.rejects:
        notes += warnings_of_a_hidden_season(draws)
    if draws.plan.has_own_statistic and not draws.centred.constant and run.outcome.pvalues.min() == 1:
        notes += warned([SAME_IN_EVERY_ORDER.format(draws.plan.statistic_name)])
    return notes + [FLOOR] * _has_a_floor(run)


def _has_a_floor(run: Run) -> bool:
    draws, source = run.draws, run.draws.tested.sample.series.source
    if not run.rejects or not draws.null.is_of_independence or not source.comes_apart or 2 * source.size < source.n:
        return False
    first = draws.at_tested_lags(draws.xi[0])[: first_lags(draws.tested.n, draws.terms.max_lag)]
    return len(first) > NEAR_LAGS and bool(first[1:].min() > first.max() / 2 and first[-1] > first[NEAR_LAGS])
