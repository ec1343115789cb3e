"""Silence a library's warnings."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.RLock()


@contextmanager
def quiet() -> Iterator[None]:
    """The filters belong to the process. Two threads that saved and restored them in turn would leave one's behind."""
    with _lock, warnings.catch_warnings(action="ignore"):
        yield
