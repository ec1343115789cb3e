"""The trends and the breaks that are worth scoring."""

from collections.abc import Iterator

import numpy as np

from objspace.model.search.description import Level
from objspace.model.search.scores import Levelled, Scorer

TRENDS = (0, 1, 2, 3, 7)
MOST_BREAKS = 6


def other_levels(scorer: Scorer, level: Level) -> Iterator[Level]:
    """With the same seasons: each trend, and more and more breaks, alone or beside a line."""
    flat = Level(seasons=level.seasons)
    yield from (flat._replace(trend=trend) for trend in TRENDS)
    for trend in (0, 1):
        yield from with_breaks(scorer, flat._replace(trend=trend))


def with_breaks(scorer: Scorer, level: Level) -> Iterator[Level]:
    """Until two in a row have not paid for themselves: a dip needs two before either does."""
    best, failures = scorer.best(level).cost, 0
    while failures < 2 and len(level.breaks) < MOST_BREAKS and (start := _next_break(scorer, level)) is not None:
        earlier, level = level.breaks, level._replace(breaks=tuple(sorted([*level.breaks, start])))
        for old in earlier:  # each was placed without knowing of this one
            others = level._replace(breaks=tuple(each for each in level.breaks if each != old))
            level = others._replace(breaks=tuple(sorted([*others.breaks, _next_break(scorer, others) or old])))
        yield level
        cost = scorer.best(level).cost
        best, failures = min(best, cost), 0 if cost < best else failures + 1


def _next_break(scorer: Scorer, level: Level) -> int | None:
    """The step that explains most of what the level leaves, unless it could not be worth its penalty."""
    levelled, weights = Levelled(scorer, level), scorer.weights[:, None]
    places, errors = scorer.setting.places_for_a_break(level.breaks), levelled.series * weights
    if not len(places) or not errors.any():
        return None
    # The step before t is a sum of the first t rows, so all steps come from cumulative sums.
    sums, shared, whole = (np.cumsum(weights * each, axis=0)[places - 1] for each in (errors, levelled.basis, weights))
    gains = (sums**2).sum(axis=1) / np.maximum(whole[:, 0] - (shared**2).sum(axis=1), 1e-9 * whole[-1])
    gain = scorer.penalties.dimension * len(errors) * gains.max() / (errors**2).sum()
    return int(places[gains.argmax()]) if gain > scorer.penalties.breaks(1) / 2 else None
