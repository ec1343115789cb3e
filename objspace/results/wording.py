"""The sentences of the summaries."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

METHOD_NAMES = {
    "permutation": "permutations",
    "bootstrap": "wild bootstrap draws",
    "dependent-bootstrap": "dependent wild bootstrap draws",
    "asymptotic": "draws from the asymptotic limit law",
}
STATISTIC_NAMES = {"cvm": "Cramer-von Mises", "ks": "Kolmogorov-Smirnov", "adaptive": "adaptive"}


def verdict(pvalue: float, level: float, n_resamples: int) -> list[str]:
    """The headline, and what to make of it."""
    percent, smallest = f"{100 * level:g}%", 1 / (n_resamples + 1)
    if pvalue <= level:
        floor = f" No smaller p-value can come from {n_resamples:,} resamples." if pvalue <= smallest else ""
        return [
            f"Serial dependence found: independence is rejected at the {percent} level (p = {pvalue:.3g}).",
            "The order of the observations matters, so methods that assume an i.i.d. sample can mislead here. "
            f"A trend, a season or a change of distribution also gives this result.{floor}",
        ]
    too_few = f" With {n_resamples} resamples, no series could be rejected: use more." if smallest > level else ""
    return [
        f"No evidence of serial dependence at the {percent} level (p = {pvalue:.3g}).",
        "This does not prove independence: weak dependence, or a kind that this test sees poorly, can go "
        f"unnoticed.{too_few}",
    ]


def space_text(name: str, options: Mapping[str, Any]) -> str:
    """A space with its options, long lists left out."""
    shown = [f"{key}=[...]" if isinstance(value, list) else f"{key}={value}" for key, value in options.items()]
    return f"{name} ({', '.join(shown)})" if shown else name


def resampling_text(method: str, n_resamples: int, seed: int) -> str:
    return f"{n_resamples:,} {METHOD_NAMES[method]}, seed {seed}"


def layout(sentences: list[str], facts: Mapping[str, str], notes: Iterable[str]) -> str:
    """A headline, its explanation, a table of facts, and notes."""
    width = max(map(len, facts))
    blocks = [
        "\n".join([sentences[0], *(textwrap.fill(sentence, 100) for sentence in sentences[1:])]),
        "\n".join(f"  {name:<{width}}  {value}" for name, value in facts.items()),
        "\n".join(textwrap.fill(f"Note: {note}", 100, break_on_hyphens=False) for note in notes),
    ]
    return "\n\n".join(filter(None, blocks))
