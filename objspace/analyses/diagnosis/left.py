"""Where the dependence lies that a rejected description leaves, and whether it is large enough to matter."""

import attrs
import numpy as np

from objspace._utils.types import Floats
from objspace.analyses.diagnosis.judging import Judged
from objspace.analyses.location import words
from objspace.analyses.location.findings import Findings
from objspace.analyses.location.names import lie_along_a_line, names_of
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.analyses.shared.strength import WEAK
from objspace.analyses.shared.tested import ModelResiduals
from objspace.engine.xi import FeatureValues
from objspace.model.autoregression import effective_dimension
from objspace.runtime.blas import serial_blas

MOST_RESAMPLES = 99
LAGS, OBSERVATIONS_A_LAG = 24, 8


@serial_blas()
def about_what_is_left(judged: Judged, prepared: PreparedSeries) -> list[str]:
    """Sentences, of which the last says whether it matters."""
    draws, fit, features = judged.run.draws, judged.fit, prepared.features
    if fit is None:
        values, residuals = FeatureValues(features.values[judged.checked]), prepared.coordinates.values
        tested = attrs.evolve(draws.tested, features=values, labels=features.labels)
    else:
        tested = attrs.evolve(
            ModelResiduals.of(prepared.sample, fit.with_features(features.values)), labels=features.labels
        )
        residuals = fit.estimation.residuals
    plan = attrs.evolve(
        draws.plan, n_resamples=min(draws.plan.n_resamples, max(MOST_RESAMPLES, round(5 / draws.plan.level)))
    )
    run = attrs.evolve(judged.run, draws=attrs.evolve(draws, tested=tested, plan=plan, null=tested.null(plan)))
    findings, along_a_line = (
        Findings(run, prepared.seed, prepared.workers),
        lie_along_a_line(features.labels, tested.sample),
    )
    table = findings.features(names_of(features.labels, tested.sample, along_a_line))
    where = words.about_features(table, along_a_line, plan.level)[:1] if len(table) > 1 else []
    item = "observation" if fit is None else "residual"
    where += words.about_episodes(findings.episodes(), None, item, plan.level)
    where += words.about_repeats(findings.repeats(), item, plan.level)
    strongest = max((each.strength for each in table if each.pvalue <= plan.level), default=0.0)
    return [*(where or judged.result._evidence(plan.level)), _importance(residuals, judged.candidate.left, strongest)]


def _importance(residuals: Floats, left: float, strongest: float) -> str:
    """`left` is an auto-distance correlation, and `strongest` the strength of a feature."""
    n, centred = len(residuals), residuals - residuals.mean(axis=0)
    lags = range(1, 1 + max(1, min(LAGS, n // OBSERVATIONS_A_LAG)))
    correlations = np.array([(centred[lag:] * centred[:-lag]).sum() for lag in lags]) / ((centred**2).sum() or 1)
    squares = max(0, (correlations**2).sum() - len(lags) / (n * effective_dimension(centred)))
    share = squares / (1 + squares)
    removed = f"about {share:.0%}" if share >= 0.01 else "under 1%"
    gain = f"a linear forecast could remove {removed} of its variance"
    if share >= WEAK:
        return f"It matters for forecasts and standard errors: {gain}."
    if strongest**2 >= 2 * WEAK:
        return f"It matters for that feature, whose past predicts {strongest**2:.0%} of it, but hardly for the whole."
    if left >= WEAK:
        return f"It can matter for intervals and risks, but little for a forecast of the mean: {gain}."
    return f"It is too small to matter for a linear forecast, which could remove {removed} of its variance."
