"""One replication of a study: simulate a series, and run every test on it."""

import inspect
import zlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from objspace._utils.arguments import seed_of, stream
from objspace.analyses.serial.run import Run, combine, run_tests
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.configured import ConfiguredSpace

Answer = tuple[float, float]  # the statistic and the p-value
Entry = ConfiguredSpace | Sequence[ConfiguredSpace]  # one space, or several that give one p-value together


@attrs.frozen
class Design:
    """Everything that decides a study's outcomes."""

    models: Mapping[str, Callable[..., Any]]
    spaces: Mapping[str, Entry]
    own_tests: Mapping[str, Plan]  # run in every space
    other_tests: Mapping[str, Callable[..., Any]]  # run on the series itself
    fitted_model: Any  # that the own tests are after, or None
    lengths: Sequence[int]
    seed: int

    @property
    def cells(self) -> list[tuple[str, str]]:
        """The (space, test) of each outcome of a replication."""
        own = [(space, test) for space in self.spaces for test in self.own_tests]
        return own + [("", test) for test in self.other_tests]


def run_batch(design: Design, batch: tuple[str, int, range]) -> list[list[float]]:
    """The p-values of some replications of one model and length, one replication a row."""
    model, n, replications = batch
    return [[pvalue for _, pvalue in replicate(design, model, n, index)] for index in replications]


def replicate(design: Design, model: str, n: int, index: int) -> list[Answer]:
    """The outcomes of one replication. They do not depend on which other models, lengths or tests are studied."""
    rng = stream(design.seed, zlib.crc32(model.encode()), index)
    seed = seed_of(rng)
    try:
        simulate = design.models[model]
        series = simulate(n, rng=rng) if _takes_rng(simulate) else simulate(n, rng)
        outcomes = [o for space in design.spaces.values() for o in _own_outcomes(design, series, space, seed)]
        return outcomes + [_other_outcome(name, test, series, seed) for name, test in design.other_tests.items()]
    except Exception as error:
        error.add_note(f"in replication {index} of model {model!r}" + f" at n = {n}" * (len(design.lengths) > 1))
        raise


def _own_outcomes(design: Design, series: Any, entry: Entry, seed: int) -> list[Answer]:
    tests = list(design.own_tests.values())
    if not tests:
        return []
    if isinstance(entry, ConfiguredSpace):
        runs = _runs(series, entry, design.fitted_model, tests, seed)
        return [(float(run.outcome.statistics[0]), run.pvalue) for run in runs]
    tests = [attrs.evolve(test, listed_spaces=len(entry)) for test in tests]
    answers = []
    for together in zip(*(_runs(series, space, design.fitted_model, tests, seed) for space in entry), strict=True):
        statistics, adjusted = combine([run.outcome for run in together], [run.draws.kept for run in together])
        answers.append((float(statistics[0]), float(adjusted.min())))
    return answers


def _runs(series: Any, space: ConfiguredSpace, model: Any, tests: Sequence[Plan], seed: int) -> list[Run]:
    def reserve(n: int) -> int:
        return sum(test.floats_needed(n, threads=1) for test in tests)

    prepared = PreparedSeries(as_series(series), space, seed, Workers(1), reserve, revisits=len(tests) > 1)
    return run_tests(prepared, model, tests)


def _other_outcome(name: str, test: Callable[..., Any], series: Any, seed: int) -> Answer:
    answer = test(series, rng=np.random.default_rng(seed)) if _takes_rng(test) else test(series)
    pvalue = float(getattr(answer, "pvalue", answer))
    if not 0 <= pvalue <= 1:
        raise ValueError(
            f"test {name!r} gave {pvalue}, which is no p-value. A function of the distances belongs in statistics="
        )
    return float(getattr(answer, "statistic", 0.0)), pvalue


def _takes_rng(function: Callable[..., Any]) -> bool:
    try:
        return "rng" in inspect.signature(function).parameters
    except ValueError:
        return False
