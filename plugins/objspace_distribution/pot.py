"""POT, without the array libraries that it imports wherever they are installed. They take seconds and gigabytes."""

import os
import sys
import threading
from functools import cache
from typing import Any

from objspace import kit

SWITCHES = [f"POT_BACKEND_DISABLE_{name}" for name in ("PYTORCH", "JAX", "CUPY", "TENSORFLOW")]
_lock = threading.Lock()


def pot() -> Any:
    with _lock:
        return _imported()


@cache
def _imported() -> Any:
    """The user's own POT if there is one. Otherwise a private copy, so that a later `import ot` has every backend."""
    if "ot" in sys.modules:
        return kit.require("ot", "POT")
    switches = [name for name in SWITCHES if name not in os.environ]
    os.environ.update(dict.fromkeys(switches, "1"))
    try:
        return kit.require("ot", "POT")
    finally:
        for name in switches:
            del os.environ[name]
        for name in [name for name in sys.modules if name.partition(".")[0] == "ot"]:
            del sys.modules[name]
