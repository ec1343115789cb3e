"""Test one series of many: stop early if it is clearly not significant, and keep what it warns of or fails with."""

import threading
import warnings
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from objspace._utils.arguments import seed_of, stream
from objspace.analyses.diagnosis.call import diagnosis_of
from objspace.analyses.screen.result import Screened
from objspace.analyses.serial.options import Options
from objspace.analyses.serial.record import notes_of
from objspace.analyses.serial.run import combine
from objspace.analyses.serial.stages import in_stages, is_clearly_large
from objspace.analyses.shared.measuring import reserve_with_landmarks
from objspace.analyses.shared.strength import strongest
from objspace.analyses.shared.subject import subject_of
from objspace.runtime.parallel import Workers
from objspace.series.conversion import Series, as_series
from objspace.space.configured import ConfiguredSpace
from objspace.space.measuring.landmarks import Landmarks

_recording = threading.RLock()  # the filters belong to the process, so two threads must not swap them in turn


class Task(NamedTuple):
    name: str | int
    series: Any  # or the error with which reading it failed
    model: Any


class Answer(NamedTuple):
    row: Screened
    warned: list[tuple[type[Warning], str]]


@attrs.frozen
class Plan:
    spaces: Sequence[ConfiguredSpace]
    options: Options
    seed: int
    diagnosing: Options | None = None


def screen_batch(plan: Plan, tasks: Sequence[Task]) -> list[Answer]:
    return [screen_one(plan, task, Workers(1)) for task in tasks]


def screen_one(plan: Plan, task: Task, workers: Workers) -> Answer:
    with _recording, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            row = _row(plan, task, workers)
        except ImportError:
            raise
        except Exception as error:  # a user's model or distance can raise anything
            plain = isinstance(error, ValueError | MemoryError)
            return Answer(Screened(task.name, error=str(error) if plain else f"{type(error).__name__}: {error}"), [])
    return Answer(row, list(dict.fromkeys((each.category, str(each.message)) for each in caught)))


def _row(plan: Plan, task: Task, workers: Workers) -> Screened:
    if isinstance(task.series, Exception):
        raise task.series
    # Each series has its own random numbers, which do not depend on the other series.
    seed = seed_of(stream(plan.seed, zlib.crc32(str(task.name).encode("utf-8", "backslashreplace"))))
    series = as_series(task.series)
    row = _test(plan, task, series, seed, workers)
    if plan.diagnosing is None:
        return row
    found = diagnosis_of(series, plan.spaces[0], None, plan.diagnosing, seed, workers)
    return attrs.evolve(
        row,
        description=found.description,
        verdict=found.verdict,
        explained=found.explained,
        predicted=found.predicted,
        closest=repr(found.closest),
    )


def _test(plan: Plan, task: Task, series: Series, seed: int, workers: Workers) -> Screened:
    options = plan.options
    landmarks = None if options.landmarks is None else Landmarks(options.landmarks, seed)
    reserve = options.floats_needed if landmarks is None else reserve_with_landmarks(options, workers)
    subjects = [subject_of(series, space, task.model, reserve, seed, workers, landmarks) for space in plan.spaces]
    for runs in zip(*(in_stages(subject, options, seed, workers) for subject in subjects), strict=True):
        pvalues = runs[0].outcome.pvalues[:1]
        if len(runs) > 1:
            pvalues = combine([run.outcome for run in runs], [run.kept for run in runs])[1]
        run = runs[int(pvalues.argmin())]
        if is_clearly_large(pvalues.min(), len(run.xi) - 1):
            break
    for each in runs:
        notes_of(each)  # for its warnings
    fitted = run.subject.model is not None
    excess = run.centred.per_pair(run.xi[0] - fitted * run.xi[1:].mean(axis=0)) / (run.centred.variance or 1)
    excess[: options.min_lag - 1] = -np.inf
    strength, lag = strongest(excess, run.subject.n, fitted=fitted)
    model = None if run.subject.model is None else run.subject.model.description
    return Screened(task.name, run.subject.sample.n, strength, lag, float(pvalues.min()), None, len(run.xi) - 1, model)
