"""Run fixed pieces of work on threads, or on whichever joblib backend the user has configured."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import cache, partial
from typing import Any, TypeVar

import attrs
import cloudpickle
import joblib
import psutil
from joblib.parallel import LokyBackend, MultiprocessingBackend, SequentialBackend, get_active_backend

from objspace._utils.arguments import whole_number
from objspace.runtime import cluster
from objspace.runtime.blas import serial_blas

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

PROGRESS_DELAY = 2.0  # seconds of work before a bar appears unasked
WATCH_INTERVAL = 0.5  # seconds
_one_task_a_process = threading.RLock()


@attrs.frozen
class Workers:
    """How many threads to use (None: as joblib is configured, or else all cores), and whether to show progress.

    `progress` is True or False, a delay in seconds, or None for a delayed bar in a terminal or notebook.
    """

    count: int | None = None
    progress: bool | float | None = False

    def __attrs_post_init__(self) -> None:
        if self.count is not None:
            whole_number("workers", self.count)

    @property
    def _jobs(self) -> int:
        """As joblib counts them: -1 is all, and -2 all but one."""
        backend, configured = get_active_backend(prefer=None, require=None)
        return 1 if isinstance(backend, SequentialBackend) else int(self.count or configured or -1)

    @property
    def threads(self) -> int:
        """How many tasks may run at once on this machine."""
        jobs = self._jobs
        return jobs if jobs > 0 else max(1, int(joblib.cpu_count()) + 1 + jobs)

    @property
    def share_memory(self) -> bool:
        """Whether `map` runs work that is safe in threads in this process. The size of a cluster has no say."""
        return self._jobs == 1 or _is_threaded(get_active_backend(prefer="threads")[0])

    def map(
        self,
        function: Callable[[Shared, Task], Outcome],
        shared: Shared,
        tasks: Sequence[Task],
        label: str,
        *,
        thread_safe: bool = True,
        local: bool = False,
    ) -> Iterator[Outcome]:
        """Yield function(shared, task) for each task, in order.

        `local` work never leaves this process. Work that is not `thread_safe` goes to other processes if it may, and
        no process runs two pieces of it at once.
        """
        backend = get_active_backend(prefer="threads" if thread_safe else None)[0]
        here = local or _is_threaded(backend)
        run = partial(_run, function, shared, thread_safe)
        with serial_blas():
            if self._jobs == 1 or (here and not thread_safe) or (len(tasks) == 1 and self.share_memory):
                outcomes: Iterable[Outcome] = (function(shared, task) for task in tasks)
            elif here:
                outcomes = _on_joblib(run, tasks, self.threads, backend="threading", return_as="generator")
            elif hasattr(backend, "client"):
                outcomes = cluster.spread(backend, run, tasks)
            else:
                if type(backend) in (LokyBackend, MultiprocessingBackend):  # Ray's is a subclass, on other machines
                    run = partial(_in_child, os.getpid(), run)
                returned = "generator" if getattr(backend, "supports_return_generator", False) else "list"
                outcomes = _on_joblib(run, tasks, self._jobs, prefer="processes", return_as=returned)
            yield from self._with_bar(outcomes, len(tasks), label)

    def for_foreign(self, item: object) -> "Workers":
        """For a user's quick function. It runs here, unless workers were asked for and can be given `item`."""
        were_asked_for = self.count is not None or not self.share_memory
        return self if were_asked_for and self.can_send(item) else attrs.evolve(self, count=1)

    def can_send(self, item: object) -> bool:
        """Whether other processes can be given a copy of `item`, and can load it."""
        if self._jobs == 1:
            return False
        try:
            pickled = cloudpickle.dumps(item)
        except Exception:  # whatever its own pickling raises
            return False
        return all(list(attrs.evolve(self, progress=False).map(_loads, pickled, range(2), "", thread_safe=False)))

    def _with_bar(self, outcomes: Iterable[Outcome], total: int, label: str) -> Iterable[Outcome]:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        progress = (watched and PROGRESS_DELAY) if self.progress is None else self.progress
        if not progress:
            return outcomes
        from tqdm import tqdm

        delay = 0 if progress is True else progress
        bar: Iterable[Outcome] = tqdm(outcomes, label, total, leave=False, delay=delay, unit="step")
        return bar


def _is_threaded(backend: Any) -> bool:
    return bool(getattr(backend, "supports_sharedmem", False))


def _on_joblib(run: Callable[[Task], Outcome], tasks: Sequence[Task], jobs: int, **settings: Any) -> Iterable[Outcome]:
    outcomes: Iterable[Outcome] = joblib.Parallel(jobs, batch_size=1, **settings)(map(joblib.delayed(run), tasks))
    return outcomes


def _run(function: Callable[[Shared, Task], Outcome], shared: Shared, thread_safe: bool, task: Task) -> Outcome:
    with serial_blas(), nullcontext() if thread_safe else _one_task_a_process:
        return function(shared, task)


def _loads(pickled: bytes, task: int) -> bool:
    try:
        cloudpickle.loads(pickled)
    except Exception:  # such as a module that this process cannot import
        return False
    return True


def _in_child(parent: int, run: Callable[[Task], Outcome], task: Task) -> Outcome:
    if parent != os.getpid():
        _end_with(parent)
    return run(task)


@cache
def _end_with(parent: int) -> None:
    """A parent that is killed cannot stop its workers, so each of them watches it."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(WATCH_INTERVAL)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
