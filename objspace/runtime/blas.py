"""Hold BLAS to one thread, so that ours do not oversubscribe it and its sums keep one order."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from threadpoolctl import ThreadpoolController

_lock = threading.Lock()
_limits: list[Any] = []


@contextmanager
def serial_blas() -> Iterator[None]:
    """The setting belongs to the process: the first thread to enter sets it and the last to leave restores it."""
    with _lock:
        if _limits:
            _limits.append(_limits[0])
        else:
            _limits.append(_libraries().limit(limits=1))
            _give_up_control()
    try:
        yield
    finally:
        with _lock:
            limit = _limits.pop()
            if not _limits:
                limit.restore_original_limits()
                _give_up_control()


def _give_up_control() -> None:
    """From 3.8 on, threadpoolctl heeds only the thread that set a limit, until a `with` block of that thread ends."""
    with _libraries().limit(limits=None):
        pass


@cache
def _libraries() -> Any:
    _load_scipys_blas()
    return ThreadpoolController().select(user_api="blas")


def _load_scipys_blas() -> None:
    """SciPy brings its own, which must be loaded to be found. A library that links to it is quicker than an import."""
    import scipy

    try:
        spec: Any = PathFinder.find_spec("cython_blas", [str(Path(scipy.__file__).with_name("linalg"))])
        ctypes.CDLL(spec.origin)
    except (AttributeError, OSError):
        import scipy.linalg
