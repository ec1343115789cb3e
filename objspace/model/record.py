"""What a result keeps of its model."""

from typing import Any

import attrs

SOURCE = "The test after a model is objspace's own."
BURST_KEPT = "share of a burst of volatility that is left a step later"
MOST_SHOWN = 12
ORIGINS = {
    "embedding": "the space's own, which keep its distances",
    "space": "given by the space; the residuals are measured by Euclidean distance in them",
    "scaling": "from classical scaling of the distances",
}


def _listed(value: Any) -> Any:
    """JSON gives a tuple back as a list."""
    return tuple(value) if isinstance(value, list) else value


@attrs.frozen(kw_only=True)
class FittedModel:
    """What was fitted. A user's own model has only its `description`, `exact` and `failed`.

    `trend` is the trend's degrees of freedom, or 0. With several seasons, `period` and `harmonics` have an entry for
    each. `breaks` are positions, `break_times` their labels, and
    `breaks_found` says whether they came from the data. `kinks` and `outliers` are given likewise.
    `order` is the last of the `lags`. `components` of the
    `dimension` coordinates predict the others at the first. `explained` is the share of the coordinates' sum of squares
    that the model accounts for, and `predicted` the same in observations that were left out of the fit.
    `exact` is whether the test's level is exact. `dropped` is the share of the distances'
    spectrum that no coordinates can hold, and `failed` the number of refits that failed. `coefficients` has the
    main figures of the fit, each named in words.
    """

    description: str
    exact: bool
    explained: float | None = None
    predicted: float | None = None
    trend: int = 0
    period: Any = attrs.field(default=None, converter=_listed)
    harmonics: Any = attrs.field(default=None, converter=_listed)
    breaks: tuple[int, ...] = attrs.field(default=(), converter=tuple[int, ...])
    break_times: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    breaks_found: bool = False
    kinks: tuple[int, ...] = attrs.field(default=(), converter=tuple[int, ...])
    kink_times: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    outliers: tuple[int, ...] = attrs.field(default=(), converter=tuple[int, ...])
    outlier_times: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    covariates: tuple[str, ...] = attrs.field(default=(), converter=tuple[str, ...])
    order: int = 0
    lags: tuple[int, ...] = attrs.field(default=(), converter=tuple[int, ...])
    memory: bool | tuple[int, ...] = attrs.field(default=False, converter=_listed)
    volatility: bool = False
    components: int | None = None
    dimension: int | None = None
    coordinates: str | None = None
    dropped: float = 0.0
    failed: int = 0
    coefficients: dict[str, float] = attrs.field(factory=dict, hash=False)

    @property
    def _is_of_terms(self) -> bool:
        """Whether it is an `objspace.Model`, and not a user's own."""
        return self.dimension is not None


def share_text(share: float) -> str:
    """Only the whole is 100%."""
    return f"{min(share, 0.999):.1%}" if 0.99 < share < 1 - 1e-9 else f"{share:.0%}"


def coefficient_texts(model: FittedModel) -> dict[str, str]:
    texts = {meaning: f"{value:.3g}" for meaning, value in model.coefficients.items()}
    if model.coefficients.get(BURST_KEPT, 0) >= 1:
        texts[BURST_KEPT] = "all, so bursts do not fade"
    return texts


def model_facts(model: FittedModel | None) -> dict[str, str]:
    """The lines of a summary."""
    if model is None:
        return {}
    facts = {"model": model.description}
    if model.explained is not None and model.description != "changing volatility":
        facts["model"] += f", which explains {share_text(model.explained)} of the variation"
        facts["model"] += "" if model.predicted is None else f", and predicts {share_text(model.predicted)}"
    if model.coefficients:
        lines = [f"{meaning}: {text}" for meaning, text in coefficient_texts(model).items()]
        more = [f"and {len(lines) - MOST_SHOWN} more"] if len(lines) > MOST_SHOWN else []
        facts["coefficients"] = "\n".join(" ".join(line.split()) for line in lines[:MOST_SHOWN] + more)
    if model.breaks:
        facts["breaks found" if model.breaks_found else "breaks"] = f"new regimes from {', '.join(model.break_times)}"
    if model.covariates:
        facts["covariates"] = ", ".join(model.covariates)
    if model.components == 0:
        facts["predictors"] = "each component predicts only itself"
    elif model.components not in (None, model.dimension):
        facts["predictors"] = f"the leading {model.components} components; each of the others predicts only itself"
    if model.coordinates is not None:
        lost = f", without the {model.dropped:.1%} that is not Euclidean" if model.dropped else ""
        facts["coordinates"] = f"{model.dimension}, {ORIGINS[model.coordinates]}{lost}"
    if model.exact:
        facts["level"] = "exact: observations change places within their season and regime"
    elif model.breaks_found:
        facts["level"] = "approximate: the breaks were chosen from the data"
    else:
        facts["level"] = "approximate: each resample rebuilds the series and refits the model"
    return facts
