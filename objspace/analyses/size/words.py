"""What the summary of an effective size says of its doubt, its features and its spacing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from objspace.analyses.size.by_feature import FALSE_ALARMS, OneFeature
from objspace.results.summary import in_words
from objspace.series.chains import SWAP

MOST_NAMED = 3
ENOUGH = 100  # independent draws
ADVISED = 4 * ENOUGH  # for four chains, by Vehtari and others
TAKE_IT_OUT = "To measure the rest, take it out with model=. diagnose finds the terms."


class Doubt(NamedTuple):
    """The `cause` starts a sentence."""

    cause: str
    advice: str


def doubt(kind: str, several: bool, features: Sequence[OneFeature], period: float | None, burn_in: int) -> Doubt:
    """For one series, or for `several` chains."""
    worst = features[0] if features else None
    where = f" in {worst.name}" if worst and len(features) > 1 and worst.pvalue < FALSE_ALARMS else ""
    match kind:
        case "start":
            first = f"{burn_in:,} {'draws of each chain' if several else 'observations'}"
            return Doubt(
                f"The start has not settled, so no effective size holds yet: leave out the first {first}",
                f"Give burn_in={burn_in}, or --burn-in {burn_in}, to measure the rest.",
            )
        case "season":
            return Doubt(
                f"The series has a cycle of about {period:.3g} steps, so no one effective size holds",
                f"A cycle never fades, so no spacing makes the observations independent. {TAKE_IT_OUT}",
            )
        case "interleaved":
            return Doubt(
                f"The rows look like {period:.0f} series that take turns, as walkers do in a flattened chain",
                f"If they are, give chains=[series[first::{period:.0f}] for first in range({period:.0f})]. If it is "
                f"one series, each value depends on the one {period:.0f} steps before, which tau may not all count.",
            )
        case "copies":
            return Doubt(
                "The chains move together, as copies or chains from one seed do",
                f"Give each chain a seed of its own. {SWAP}.",
            )
        case "disagreement":
            return Doubt(
                f"The chains disagree{where}",
                "They have not settled on one distribution. Run them longer, and leave out more of their start.",
            )
        case "drift":
            return Doubt(
                f"The {'chains drift' if several else 'series drifts'}{where}",
                "No one distribution holds throughout. "
                + ("Run them longer, and leave out more of their start." if several else TAKE_IT_OUT),
            )
        case "stuck" if worst is not None:
            return _stuck(worst, several)
        case "slow" if worst is not None:
            return Doubt(
                f"One feature, {worst.name}, moves far more slowly than the whole",
                "The distances hardly show it. It needs far more data or, in a sampler, another parameterisation.",
            )
    cause = "The chains are too short for their" if several else "The series has a trend, or is too short for its own"
    return Doubt(
        f"{cause} memory",
        "Its true memory may be far longer, and more data would show that. A trend or a break looks the same.",
    )


def _stuck(worst: OneFeature, several: bool) -> Doubt:
    if worst.bulk_ess is None:
        advice = "If the model fixes it, leave it out. If not, the sampler has failed to move it."
        return Doubt(f"The chains are stuck in {worst.name}, which never moves", advice)
    return Doubt(
        f"The {'chains are' if several else 'series is'} stuck in {worst.name}, which keeps one value for "
        f"{worst.longest_run:,} steps",
        "A sampler that stands still has met a region that it cannot explore: make its steps smaller, or "
        "reparameterise the model." + " A sensor that does so has failed: leave those times out." * (not several),
    )


def about_features(features: Sequence[OneFeature], n: int, several: bool) -> list[str]:
    findings = []
    if len(features) > 1 and (size := features[0].bulk_ess) is not None and (several or size < min(ENOUGH, n / 10)):
        few = f": fewer than the {ADVISED} that MCMC is advised to reach" * (several and size < ADVISED)
        findings.append(
            f"The worst feature is {features[0].name}, which is worth about {rounded(size)} for its mean{few}."
        )
    if constant := [each.name for each in features if each.bulk_ess is None]:
        named = constant[:MOST_NAMED] + [f"{len(constant) - MOST_NAMED:,} more"] * (len(constant) > MOST_NAMED)
        findings.append(f"Constant throughout, and so not measured: {in_words(named)}.")
    return findings


def worst_features(features: Sequence[OneFeature]) -> str:
    lines = [f"{each.name}: {_figures(each)}" for each in features[:MOST_NAMED]]
    if len(features) > MOST_NAMED:
        lines.append(f'the worst of {len(features):,}, which to_frame("feature") and --json list')
    return "\n".join(lines)


def _figures(feature: OneFeature) -> str:
    if feature.bulk_ess is None:
        return "constant"
    rhat = "infinite" if feature.rhat is None else f"{feature.rhat:.2f}"
    return f"bulk ESS {rounded(feature.bulk_ess)}, R-hat {rhat}"


def about_spacing(spacing: int, gap: int | None, several: bool) -> list[str]:
    if spacing == 1:
        findings = ["Even neighbours are nearly independent, so little is gained by thinning."]
    else:
        use = "to thin a chain" if several else "to thin the series, or as the length of a bootstrap's blocks"
        findings = [f"Two that are {spacing:,} or more steps apart are nearly independent. Use that {use}."]
    if several or gap == 0:
        return findings
    if gap is None:
        return [*findings, "But near neighbours are close in time at any lag, so cross-validation leaks at any gap."]
    return [*findings, f"In cross-validation, leave a gap of {gap:,}, or a model can find near neighbours across it."]


def rounded(size: float) -> str:
    """To three digits, and to a whole number."""
    return f"{max(1, round(size, min(0, 2 - math.floor(math.log10(size))))):,.0f}"
