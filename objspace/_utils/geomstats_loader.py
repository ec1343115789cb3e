"""Let geomstats 2.8 be imported beside NumPy 2.4, which has no `trapz`, and on Python 3.15, which has no `load_module`.

It is a hook, and no step before our own import, because others import geomstats too: a user who wants a manifold, and
a worker that unpickles one.
"""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

BACKEND = "geomstats.backend"


class GeomstatsLoader:
    """For `sys.meta_path`. It leaves alone every other module, and a geomstats that loads its backend another way."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != BACKEND or not hasattr(_their_loader(), "load_module"):
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> Any:
        import numpy as np

        lent = not hasattr(np, "trapz")
        if lent:
            vars(np)["trapz"] = np.trapezoid
        try:
            return _their_loader()(BACKEND).load_module(BACKEND)
        finally:
            if lent:
                del vars(np)["trapz"]

    def exec_module(self, module: ModuleType) -> None:
        """It is complete when it is created."""


def _their_loader() -> Any:
    return getattr(sys.modules.get("geomstats._backend"), "BackendImporter", None)
