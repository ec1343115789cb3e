"""What each term does to the features, in their own units: which of them moved at a break, and by how much."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import scipy

from objspace._utils.types import Floats
from objspace.model.columns import left_by
from objspace.model.design import Design
from objspace.model.search.scores import changes_of

MOST_NAMED = 3
CARRIED = np.array([0, 0.3, 0.55, 0.75, 0.9, 1])  # each feature is prewhitened by the next above its autocorrelation
LEAST_RATIO, LEAST_DIFFERENCE = 1.6, 0.3  # of two spreads, and of two correlations
MOST_CORRELATED = 30  # features
FEWEST_COMPARED = 8  # observations in a regime
CLAIMS = 3  # that share the level at a break: of the mean, the spread and the correlations


class Moved(NamedTuple):
    """`places` are those of the features whose mean moved."""

    words: str
    places: Sequence[int] = ()


def what_moved(design: Design, features: Floats, names: list[str], level: float) -> dict[str, Moved]:
    """By the name of a coefficient, or of a change of spread or correlation: the features beyond chance, in words."""
    own = [(term, columns) for term in design.terms if (columns := term.columns()) is not None]
    if not own:
        return {}
    table = np.hstack([*(columns for _, columns in own), np.ones((design.timeline.n, 1))])
    starts, contrasts = np.cumsum([0, *(columns.shape[1] for _, columns in own)]), {}
    for (term, _), start in zip(own, starts, strict=False):
        for name, weights in term.contrasts().items():
            contrasts[name] = np.pad(weights, (start, table.shape[1] - start - len(weights)))
    if not contrasts:
        return {}
    units = np.maximum(np.abs(table).max(axis=0), 1e-300)
    rows, features = np.array(list(contrasts.values())) / units, features - np.median(features, axis=0)
    amounts = rows @ np.linalg.pinv(table / units, 1e-9) @ features
    scores, errors = _prewhitened(table / units, rows, features, left_by(design.basis, features))
    least = 0 if len(names) == 1 else _critical(level, len(names))
    moved = {}
    for name, sizes, each in zip(contrasts, amounts, scores, strict=True):
        places = _clearest(each, least)
        moved[name] = Moved(", ".join(f"{sizes[place]:+.3g}{_in(names, place)}" for place in places), places)
    ends = [0, *changes_of(design).breaks, design.timeline.n]
    regimes = [errors[start:stop] for start, stop in pairwise(ends)]
    for start, (before, after) in zip(ends[1:], pairwise(regimes), strict=False):
        if min(len(before), len(after)) >= FEWEST_COMPARED:
            moved[f"spread at {design.timeline.text(start)}"] = Moved(_spreads(before, after, names, level))
            moved[f"correlation at {design.timeline.text(start)}"] = Moved(_correlations(before, after, names, level))
    return {name: each for name, each in moved.items() if each.words}


def _in(names: list[str], place: int) -> str:
    """A lone column without a name needs none."""
    return "" if names == ["column 0"] else f" in {names[place]}"


def _critical(level: float, count: int) -> float:
    return float(-scipy.special.ndtri(level / (2 * CLAIMS * count)))


def _clearest(scores: Floats, least: float) -> list[int]:
    order = np.argsort(-np.abs(scores), kind="stable")[:MOST_NAMED]
    return [int(place) for place in order if abs(scores[place]) >= least]


def _prewhitened(table: Floats, rows: Floats, features: Floats, left: Floats) -> tuple[Floats, Floats]:
    """Each contrast of each feature in standard errors, by generalised least squares, and the innovations."""
    squares = (left**2).sum(axis=0)
    own = (left[1:] * left[:-1]).sum(axis=0) / np.where(squares > 0, squares, 1)
    groups = np.searchsorted(CARRIED, (own - 1 / np.sqrt(len(left))).clip(max=1))
    scores, errors = np.zeros((len(rows), features.shape[1])), np.zeros(features.shape)
    for group in np.unique(groups):
        carried, members = CARRIED[group], groups == group
        columns, values = (
            np.vstack([each[:1] * np.sqrt(1 - carried**2), each[1:] - carried * each[:-1]])
            for each in (table, features[:, members])
        )
        inverse = np.linalg.pinv(columns, 1e-9)
        found, weights = values - columns @ (inverse @ values), rows @ inverse
        usual = np.outer((weights**2).sum(axis=1), (found**2).sum(axis=0) / max(1, len(table) - table.shape[1]))
        variances = np.maximum(weights**2 @ found**2, usual) + 1e-18 * values.var(axis=0) + 1e-300
        scores[:, members], errors[:, members] = weights @ values / np.sqrt(variances), found
    return scores, errors


def _spreads(before: Floats, after: Floats, names: list[str], level: float) -> str:
    first, second = np.abs(before), np.abs(after)
    ratios = second.mean(axis=0) / np.maximum(first.mean(axis=0), 1e-9 * second.mean(axis=0) + 1e-300)
    variances = first.var(axis=0, ddof=1) / len(first) + second.var(axis=0, ddof=1) / len(second)
    scores = (second.mean(axis=0) - first.mean(axis=0)) / np.sqrt(variances + 1e-300)
    scores[(ratios > 1 / LEAST_RATIO) & (ratios < LEAST_RATIO)] = 0
    spreads = np.array([before.std(axis=0), after.std(axis=0)])
    spreads[spreads < 1e-9 * spreads.max(axis=0)] = 0
    named = _clearest(scores, _critical(level, len(names)))
    return ", ".join(f"from {spreads[0][place]:.3g} to {spreads[1][place]:.3g}{_in(names, place)}" for place in named)


def _correlations(before: Floats, after: Floats, names: list[str], level: float) -> str:
    varied = np.flatnonzero((before.std(axis=0) > 0) & (after.std(axis=0) > 0))
    if not 1 < len(varied) <= MOST_CORRELATED:
        return ""
    pairs = np.array(list(combinations(varied, 2))).T
    (first, first_variances), (second, second_variances) = (_correlated(each, *pairs) for each in (before, after))
    scores = (second - first) / np.sqrt(first_variances + second_variances)
    named = _clearest(scores * (np.abs(second - first) >= LEAST_DIFFERENCE), _critical(level, len(scores)))
    return ", ".join(
        f"from {first[place]:.2f} to {second[place]:.2f} of {names[pairs[0, place]]} with {names[pairs[1, place]]}"
        for place in named
    )


def _correlated(errors: Floats, one: np.ndarray, other: np.ndarray) -> tuple[Floats, Floats]:
    """The correlations of these pairs, and their variances, which allow for heavy tails."""
    a, b = ((each - each.mean(axis=0)) / each.std(axis=0) for each in (errors[:, one], errors[:, other]))
    correlations = (a * b).mean(axis=0)
    influences = a * b - correlations * (a**2 + b**2) / 2
    return correlations, np.maximum(influences.var(axis=0), 1 - correlations**2 + 1e-9) / (len(errors) - 3)
