"""Each feature on its own, since one that is stuck among many hardly changes the distances."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np
from scipy.special import fdtrc

from objspace._utils.types import Floats, Ints
from objspace.analyses.location.names import names_of
from objspace.analyses.size.classical import Segments, Variances, folded_scores, some_rows
from objspace.engine.views.scores import normal_scores
from objspace.series.labels import Label, as_label
from objspace.space.measuring.distances import Sample
from objspace.space.measuring.features import Features

FALSE_ALARMS = 0.005
MOST_DEGREES = 15  # among more chains, the least bias in their tau would be significant
SHORTEST_RUN, RUN_SHARE = 20, 0.02  # draws, and of a chain
RUN_SLACK = 4  # a sampler refuses more proposals in some places, so its runs are longer than geometric ones
FEWEST, FEWEST_A_CHAIN = 32, 8  # independent draws
FAR_FEWER = 15  # times than the whole, which is more than the smallest of many noisy estimates falls short by
ROUNDING = 1e-13
_ENTRY = re.compile(r".+(?:\[.+\]|\.\d+)")


@attrs.frozen(kw_only=True)
class OneFeature:
    """`name` is how a sentence calls it. `pvalue` is for the chains' halves being alike, adjusted for all the features.

    It keeps one value for at most `longest_run` draws. If it is constant it has no `bulk_ess`, and if no chain moves
    it has no `rhat`.
    """

    label: Label = attrs.field(converter=as_label)
    name: str
    bulk_ess: float | None
    rhat: float | None
    pvalue: float
    longest_run: int


class FeatureTable(NamedTuple):
    """The worst comes first. `doubt` is "stuck", "disagreement" or "slow" if that one gives cause for it."""

    rows: tuple[OneFeature, ...] = ()
    doubt: str | None = None


class _Figures(NamedTuple):
    size: Floats
    rhat: Floats
    pvalue: Floats
    run: Floats
    run_chance: Floats
    is_constant: Any


def feature_table(features: Features, sample: Sample, chains: Segments, whole_size: float) -> FeatureTable:
    parts = [_figures(rows, chains) for rows in some_rows(features.values)]
    size, rhat, pvalue, run, run_chance, is_constant = map(np.concatenate, zip(*parts, strict=True))
    count, several = max(1, int((~is_constant).sum())), len(chains.lengths) > 1
    pvalue = np.minimum(1, count * pvalue)
    is_long = run >= max(SHORTEST_RUN, RUN_SHARE * chains.lengths.max())
    is_parameter = several and sample.space.family == "vector"
    never_moves = is_constant & is_parameter & ~_are_fixed_entries(features.labels, features.values[0])
    is_few = size < min(max(FEWEST, FEWEST_A_CHAIN * len(chains.lengths)), whole_size / FAR_FEWER)
    faults = {
        "stuck": never_moves | (~is_constant & is_long & (count * run_chance < FALSE_ALARMS)),
        "disagreement": ~is_constant & (pvalue < FALSE_ALARMS),
        "slow": ~is_constant & is_few,
    }
    doubt = next((kind for kind, has_it in faults.items() if has_it.any()), None)
    order = np.lexsort([size, is_constant, ~faults[doubt] if doubt else is_constant])
    names = names_of(features.labels, sample, along_a_line=False)
    rows = [
        OneFeature(
            label=Label.of(features.labels[at]),
            name=names[at],
            bulk_ess=None if is_constant[at] else float(size[at]),
            rhat=None if is_constant[at] or np.isinf(rhat[at]) else float(rhat[at]),
            pvalue=float(pvalue[at]),
            longest_run=int(run[at]),
        )
        for at in order
    ]
    return FeatureTable(tuple(rows), doubt)


def _figures(rows: Floats, chains: Segments) -> _Figures:
    is_constant = np.ptp(rows, axis=1) <= ROUNDING * np.abs(rows).max(axis=1)
    bulk, folded = (Variances.of(scores, chains.halves()) for scores in (normal_scores(rows), folded_scores(rows)))
    pvalue = np.where(is_constant, 1, 2 * np.minimum(_alike(bulk), _alike(folded)))
    rhat = np.maximum(bulk.rhat(), folded.rhat())
    return _Figures(bulk.effective_size(), rhat, pvalue, *_longest_runs(rows, chains.starts), is_constant)


def _alike(halves: Variances) -> Floats:
    """The p-value of an analysis of variance that allows for the memory within them."""
    long_run, degrees = halves.long_run()
    ratio = halves.between * halves.lengths.mean() / long_run
    return np.asarray(fdtrc(min(len(halves.lengths) - 1, MOST_DEGREES), degrees, ratio))


def _longest_runs(rows: Floats, starts: Ints) -> tuple[Floats, Floats]:
    """The most draws in a row that have one value, and the chance of that if they repeat as often as the others do.

    A value that comes back later, as those of counts do, may well stay for long.
    """
    n, places = rows.shape[1], np.arange(rows.shape[1])
    is_new = np.diff(rows, axis=1, prepend=np.nan) != 0
    is_new[:, starts] = True
    ages = places - np.maximum.accumulate(is_new * places, axis=1)
    run, held = ages.max(axis=1) + 1, rows[np.arange(len(rows)), ages.argmax(axis=1)]
    repeating = ((~is_new).sum(axis=1) - run + 2) / (n - run + 2)
    is_new[:, starts] = False  # chains may all start from it
    comes_back = (is_new & (rows == held[:, None])).sum(axis=1) > 1
    is_discrete = 2 * (np.diff(np.sort(rows), axis=1) > 0).sum(axis=1) < is_new.sum(axis=1)
    is_discrete |= comes_back | (is_new.sum(axis=1) < SHORTEST_RUN)
    chance = np.where(is_discrete, 1, n * np.minimum(repeating, 1) ** (run / RUN_SLACK))
    return run, np.where(is_new.any(axis=1), chance, 0)


def _are_fixed_entries(labels: Sequence[Any], values: Floats) -> Any:
    """The zeros and ones that a model fixes in an array, as on the diagonal of a correlation matrix."""
    are_entries = [isinstance(label, tuple) or bool(_ENTRY.fullmatch(str(label))) for label in labels]
    return np.array(are_entries) & (np.isclose(values, 0) | np.isclose(values, 1))
