"""The sentences with which a test's summary starts."""

from objspace.analyses.shared.evidence import figures_text, how_sure, no_evidence_text
from objspace.model.record import FittedModel

CONFINED = (
    "These objects have many features, and this test can miss dependence in only a few of them, or in one spell of "
    "time. locate looks for that."
)
WRONG_SIDE = (
    "The statistic is smaller than in nearly all other orders, and only large values count. If small ones mean "
    "dependence, let the function return its negative."
)


def verdict(
    pvalue: float, level: float, n_resamples: int, model: FittedModel | None, min_lag: int
) -> tuple[str, list[str]]:
    """The headline, and what to make of it."""
    figures, no_evidence = figures_text(pvalue, level, n_resamples), no_evidence_text(pvalue)
    rejected, smallest = pvalue <= level, 1 / (n_resamples + 1)
    if min_lag > 1:
        headline, meaning = _of_later_lags(rejected, no_evidence, figures, min_lag)
    elif model is None:
        headline, meaning = _plain(rejected, no_evidence, figures)
    else:
        headline, meaning = _of_model(rejected, no_evidence, figures, model)
    if rejected and pvalue <= smallest:
        meaning += f" No smaller p-value can come from {n_resamples:,} resamples."
    if smallest > level:
        meaning += f" With {n_resamples} resamples, no series could be rejected: use more."
    return headline, [meaning, *how_sure(pvalue, level, n_resamples)]


def _plain(rejected: bool, no_evidence: str, figures: str) -> tuple[str, str]:
    if rejected:
        return (
            f"Serial dependence found: independence is rejected {figures}.",
            "The order of the observations matters, so methods that assume an i.i.d. sample can mislead here. "
            "A trend, a season or a change of distribution also gives this result.",
        )
    return (
        f"{no_evidence} of serial dependence {figures}.",
        "This does not prove independence: weak dependence, or a kind that this test sees poorly, can go unnoticed.",
    )


def _of_later_lags(rejected: bool, no_evidence: str, figures: str, min_lag: int) -> tuple[str, str]:
    if rejected:
        return (
            f"Serial dependence found from lag {min_lag} on, {figures}.",
            f"If these are errors of forecasts {min_lag} steps ahead, then earlier errors tell something of them: of "
            "their sign, or only of their size. A trend also gives this result.",
        )
    return (
        f"{no_evidence} of serial dependence from lag {min_lag} on, {figures}.",
        "Nearer lags were not tested, and may be dependent. Weak dependence can go unnoticed.",
    )


def _of_model(rejected: bool, no_evidence: str, figures: str, model: FittedModel) -> tuple[str, str]:
    if rejected:
        meaning = "The order of the residuals matters more than fitting explains, so the model misses something."
        if model.components not in (None, model.dimension):
            meaning += (
                f" Only {model.components} of the {model.dimension} components predict the others in it, and an "
                "autoregression with more (components=, --components) might pass."
            )
        return f"The model ({model.description}) is rejected {figures}: it leaves dependence.", meaning
    meaning = "This does not prove the model: another may fit as well, and weak dependence can go unnoticed."
    if model.trend:
        meaning += " A trend and a long memory cannot be told apart."
    if model.breaks_found and model.breaks:
        meaning += " The breaks describe the series, and are no test of change."
    return f"{no_evidence} of dependence left after the model ({model.description}) {figures}.", meaning
