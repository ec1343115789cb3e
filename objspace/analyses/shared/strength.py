"""How strong the dependence is, from the auto-distance correlation (ADCF)."""

from collections.abc import Sequence

import numpy as np

from objspace._utils.types import Floats
from objspace.results.summary import in_words

FIRST_LAGS = 60
NAMED_LAGS = 3
# The ADCF is on the scale of a squared correlation. For normal numbers these are correlations of about 0.25 and 0.55.
WEAK, STRONG = 0.05, 0.25


def first_lags(n: int, max_lag: int) -> int:
    """How many lags are looked at one by one. Later ones have few pairs, and much noise."""
    return max(1, min(FIRST_LAGS, n // 3, max_lag))


def strongest(adcf: Floats, n: int, first_lag: int = 1, *, fitted: bool = False) -> tuple[float, int]:
    """The largest ADCF among the first lags, and its lag. A `fitted` model may leave none, but not less.

    Its estimate can pass 1, which it cannot itself.
    """
    place = int(adcf[: first_lags(n, len(adcf))].argmax())
    return float(np.clip(adcf[place], 0 if fitted else -np.inf, 1)), first_lag + place


def strength_word(value: float) -> str:
    return "weak" if value < WEAK else "moderate" if value < STRONG else "strong"


def strength_facts(
    adcf: Floats, n: int, first_lag: int, beyond_chance: Sequence[int], rejected: bool, *, after_refits: bool
) -> dict[str, str]:
    """The lines of a summary. Only a value beyond chance is called weak or strong."""
    value, lag = strongest(adcf, n, first_lag, fitted=True)
    word = "no single lag stands out, but they do together" if rejected else "within chance for a single lag of many"
    scale = (
        "auto-distance correlation above that of the refits"
        if after_refits
        else "auto-distance correlation from 0 to 1"
    )
    facts = {"strength": f"{value:.2g} at lag {lag}, as {scale}: {strength_word(value) if beyond_chance else word}"}
    if beyond_chance:
        lags = np.array(beyond_chance)
        named = lags[np.argsort(-adcf[lags - first_lag], kind="stable")[:NAMED_LAGS]].tolist()
        more = f", of {len(lags)} that stand out" if len(lags) > NAMED_LAGS else ""
        facts["strongest lags"] = in_words(named) + more
    return facts
