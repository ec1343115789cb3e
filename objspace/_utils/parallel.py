"""Run fixed pieces of work on threads, or on whichever joblib backend the user has configured."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

import attrs
import cloudpickle
import joblib
from threadpoolctl import ThreadpoolController

from objspace._utils.arguments import whole_number

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

PROGRESS_DELAY = 2.0  # seconds of work before a bar appears unasked


@attrs.frozen
class Workers:
    """How many threads to use (None: all cores), and whether to show progress.

    `progress` is True or False, a delay in seconds, or None for a delayed bar in a terminal or notebook.
    """

    count: int | None = None
    progress: bool | float | None = False

    def __attrs_post_init__(self) -> None:
        if self.count is not None:
            whole_number("workers", self.count)

    @property
    def threads(self) -> int:
        """How many tasks may run at once on this machine."""
        return self.count or int(joblib.cpu_count())

    @property
    def share_memory(self) -> bool:
        """Whether `map` runs in this process."""
        backend = _backend()
        # joblib runs the work here when a cluster has a single thread.
        return self.count == 1 or getattr(backend, "supports_sharedmem", False) or backend.effective_n_jobs(-1) == 1

    def map(
        self,
        function: Callable[[Shared, Task], Outcome],
        shared: Shared,
        tasks: Sequence[Task],
        label: str,
        *,
        prefer: str = "threads",
        local: bool = False,
    ) -> Iterator[Outcome]:
        """Yield function(shared, task) for each task, in order. `local` work never leaves this process."""
        with serial_blas():
            in_process = local or self.share_memory
            if in_process and (self.count == 1 or len(tasks) == 1):
                outcomes: Iterable[Outcome] = (function(shared, task) for task in tasks)
            else:
                on_threads = local or (prefer == "threads" and in_process)
                where = {"backend": "threading"} if on_threads else {"prefer": prefer}
                streams = on_threads or getattr(_backend(), "supports_return_generator", False)
                returned = "generator" if streams else "list"
                parallel = joblib.Parallel(self.count or -1, return_as=returned, batch_size=1, **where)
                handle = shared if in_process else _send_once(shared)
                outcomes = parallel(joblib.delayed(_run)(function, handle, task) for task in tasks)
            yield from self._with_bar(outcomes, len(tasks), label)

    def can_send(self, item: object) -> bool:
        """Whether other processes can be given a copy of `item`, and can load it."""
        if self.count == 1:
            return False
        try:
            pickled = cloudpickle.dumps(item)
        except Exception:  # whatever its own pickling raises
            return False
        return all(list(attrs.evolve(self, progress=False).map(_loads, pickled, range(2), "", prefer="processes")))

    def _with_bar(self, outcomes: Iterable[Outcome], total: int, label: str) -> Iterable[Outcome]:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        progress = (watched and PROGRESS_DELAY) if self.progress is None else self.progress
        if not progress:
            return outcomes
        from tqdm import tqdm

        delay = 0 if progress is True else progress
        bar: Iterable[Outcome] = tqdm(outcomes, label, total, leave=False, delay=delay, unit="step")
        return bar


def _loads(pickled: bytes, task: int) -> bool:
    try:
        cloudpickle.loads(pickled)
    except Exception:  # such as a module that this process cannot import
        return False
    return True


def _backend() -> Any:
    return joblib.parallel.get_active_backend(prefer="threads")[0]


def _send_once(shared: object) -> object:
    """On Dask, a future for `shared`, which each worker fetches once.

    joblib would scatter it, and scattered data dies with its worker. The result of a task does not: the
    scheduler makes it again.
    """
    client = getattr(_backend(), "client", None)
    if client is None:
        return shared
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(cloudpickle.loads, cloudpickle.dumps(shared), pure=False)


def _run(function: Callable[[Shared, Task], Outcome], shared: Shared, task: Task) -> Outcome:
    with serial_blas():
        return function(shared, task)


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401  SciPy brings its own BLAS, which must be loaded to be found

    return ThreadpoolController().select(user_api="blas")


_limit_lock = threading.Lock()
_limits: list[Any] = []


@contextmanager
def serial_blas() -> Iterator[None]:
    """Hold BLAS to one thread, so that ours do not oversubscribe it and its sums keep one order.

    The setting belongs to the process: the first thread to enter sets it and the last to leave restores it.
    """
    with _limit_lock:
        _limits.append(_limits[0] if _limits else _blas().limit(limits=1))
    try:
        yield
    finally:
        with _limit_lock:
            limit = _limits.pop()
            if not _limits:
                limit.restore_original_limits()
