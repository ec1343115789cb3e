"""How much a p-value says, beyond the side of the level that it is on."""

import math

WEAK, UNCLEAR = 0.01, 0.1  # a rejection above the first is on weak evidence, and a pass below the second is unclear


def is_weak(pvalue: float, level: float, least: float) -> bool:
    """The `least` p-value that the resamples allow may stand for any smaller one."""
    return bool(max(WEAK, least * (1 + 1e-9)) < pvalue <= level)


def figures_text(pvalue: float, level: float, n_resamples: int) -> str:
    """The end of a headline."""
    weak = ", on weak evidence" * is_weak(pvalue, level, 1 / (n_resamples + 1))
    return f"at the {100 * level:g}% level (p = {pvalue:.3g}){weak}"


def no_evidence_text(pvalue: float) -> str:
    """The start of a headline, for a test that does not reject."""
    return "No clear evidence" if pvalue <= UNCLEAR else "No evidence"


def how_sure(pvalue: float, level: float, n_resamples: int) -> list[str]:
    """A finding for a p-value that is neither clearly small nor large."""
    sentences, least = [], 1 / (n_resamples + 1)
    if is_weak(pvalue, level, least):
        sentences.append(f"Chance alone gives a p-value this small about once in {1 / pvalue:.0f} tests.")
    error = math.sqrt(level * (1 - level) / n_resamples)
    if pvalue > least and level >= least and abs(pvalue - level) < 2 * error:
        sentences.append("So near the level, another seed could change the verdict. More resamples steady it.")
    return [" ".join(sentences)] if sentences else []
