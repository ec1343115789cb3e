"""Rejection rates of tests on simulated series."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any, TypeAlias, TypeVar

import attrs
import numpy as np

from objspace._utils.arguments import fraction, is_a_list, seed_of, whole_number, whole_numbers
from objspace._utils.strict_json import plain
from objspace._utils.text import harmless
from objspace._utils.types import DataFrame, Seed
from objspace.analyses.shared.plan import Plan
from objspace.analyses.shared.prepared import checked_model
from objspace.analyses.shared.spaces import Several, is_several, labelled_spaces
from objspace.engine.own_terms import OfDistances
from objspace.model.model import Model
from objspace.power.checkpoint import Batches, Checkpoint
from objspace.power.replication import Design, Entry, replicate, run_batch
from objspace.runtime.blas import serial_blas
from objspace.runtime.parallel import Workers
from objspace.series.containers.frames import table_of
from objspace.space.configured import ConfiguredSpace
from objspace.space.protocol import SpaceLike
from objspace.space.registry import resolve

T = TypeVar("T")
OneOrMany: TypeAlias = T | Iterable[T] | Mapping[str, T]
MOST_REPLICATIONS = 10_000_000  # every p-value is kept in memory
BATCH = 10  # replications a task, and a line of the checkpoint


def power_study(
    models: OneOrMany[Callable[..., Any]],
    spaces: OneOrMany[SpaceLike | Several] = "vector:euclidean",
    tests: OneOrMany[str | Callable[..., Any]] = "cvm",
    *,
    statistics: OneOrMany[OfDistances] | None = None,
    model: Any = None,
    n: int | Sequence[int] = 200,
    replications: int = 1000,
    n_resamples: int = 299,
    max_lag: int | None = None,
    level: float = 0.05,
    keep_pvalues: bool = False,
    rng: Seed = None,
    workers: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | float | None = None,
) -> DataFrame:
    """How often each test rejects each model, in each space. All tests see the same series.

    Parameters
    ----------
    models
        Functions ``(n, rng) -> series``, such as those of `objspace.simulate`. Like `spaces` and `tests`, this is one
        item, a list, or a dict of labels to items.
    spaces
        Each is whatever `objspace.test` takes as its space. So a list within the list is several spaces with one
        p-value.
    tests
        Each is a statistic of `objspace.test`, perhaps with its method, as in "ks:bootstrap". Or it is a function of
        the series that returns a p-value or a result with `pvalue`, such as those of `objspace.baselines`. That runs
        once and not in each space, and is given `rng` if it takes one.
    statistics
        Functions of the distance matrix, as the `statistic` of `objspace.test`. Each is one more test in every space.
        With ``tests=[]`` they are the only ones.
    model
        What is fitted before each test, as in `objspace.test`. A function among the `tests` still gets the series
        itself.
    n, replications
        The length of a series or a list of lengths, and how many series of each length each model gives.
    n_resamples, max_lag, level, rng, progress
        As for `objspace.test`. Functions choose their own lags.
    keep_pvalues
        Whether to add the column `pvalues`, which holds an array with each replication's p-value in each row.
    workers
        Processes, unless joblib is configured for another backend. It never changes the result.
    checkpoint
        A file for the progress. A study that was stopped resumes from it, says so on stderr, and ends as an unbroken
        one would.

    Returns
    -------
    pandas.DataFrame
        One row for each model, n, space and test, with `level`, `replications`, `rejection_rate` and its
        `standard_error`. The seed is in ``.attrs["seed"]``. `objspace.least_n` and `objspace.plot.power` take it.

    Examples
    --------
    >>> import objspace
    >>> table = objspace.power_study(objspace.simulate.tar, n=200, replications=10, rng=0, workers=1)
    >>> table["rejection_rate"].tolist()
    [1.0]
    """
    replications, level = whole_number("replications", replications), fraction("level", level)
    if replications > MOST_REPLICATIONS:
        raise ValueError(f"replications is {replications:,}, and the most that a study takes is {MOST_REPLICATIONS:,}")
    store = None if checkpoint is None else Checkpoint(checkpoint)
    seed = store.header["settings"]["seed"] if rng is None and store and store.header else seed_of(rng)
    model = checked_model(model)
    own, others = _tests(
        tests, statistics, Plan(n_resamples=n_resamples, max_lag=max_lag, after_model=model is not None)
    )
    design = Design(
        _labelled("models", models),
        {label: _entry(space, own.values()) for label, space in _labelled("spaces", spaces).items()},
        own,
        others,
        model,
        _lengths(n),
        seed,
    )
    batches = _run(design, replications, store, Workers(workers, progress))
    table = _tabulate(design, batches, replications, level)
    table = table if keep_pvalues else table.drop(columns="pvalues")
    table.attrs["seed"] = seed
    return table


def _tests(tests: Any, statistics: Any, shared: Plan) -> tuple[dict[str, Plan], dict[str, Callable[..., Any]]]:
    """Those that run in each space, and those that are functions of the series."""
    own, others = {}, {}
    has_statistics_alone = statistics is not None and is_a_list(tests) and len(tests) == 0
    for label, test in ({} if has_statistics_alone else _labelled("tests", tests)).items():
        if isinstance(test, str):
            statistic, _, method = test.partition(":")
            own[label] = attrs.evolve(shared, statistic=statistic, method=method or "auto")
        else:
            others[label] = test
    for label, function in ({} if statistics is None else _labelled("statistics", statistics)).items():
        if not callable(function):
            raise TypeError(f"statistics takes functions of the distance matrix; give {function!r:.60} among the tests")
        if label in own or label in others:
            raise ValueError(f"a test and a statistic are both called {label!r}; a dict gives each its label")
        own[label] = attrs.evolve(shared, statistic=function, max_lag=None)
    if shared.after_model and not own:
        raise ValueError("model= is not fitted for tests that are functions of the series; fit it within them")
    return own, others


def _lengths(n: Any) -> tuple[int, ...]:
    if not (lengths := whole_numbers("n", n if is_a_list(n) else [n])):
        raise ValueError("n must be a length, or a list of one or more")
    return lengths


def _entry(space: Any, tests: Iterable[Plan]) -> Entry:
    if not is_several(space):
        return resolve(space)
    for test in tests:
        attrs.evolve(test, listed_spaces=len(space))  # which refuses a method before any work
    return list(labelled_spaces(space).values())


def _labelled(what: str, items: Any) -> dict[str, Any]:
    if isinstance(items, Mapping):
        pairs = [(str(label), item) for label, item in items.items()]
    else:
        many = isinstance(items, Iterable) and not isinstance(items, str)
        pairs = [(_label(item), item) for item in (items if many else [items])]
    if not pairs or len(dict(pairs)) < len(pairs):
        raise ValueError(f"{what} must be one or more, with distinct names; a dict gives each its label")
    return dict(pairs)


def _label(item: Any) -> str:
    if is_several(item):
        return " + ".join(map(_label, item))
    if hasattr(item, "func"):  # a functools.partial
        return f"{_label(item.func)}({', '.join(f'{key}={value}' for key, value in item.keywords.items())})"
    return item if isinstance(item, str) else str(getattr(item, "name", getattr(item, "__name__", type(item).__name__)))


def _run(design: Design, replications: int, store: Checkpoint | None, workers: Workers) -> Batches:
    done: Batches = {}
    if store:
        with serial_blas():
            probes = {model: replicate(design, model, design.lengths[0], 0) for model in design.models}
        done = store.open(_settings(design, replications), probes)
    if store and done:
        counts = f"{sum(map(len, done.values())):,} of {replications * len(design.models) * len(design.lengths):,}"
        print(harmless(f"Resuming from {store.path}: {counts} replications are done."), file=sys.stderr)
    pending = [
        (model, n, range(start, min(start + BATCH, replications)))
        for start in range(0, replications, BATCH)
        for model in design.models
        for n in design.lengths
        if (model, n, start) not in done
    ]
    outcomes = workers.map(run_batch, design, pending, "power study", thread_safe=False)
    for pvalues, (model, n, batch) in zip(outcomes, pending, strict=True):
        done[model, n, batch.start] = pvalues
        if store:
            store.add((model, n, batch.start), pvalues)
    return done


def _settings(design: Design, replications: int) -> dict[str, Any]:
    own, fitted = design.own_tests, design.fitted_model
    return {
        "models": list(design.models),
        "spaces": [[label, *_described(entry)] for label, entry in design.spaces.items()],
        "tests": [[label, own[label].statistic_name, own[label].method] for label in own] + list(design.other_tests),
        "model": None if fitted is None else repr(fitted) if isinstance(fitted, Model) else type(fitted).__name__,
        "n": design.lengths if len(design.lengths) > 1 else design.lengths[0],
        "replications": replications,
        "n_resamples": plain([test.n_resamples for test in own.values()]),
        "max_lag": plain([test.max_lag for test in own.values()]),
        "seed": design.seed,
    }


def _described(entry: Entry) -> list[Any]:
    spaces = [entry] if isinstance(entry, ConfiguredSpace) else entry
    return [part for space in spaces for part in (space.name, plain(space.options))]


def _tabulate(design: Design, batches: Batches, replications: int, level: float) -> DataFrame:
    rows = []
    for model, n in product(design.models, design.lengths):
        by_replication = np.vstack([batches[model, n, start] for start in range(0, replications, BATCH)])
        for (space, test), pvalues in zip(design.cells, by_replication.T, strict=True):
            rate = np.mean(pvalues <= level)
            error = np.sqrt(rate * (1 - rate) / replications)
            rows.append((model, space, test, n, level, replications, rate, error, pvalues))
    columns = ["model", "space", "test", "n", "level", "replications", "rejection_rate", "standard_error", "pvalues"]
    return table_of(rows, columns)
