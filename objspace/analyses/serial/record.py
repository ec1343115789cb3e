"""A finished run as a `TestResult`."""

from contextlib import nullcontext
from typing import Any

import numpy as np

from objspace._utils.quiet import quiet
from objspace.analyses.serial.options import LONGEST_PERMUTED
from objspace.analyses.serial.result import TestResult
from objspace.analyses.serial.run import Run, null_of
from objspace.analyses.shared.cycles import best_period, without_trend
from objspace.analyses.shared.strength import FIRST_LAGS, first_lags
from objspace.engine.multiplicity import lags_by_maximum
from objspace.engine.nulls import NULLS
from objspace.engine.pvalues import central_range, critical_value
from objspace.engine.statistics import STATISTICS
from objspace.engine.statistics.spectral import process
from objspace.errors import warned
from objspace.model.autoregression import without_first_lag
from objspace.runtime.blas import serial_blas
from objspace.series.time.seasons import calendar_span

# How much of the null draws a result keeps for its pictures.
ENVELOPE_FREQUENCIES = np.linspace(0, np.pi, 201)
ENVELOPE_DRAWS = 999


def result_of(run: Run, seed: int, *, quietly: bool = False) -> TestResult:
    """`quietly` keeps the notes, but gives no warnings of them."""
    centred, options, subject, null = run.centred, run.options, run.subject, run.xi[1 : ENVELOPE_DRAWS + 1]
    first = NULLS[options.method_for(centred.n)]().lag_by_lag(run.xi[:, : options.min_lag - 1 + FIRST_LAGS])
    with quiet() if quietly else nullcontext():
        notes = notes_of(run)
    envelope = central_range(process(null, ENVELOPE_FREQUENCIES), options.level)
    xi = first if options.min_lag > 1 else first[:, : first_lags(centred.n, run.xi.shape[1])]
    lags = lags_by_maximum(xi, centred.n, options.level, centred.noise, fitted=subject.model is not None)
    band = centred.in_data_units(centred.per_pair(critical_value(first[1 : len(null) + 1], options.level)))
    standout: Any = (np.flatnonzero(lags.adjusted_pvalues <= options.level) + 1).tolist()
    return TestResult(
        statistic=float(run.outcome.statistics[0]),
        pvalue=float(run.outcome.pvalues[0]),
        null_distribution=run.outcome.statistics[1:],
        statistic_name=options.statistic,
        evidence=run.outcome.evidence,
        account=[sentence for sentence in (run.outcome.explanation, _season(run)) if sentence],
        method=options.method_for(centred.n),
        n_resamples=len(run.xi) - 1 + (0 if subject.model is None else subject.model.failed),
        level=options.level,
        seed=seed,
        notes=notes,
        standout_lags=standout,
        adcv_band=band[options.min_lag - 1 :],
        process_envelope=centred.in_data_units(envelope),
        **subject.record(centred, run.xi, options.min_lag),
    )


def _season(run: Run) -> str:
    """A season that the tested series or residuals still have, if the test rejects."""
    trace = run.subject.trace
    if trace is None or trace.step > 1 or run.outcome.pvalues[0] > run.options.level:
        return ""
    values = trace.values[:, -trace.fitted.shape[1] :] - trace.fitted if trace.fitted.size else trace.values
    values = np.where(np.isfinite(values), values, 0)
    with serial_blas():
        period = best_period(without_first_lag(without_trend(values.T / (np.abs(values).max() or 1))))
    if period is None:
        return ""
    span = calendar_span(period, run.subject.sample.timeline)
    return (
        f"There is a season: the pattern repeats every {period} observations{f', which is a {span}' if span else ''}."
    )


def notes_of(run: Run) -> list[str]:
    """The reasons to read its p-value with care. The serious ones warn too."""
    options, subject = run.options, run.subject
    method, notes = options.method_for(subject.n), subject.caveats(run.centred)
    if options.method == "auto" and method == "asymptotic" and not options.landmarks:
        notes.append(f"The asymptotic method was chosen because n is above {LONGEST_PERMUTED:,}.")
    notes += warned(NULLS[method]().caveats(run.centred)) + null_of(subject, options).notes(subject.n)
    # Without negative type, dependence can make the ADCV negative too.
    plain = subject.model is None and options.min_lag == 1 and subject.sample.negative_type != "no"
    if plain and run.outcome.pvalues[0] <= options.level:
        notes += warned(STATISTICS[options.statistic]().caveats(run.xi, options.level))
    return notes
