"""The words that the results of several analyses have in common."""

from collections.abc import Mapping
from typing import Any

from objspace.engine.nulls import NULLS
from objspace.model.record import SOURCE, FittedModel, share_text
from objspace.results.summary import NextStep

LANDMARK_SOURCE = "The test with landmarks is objspace's own, by the Nyström method of Williams and Seeger (2001)."


def landmark_facts(count: int | None, share: float | None) -> dict[str, str]:
    """The line of a summary."""
    if share is None:
        return {}
    kept = share_text(min(share, 0.999))
    return {"landmarks": f"{count:,} random observations, which keep {kept} of the variation"}


def space_text(name: str, options: Mapping[str, Any]) -> str:
    """A space with its options, long lists left out."""
    shown = [f"{key}=[...]" if isinstance(value, list) else f"{key}={value}" for key, value in options.items()]
    return f"{name} ({', '.join(shown)})" if shown else name


def series_text(n: int, model: FittedModel | None) -> str:
    return f"n = {n:,}" if model is None else f"n = {n:,} residuals"


def resampling_text(method: str, n_resamples: int, seed: int, model: FittedModel | None) -> str:
    if model is None:
        return f"{n_resamples:,} {NULLS[method].title}, seed {seed}"
    failed = f", of which {model.failed:,} failed" if model.failed else ""
    return f"{n_resamples:,} {NULLS[method].title} of the residuals{failed}, seed {seed}"


def dependence_text(model: FittedModel | None) -> str:
    return "serial dependence" if model is None else f"dependence left after {model.description}"


def method_sources(method: str, model: FittedModel | None, landmarks: int | None) -> list[str]:
    sources = (NULLS[method].source, "" if model is None else SOURCE, LANDMARK_SOURCE if landmarks else "")
    return [source for source in sources if source]


def step_to_diagnose(purpose: str, model: FittedModel | None, landmarks: int | None = None) -> NextStep:
    """On top of the model that was in use, if a diagnosis can keep it."""
    return NextStep(purpose, "diagnose", same_model=model is not None and model._is_of_terms, landmarks=landmarks)


def next_step(rejected: bool, model: FittedModel | None, landmarks: int | None, min_lag: int) -> NextStep:
    if min_lag > 1:
        flags = ["--min-lag", str(min_lag)]
        return NextStep("to see each lag", "adcv", flags=flags, landmarks=landmarks, min_lag=min_lag)
    if rejected and model is None:
        purpose = "to learn why (a trend, a season, breaks, memory or volatility)"
        return NextStep(purpose, "diagnose", landmarks=landmarks)
    if model is None:
        return NextStep("to see each lag", "adcv", landmarks=landmarks)
    return NextStep("to see what the model leaves at each lag", "adcv", same_model=True, landmarks=landmarks)
