"""Series -> distances -> null draws -> p-value. `test` and power studies both run this."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from functools import reduce
from typing import Any, TypeAlias, TypeGuard

import attrs
import numpy as np

from objspace._utils.strict_json import plain
from objspace._utils.types import Floats, Ints
from objspace.analyses.serial.options import Options
from objspace.analyses.shared.measuring import measure
from objspace.analyses.shared.subject import Subject, succeeded
from objspace.analyses.shared.wording import space_text
from objspace.engine import multiplicity
from objspace.engine.centred.base import Centred
from objspace.engine.nulls import NULLS
from objspace.engine.nulls.base import Null
from objspace.engine.nulls.shifts import Shifts
from objspace.engine.statistics import STATISTICS
from objspace.engine.statistics.base import Outcome
from objspace.engine.xi import Xi
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

Several: TypeAlias = Sequence[SpaceLike] | Mapping[str, SpaceLike]


@attrs.frozen(eq=False)
class Run:
    """One test in one space. `xi` has the observed series in its first row, and a null draw in each other.

    `kept` says which of the rows that were asked for these are, since a refit can fail.
    """

    subject: Subject
    options: Options
    centred: Centred
    xi: Floats
    kept: Ints
    outcome: Outcome


def run_test(series: Series, space: ConfiguredSpace, model: Any, test: Options, seed: int, workers: Workers) -> Run:
    subject, terms = measure(series, space, model, test, seed, workers)
    return judge(subject, test, terms, null_of(subject, test).resample(terms, test.n_resamples, seed, workers))


def run_tests(subject: Subject, tests: Sequence[Options], seed: int, workers: Workers) -> list[Run]:
    """Each test as it would be alone. They share the distance matrix, and their null draws where they can."""
    distances, runs = subject.distances(), {}
    drawn: list[tuple[object, Xi, Floats]] = []
    for test in sorted(tests, key=lambda test: -len(test.terms.names)):
        max_lag = test.max_lag_for(subject.n)
        key = (test.method_for(subject.n), max_lag, test.n_resamples)
        usable = [
            (terms, rows) for known, terms, rows in drawn if known == key and {*test.terms.names} <= {*terms.kind.names}
        ]
        if not usable:
            subject, terms = subject.measured(distances if len(tests) == 1 else copy(distances), test.terms, max_lag)
            usable.append((terms, null_of(subject, test).resample(terms, test.n_resamples, seed, workers)))
            drawn.append((key, *usable[0]))
        runs[test] = judge(subject, test, *usable[0])
    return [runs[test] for test in tests]


def null_of(subject: Subject, test: Options) -> Null:
    if test.min_lag > 1:
        return Shifts(test.min_lag)
    return subject.null or NULLS[test.method_for(subject.n)]()


def judge(subject: Subject, test: Options, terms: Xi, rows: Floats) -> Run:
    """The test's outcome from the observed terms and their null draws."""
    subject, kept = subject.after_refits(rows), np.flatnonzero(succeeded(rows))
    if len(kept) < len(rows):
        rows = rows[kept]
    judged = rows if subject.model is None and test.min_lag == 1 else terms.excess(rows)
    if test.is_spectral:  # the first lag that is tested weighs as lag 1 would
        judged = judged[:, test.min_lag - 1 :]
    outcome = STATISTICS[test.statistic]().assess(terms, judged)
    return Run(subject, test, terms.centred, rows[:, : terms.max_lag], kept, outcome)


def combine(outcomes: Sequence[Outcome], kept: Sequence[Ints]) -> tuple[Floats, Floats]:
    """The combined statistic of each draw, and each space's adjusted p-value. One seed gave them the same orders."""
    shared = [np.isin(own, reduce(np.intersect1d, kept)) for own in kept]
    statistics = [outcome.statistics[rows] for outcome, rows in zip(outcomes, shared, strict=True)]
    pvalues = [outcome.pvalues[rows] for outcome, rows in zip(outcomes, shared, strict=True)]
    return multiplicity.over_spaces(np.column_stack(statistics), np.column_stack(pvalues))


def is_several(space: object) -> TypeGuard[Several]:
    return isinstance(space, Sequence | Mapping) and not isinstance(space, str)


def labelled_spaces(spaces: Several) -> dict[str, ConfiguredSpace]:
    """Each space under its name, with its options and then a number added where names are shared."""
    if not spaces:
        raise ValueError("the list of spaces is empty")
    if isinstance(spaces, Mapping):
        return {str(label): resolve(space) for label, space in spaces.items()}
    resolved = [resolve(space) for space in spaces]
    names, labelled = Counter(space.name for space in resolved), {}
    for number, space in enumerate(resolved, 1):
        label = space.name if names[space.name] == 1 else space_text(space.name, plain(space.options))
        labelled[f"{label} #{number}" if label in labelled else label] = space
    return labelled
