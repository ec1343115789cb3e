"""`objspace.screen`."""

import math
import time
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from objspace._utils.arguments import fraction, one_of, seed_of
from objspace._utils.strict_json import plain
from objspace._utils.text import harmless, label_text
from objspace._utils.types import Seed
from objspace.analyses.diagnosis.call import plan_for_diagnosis
from objspace.analyses.screen.one import Answer, Screening, Task, screen_batch, screen_one
from objspace.analyses.screen.result import ScreenResult
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import checked_model
from objspace.analyses.shared.spaces import Several, is_several, labelled_spaces
from objspace.analyses.shared.wording import space_text
from objspace.engine.multiplicity import ADJUSTMENTS
from objspace.engine.own_terms import OfDistances
from objspace.errors import InvalidSeriesError, warned
from objspace.model.model import Model
from objspace.runtime.parallel import Workers
from objspace.series.containers import is_stored
from objspace.series.panels import series_in
from objspace.space.protocol import SpaceLike

QUICK = 2.0  # seconds of work in this process, before others are worth starting
MOST_IN_A_BATCH = 10
MOST_NAMED = 5


def screen(
    series: Any,
    space: SpaceLike | Several = "vector:euclidean",
    *,
    model: Any = None,
    diagnose: bool = False,
    statistic: str | OfDistances = "cvm",
    method: str = "auto",
    adjust: str = "holm",
    n_resamples: int | None = None,
    min_lag: int = 1,
    max_lag: int | None = None,
    landmarks: int | None = None,
    level: float = 0.05,
    rng: Seed = None,
    workers: int | None = None,
    progress: bool | float | None = None,
) -> ScreenResult:
    """Test many series, and adjust their p-values for each other.

    A series that cannot be tested is named with its cause, and takes no part in the adjustment.

    Parameters
    ----------
    series
        A dict of names to series, which may differ in length. Or a panel: a pandas, polars or Arrow table with one
        series in each column or for each id, or an xarray Dataset. Each is tested from its first value to its last.
    space, statistic, method, min_lag, max_lag, landmarks, level, rng, workers, progress
        As for `objspace.test`.
    model
        As for `objspace.test`, or a dict with one for each name.
    diagnose
        Whether to describe each series too, as `objspace.diagnose` does, in its row of the table.
    adjust
        "holm" bounds the chance of any false finding. "bh" (Benjamini-Hochberg) bounds their expected share, and
        finds more.
    n_resamples
        The most that one series takes. By default it is enough for an adjusted p-value of half the level, and at
        least 999. A series stops sooner if it is clearly not significant, which keeps its p-value valid.

    Returns
    -------
    ScreenResult
        With `to_frame()`, `to_csv(path)`, `summary()` and `plot()`.

    Examples
    --------
    >>> import objspace
    >>> many = {"noise": objspace.simulate.iid(100, rng=0), "AR": objspace.simulate.var(100, rng=0, rho=0.6)}
    >>> (objspace.screen(many, rng=0).to_frame()["adjusted_pvalue"] <= 0.05).to_dict()
    {'noise': False, 'AR': True}
    """
    named, cut = series_in(series)
    tasks, level = _tasks(named, model), fraction("level", level)
    adjust = one_of("adjust", "bh" if adjust in ("benjamini-hochberg", "fdr_bh") else adjust, ADJUSTMENTS)
    most = _enough_resamples(len(tasks), level) if n_resamples is None else n_resamples
    spaces = list(labelled_spaces(space if is_several(space) else [space]).values())  # type: ignore[list-item]
    plan = Plan(
        statistic=statistic,
        method=method,
        n_resamples=most,
        min_lag=min_lag,
        max_lag=max_lag,
        landmarks=landmarks,
        level=level / len(tasks),
        after_model=any(task.model is not None for task in tasks),
        listed_spaces=len(spaces) if is_several(space) else 0,
        with_diagnosis=diagnose,
    )
    screening = Screening(spaces, plan, seed_of(rng), plan_for_diagnosis(level, None, landmarks) if diagnose else None)
    answers = _run(screening, tasks, Workers(workers, progress))
    rows = [answer.row for answer in answers]
    tested = [place for place, row in enumerate(rows) if row.error is None]
    if not tested:
        raise InvalidSeriesError(f"no series could be tested. The first is {rows[0].name}: {rows[0].error}")
    adjusted = ADJUSTMENTS[adjust].adjusted(np.array([rows[place].pvalue for place in tested]))
    for place, pvalue in zip(tested, adjusted, strict=True):
        rows[place] = attrs.evolve(rows[place], adjusted_pvalue=float(pvalue))
    notes = _notes(answers)
    if cut:
        notes.append(f"Tested from the first value to the last, without the empty rows around them: {_some(cut)}.")
    if adjust == "holm" and len(tested) / (most + 1) > level:
        notes += warned(
            [f"With {most:,} resamples, no adjusted p-value of {len(tested):,} can reach the level: use more."]
        )
    return ScreenResult(
        rows=tuple(rows),
        spaces=[space_text(space.name, plain(space.options)) for space in spaces],
        statistic_name=plan.statistic_name,
        method=method,
        adjust=adjust,
        n_resamples=most,
        min_lag=min_lag,
        max_lag=max_lag,
        landmarks=landmarks,
        with_terms=[task.name for task in tasks if isinstance(task.model, Model)],
        has_models_by_name=isinstance(model, Mapping),
        level=level,
        seed=screening.seed,
        notes=notes,
    )


def _tasks(named: list[tuple[Any, Any]], model: Any) -> list[Task]:
    tasks = []
    for key, each in named:
        if isinstance(model, Mapping) and key not in model:
            raise ValueError(f"model is a dict, but has no entry for {key!r}")
        name = key.item() if isinstance(key, np.integer | np.str_) else key
        own = checked_model(model[key] if isinstance(model, Mapping) else model)
        tasks.append(Task(name if isinstance(name, str | int) else label_text(name), each, own))
    if not tasks or len({str(task.name) for task in tasks}) < len(tasks):
        raise ValueError("series must hold one or more, with distinct names")
    return tasks


def _enough_resamples(count: int, level: float) -> int:
    """One less than a round number, so that the smallest p-value is round too."""
    return (1000 << max(0, math.ceil(math.log2(2 * count / level / 1000)))) - 1


def _run(screening: Screening, tasks: list[Task], workers: Workers) -> list[Answer]:
    """Series go to other processes, since warnings cannot be told apart in threads. A small job stays here.

    So does a series in a file or on a cluster, which only this process can read.
    """
    answers = {task.name: screen_one(screening, task, workers) for task in tasks if is_stored(task.series)}
    rest = [task for task in tasks if task.name not in answers]
    deadline = time.perf_counter() + (QUICK if workers.count is None and workers.share_memory else 0)
    while rest and time.perf_counter() < deadline:
        task = rest.pop(0)
        answers[task.name] = screen_one(screening, task, workers)
    if rest and not workers.can_send((screening, rest[0])):
        workers = attrs.evolve(workers, count=1)
    size = max(1, min(MOST_IN_A_BATCH, len(rest) // (8 * workers.threads)))
    batches = [rest[start : start + size] for start in range(0, len(rest), size)]
    for batch in workers.map(screen_batch, screening, batches, "series", thread_safe=False) if rest else ():
        answers |= {answer.row.name: answer for answer in batch}
    return [answers[task.name] for task in tasks]


def _notes(answers: list[Answer]) -> list[str]:
    """Each warning once, with the series that gave it. The table gives the causes of the errors."""
    names = defaultdict(list)
    for answer in answers:
        for warning in answer.warned:
            names[warning].append(answer.row.name)
    notes = []
    for (category, message), named in names.items():
        notes += warned([message if len(named) == len(answers) else f"For {_some(named)}: {message}"], category)
    if failed := [answer.row for answer in answers if answer.row.error is not None]:
        first = harmless(f"{failed[0].name}: {failed[0].error}")
        warned([f"Not tested, and left out of the adjustment: {_some([row.name for row in failed])}. For {first}"])
    return notes


def _some(names: list[str | int]) -> str:
    more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return ", ".join(map(harmless, names[:MOST_NAMED])) + more
