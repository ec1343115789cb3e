"""numba's cache of machine code, made safe across upgrades, damaged files and full disks.

numba checks only the file that a kernel is written in, though its code also holds the kernels that it calls.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite.binding import address_of_symbol, parse_assembly
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

from objspace._version import __version__


class KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        package = function.__module__.partition(".")[0]
        stamp = (self._impl.locator.get_source_stamp(), __version__, _fingerprint(package))
        self._cache_file = _Files(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first import all that it can compile, which takes far longer than a small test."""
        with suppress(Exception):  # whatever a later numba makes of our files, the kernel can be compiled
            symbols, code = self._cache_file.load(self._index_key(signature, context.codegen()))
            rtsys.initialize(context)
            if not all(map(address_of_symbol, symbols)):  # some are defined by those imports
                context.refresh()
            return self._impl.rebuild(context, code)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # the kernel is compiled, and the next process can do that again
            if self._impl.check_cachable(compiled):
                self._impl.locator.ensure_cache_path()
                key = self._index_key(signature, compiled.codegen)
                self._cache_file.save(key, (_outside_symbols(compiled), self._impl.reduce(compiled)))

    def load_code(self, key: str) -> Any:
        """Machine code that numba did not compile, or None."""
        return self._cache_file.load(key)

    def save_code(self, key: str, code: bytes) -> None:
        with suppress(Exception):
            self._impl.locator.ensure_cache_path()
            self._cache_file.save(key, code)


def _outside_symbols(compiled: Any) -> list[str]:
    """What its machine code needs from the process."""
    module = parse_assembly(compiled.library.get_llvm_str())
    names = [value.name for value in (*module.functions, *module.global_variables) if value.is_declaration]
    return [name for name in names if not name.startswith("llvm.")]


class _Files(IndexDataCacheFile):  # type: ignore[misc]
    """The index is written before the code, so it can name a file that still holds other code. Each file says which."""

    def save(self, key: Any, code: Any) -> None:
        super().save(key, (self._source_stamp, key, code))

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # there is no such file, or unpickling a damaged one raises anything
            stamp, own_key, code = super().load(key)
            if (stamp, own_key) == (self._source_stamp, key):
                return code
        return None

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # it is damaged, and the next save replaces it
            return {}


@cache
def _fingerprint(package: str) -> str:
    """Of all the package's source."""
    digest = hashlib.sha256()
    for folder in getattr(sys.modules.get(package), "__path__", ()):
        for path in sorted(Path(folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()
