"""Series -> distances -> null draws -> p-value. `test` and power studies both run this."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np

from objspace._utils.parallel import Workers
from objspace._utils.strict_json import plain
from objspace._utils.types import Floats
from objspace.analyses.common import space_text
from objspace.analyses.serial.options import Options
from objspace.engine import multiplicity
from objspace.engine.centring import Centred
from objspace.engine.nulls import NULLS
from objspace.engine.statistics import STATISTICS
from objspace.engine.statistics.base import Outcome
from objspace.engine.xi import Xi
from objspace.space.configured import ConfiguredSpace
from objspace.space.distances import Sample, sample_of
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

Several: TypeAlias = Sequence[SpaceLike] | Mapping[str, SpaceLike]


@attrs.frozen(eq=False)
class Run:
    """One test in one space. `xi` has the observed series in its first row, and a null draw in each other."""

    sample: Sample
    options: Options
    centred: Centred
    xi: Floats
    outcome: Outcome


def run_tests(series: Any, space: ConfiguredSpace, tests: Sequence[Options], seed: int, workers: Workers) -> list[Run]:
    """Each test as it would be alone. They share the distances, and their null draws where they can."""
    sample = sample_of(series, space, lambda n: sum(test.floats_needed(n) for test in tests))
    distances, runs = sample.matrix(workers), []
    drawn: dict[object, tuple[Xi, Floats]] = {}
    for test in tests:
        method, max_lag = test.method_for(sample.n), test.max_lag_for(sample.n)
        key = (test.terms, method, max_lag, test.n_resamples)
        if key not in drawn:
            terms = test.terms.of(distances if len(tests) == 1 else distances.copy(), max_lag)
            drawn[key] = terms, NULLS[method]().resample(terms, test.n_resamples, seed, workers)
        terms, rows = drawn[key]
        outcome = STATISTICS[test.statistic]().assess(terms, rows)
        runs.append(Run(sample, test, terms.centred, rows[:, :max_lag], outcome))
    return runs


def combine(outcomes: Sequence[Outcome]) -> tuple[Floats, Floats]:
    """The combined statistic of each draw, and each space's adjusted p-value. One seed gave them the same orders."""
    statistics = np.column_stack([outcome.statistics for outcome in outcomes])
    return multiplicity.over_spaces(statistics, np.column_stack([outcome.pvalues for outcome in outcomes]))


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
