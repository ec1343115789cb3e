"""The findings of `locate` in sentences."""

from collections.abc import Sequence

import numpy as np

from objspace.analyses.location.names import range_name, ranges_of
from objspace.analyses.location.records import Direction, Feature, Span, by_strength
from objspace.engine.views.repeats import REPEAT_LAGS
from objspace.model.terms.base import counted
from objspace.results.summary import in_words

MOST_NAMED, MOST_PAIRS, MOST_ROWS = 5, 3, 10
NEARLY_ALL = 0.8
NOTHING_LEFT = 0.1  # a p-value above which the rest of a series is said to show no dependence
EPISODES = {
    "persistent": "each {item} stays closer to the one before than at other times",
    "outlying": "the {item}s lie far out, or move far more than at other times",
}


def way_of(feature: Feature, table: Sequence[Feature]) -> str:
    """Such as "at lag 1", to follow its name."""
    if feature.kind == "lead" and feature.leader is not None:
        return f"which follows {table[feature.leader].name} at lag {feature.lag}"
    return {
        "memory": f"at lag {feature.lag}",
        "volatility": "as calm and wild spells",
        "cycle": f"as a cycle of about {feature.lag:,} observations",
        "drift": "as a slow drift",
    }[feature.kind]


def about_parts(pvalues: dict[str, float], level: float) -> list[str]:
    named = sorted((name for name in pvalues if pvalues[name] <= level), key=pvalues.__getitem__)
    if not named:
        return []
    listed = in_words([f"{name} (p = {pvalues[name]:.2g})" for name in named])
    others = [name for name in pvalues if name not in named]
    rest = f" It is not shown in {in_words(others)}." if others else ""
    return [f"Of the record's parts, the dependence lies in {listed}.{rest}"]


def about_features(table: Sequence[Feature], along_a_line: bool, level: float) -> list[str]:
    if not (places := by_strength(table, level)):
        return []
    first, varied = table[places[0]], sum(feature.kind != "constant" for feature in table)
    if varied == 1:
        return (
            [f"It lies in {first.name}, {way_of(first, table)}."]
            if len(table) > 1
            else [f"It shows {way_of(first, table)}."]
        )
    sentences = [f"It is strongest in {first.name}, {way_of(first, table)}."]
    if len(places) == 1:
        return [*sentences, f"No other of the {varied:,} features is shown to be dependent."]
    if len(places) >= NEARLY_ALL * varied:
        nearly = f"Nearly all the features, {len(places):,} of {varied:,},"
        share = f"All {varied:,} features" if len(places) == varied else nearly
        count = f"{share} are dependent, so only their strength tells them apart."
        next_ones = in_words([table[place].name for place in places[1:MOST_NAMED]])
        return [*sentences, f"{count} Next {'comes' if len(places) == 2 else 'come'} {next_ones}."]
    runs = ranges_of(places) if along_a_line else [range(place, place + 1) for place in places]
    names = [range_name(table[run[0]].name, table[run[-1]].name) for run in runs[:MOST_NAMED]]
    more = sum(map(len, runs[MOST_NAMED:]))
    listed = in_words([*names, f"{more:,} more"] if more else names)
    return [*sentences, f"Of the {varied:,} features, {len(places):,} are dependent: {listed}."]


def about_leaders(table: Sequence[Feature], level: float) -> list[str]:
    followers = [each for each in table if each.lead_pvalue is not None and each.lead_pvalue <= level]
    said = by_strength(table, level)[:1]
    untold = [each for each in followers if each.kind != "lead" or [each] != [table[place] for place in said]]
    if not untold:
        return []
    leaders = [each.leader for each in untold if each.leader is not None]
    leader = max(leaders, key=leaders.count)
    led = sorted((each for each in untold if each.leader == leader), key=lambda each: each.lead_pvalue or 0)
    whom = in_words(
        [each.name for each in led[:MOST_PAIRS]] + [f"{len(led) - MOST_PAIRS:,} more"] * (len(led) > MOST_PAIRS)
    )
    own = "its" if len(led) == 1 else "their"
    others = f" In all, {len(followers):,} features follow another." if len(followers) > len(led) else ""
    return [f"The past of {table[leader].name} tells more of {whom} than {own} own past does alone.{others}"]


def about_direction(direction: Direction | None, table: Sequence[Feature], level: float) -> list[str]:
    if direction is None or direction.pvalue > level:
        return []
    heaviest = np.argsort(-np.abs(direction.standardised), kind="stable")[:MOST_PAIRS]
    weights = in_words([f"{table[place].name} ({direction.standardised[place]:+.2f})" for place in heaviest])
    return [
        f"A mixture of the features has more memory than any one: its autocorrelation at lag 1 is "
        f"{direction.correlation:.2f}, and theirs at most {direction.single:.2f} in size. It weighs most on {weights}."
    ]


def accounts_for_all(pvalue_without: float | None, level: float) -> bool:
    return pvalue_without is not None and pvalue_without > max(NOTHING_LEFT, level)


def about_episodes(spells: Sequence[Span], pvalue_without: float | None, item: str, level: float) -> list[str]:
    if not (shown := [each for each in spells if each.pvalue <= level]):
        return []
    sentences = []
    for kind in dict.fromkeys(each.kind for each in shown):
        spans = [each.words for each in shown if each.kind == kind]
        there = "There is an episode" if len(spans) == 1 else "There are episodes"
        sentences.append(f"{there} {in_words(spans)}, in which {EPISODES[kind].format(item=item)}.")
    if pvalue_without is None or len(shown) < len(spells):
        return sentences
    it, accounts = ("it", "This episode accounts") if len(shown) == 1 else ("them", "These episodes account")
    if accounts_for_all(pvalue_without, level):
        rest = f"{accounts} for the whole rejection: without {it}, no dependence shows (p = {pvalue_without:.2g})."
    elif pvalue_without <= level:
        rest = f"The rest is dependent without {it} too."
    else:
        rest = f"Without {it}, the evidence is weak (p = {pvalue_without:.2g})."
    return [*sentences[:-1], f"{sentences[-1]} {rest}"]


def about_repeats(pairs: Sequence[Span], item: str, level: float) -> list[str]:
    if not (shown := [each.words for each in pairs if each.pvalue <= level]):
        return []
    which = "The clearest are " if len(shown) > MOST_PAIRS else ""
    return [
        f"{counted(len(shown), item).capitalize()} came back within {REPEAT_LAGS} steps, far closer to an earlier one "
        f"than to any other{'. ' + which if which else ': '}{'; '.join(shown[:MOST_PAIRS])}."
    ]


def table_of_features(table: Sequence[Feature], level: float) -> list[list[str]]:
    """The strongest of those that are dependent."""
    rows = []
    for feature in (table[place] for place in by_strength(table, level)[:MOST_ROWS]):
        is_led = feature.leader is not None and (feature.lead_pvalue or 1) <= level
        follows = f", follows {table[feature.leader or 0].name}" if is_led else ""
        figures = [f"{feature.strength:.2f}", f"{feature.lag:,}", f"{feature.pvalue:.2g}"]
        rows.append([feature.name.removeprefix("the "), *figures, feature.kind + follows])
    return [["feature", "strength", "lag", "adjusted p", "kind"], *rows] if rows else []
