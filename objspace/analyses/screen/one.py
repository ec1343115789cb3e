"""Test one series of many: stop early if it is clearly not significant, and keep what it warns of or fails with."""

import threading
import warnings
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs

from objspace._utils.arguments import seed_of, stream
from objspace.analyses.diagnosis.call import diagnosis_of
from objspace.analyses.diagnosis.judging import MOST_CHECKED, prepared_for_diagnosis
from objspace.analyses.screen.result import Screened
from objspace.analyses.serial.record import notes_of
from objspace.analyses.serial.run import combine
from objspace.analyses.serial.stages import in_stages, is_clearly_large
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import PreparedSeries
from objspace.runtime.parallel import Workers
from objspace.series.conversion import as_series
from objspace.space.configured import ConfiguredSpace

_recording = threading.RLock()  # the filters belong to the process, so two threads must not swap them in turn


class Task(NamedTuple):
    name: str | int
    series: Any  # or the error with which reading it failed
    model: Any


class Answer(NamedTuple):
    row: Screened
    warned: list[tuple[type[Warning], str]]


@attrs.frozen
class Screening:
    """What all the series share."""

    spaces: Sequence[ConfiguredSpace]
    plan: Plan
    seed: int
    diagnosis_plan: Plan | None = None


def screen_batch(screening: Screening, tasks: Sequence[Task]) -> list[Answer]:
    return [screen_one(screening, task, Workers(1)) for task in tasks]


def screen_one(screening: Screening, task: Task, workers: Workers) -> Answer:
    with _recording, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            row = _row(screening, task, workers)
        except ImportError:
            raise
        except Exception as error:  # a user's model or distance can raise anything
            plain = isinstance(error, ValueError | MemoryError)
            return Answer(Screened(task.name, error=str(error) if plain else f"{type(error).__name__}: {error}"), [])
    return Answer(row, list(dict.fromkeys((each.category, str(each.message)) for each in caught)))


def _row(screening: Screening, task: Task, workers: Workers) -> Screened:
    if isinstance(task.series, Exception):
        raise task.series
    # Each series has its own random numbers, which do not depend on the other series.
    seed = seed_of(stream(screening.seed, zlib.crc32(str(task.name).encode("utf-8", "backslashreplace"))))
    series, plan = as_series(task.series), screening.plan
    prepared = [PreparedSeries.for_plan(series, space, plan, seed, workers) for space in screening.spaces]
    if screening.diagnosis_plan is None:
        return _test(prepared, task, plan)
    diagnosed = prepared_for_diagnosis(series, screening.spaces[0], screening.diagnosis_plan, seed, workers)
    # The two share their distances, unless the diagnosis takes only part of a long series.
    row = _test([diagnosed] if series.timeline.n <= MOST_CHECKED else prepared, task, plan)
    found = diagnosis_of(diagnosed, None, screening.diagnosis_plan)
    return attrs.evolve(
        row,
        description=found.description,
        verdict=found.verdict,
        explained=found.explained,
        predicted=found.predicted,
        closest=repr(found.closest),
    )


def _test(in_each_space: Sequence[PreparedSeries], task: Task, plan: Plan) -> Screened:
    stages = [in_stages(*each.measured(task.model, plan), plan, each.seed, each.workers) for each in in_each_space]
    for runs in zip(*stages, strict=True):
        pvalues = runs[0].outcome.pvalues[:1]
        if len(runs) > 1:
            pvalues = combine([run.outcome for run in runs], [run.draws.kept for run in runs])[1]
        strongest = runs[int(pvalues.argmin())]
        draws = strongest.draws
        if is_clearly_large(pvalues.min(), len(draws.rows) - 1):
            break
    for run in runs:
        notes_of(run)  # for its warnings
    strength, lag = draws.strongest()
    lag = strongest.outcome.evidence[0].lag if strongest.outcome.evidence and plan.min_lag == 1 else lag
    model = None if draws.tested.model is None else draws.tested.model.description
    return Screened(
        task.name, draws.tested.sample.n, strength, lag, float(pvalues.min()), None, len(draws.rows) - 1, model
    )
