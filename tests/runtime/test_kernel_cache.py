"""On a package of two files, whose kernels call each other as ours do."""

import sys
from types import ModuleType

import numba
import pytest

import objspace
from tests.processes import python

KERNEL = "from objspace.kit import compiled\n{}\n@compiled\ndef {}(x):\n    return {}\n"
FULL_DISK = """
from numba.core.caching import IndexDataCacheFile
def fail(*_):
    raise OSError(28, "No space left on device")
IndexDataCacheFile._save_data = fail
"""


@pytest.fixture
def run(tmp_path):
    """The outer kernel's answer, and whether it came from the cache."""
    (folder := tmp_path / "kernels").mkdir()
    (folder / "outer.py").write_text(KERNEL.format("from kernels.inner import inner", "outer", "inner(x)"))

    def run(step, before=""):
        (folder / "inner.py").write_text(KERNEL.format("", "inner", f"x + {step}"))
        code = before + "from kernels.outer import outer; print(outer(0), bool(outer.stats.cache_hits))"
        return python(code, tmp_path, NUMBA_CACHE_DIR=tmp_path / "cache", PYTHONDONTWRITEBYTECODE=1).stdout.strip()

    return run


def test_a_change_to_another_file_is_noticed_even_after_a_failed_write(run):
    assert [run(1), run(1), run(2, FULL_DISK), run(2)] == ["1 False", "1 True", "2 False", "2 False"]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_damaged_files_are_replaced(suffix, run, tmp_path):
    run(1)
    for path in (tmp_path / "cache").rglob(f"*.{suffix}"):
        path.write_bytes(b"")
    assert [run(1), run(1)] == ["1 False", "1 True"]


def test_a_cached_kernel_loads_the_rest_of_numba_only_if_it_lacks_a_symbol(run):
    report = "import atexit, sys; atexit.register(lambda: print('numba.np.arraymath' in sys.modules))\n"
    lacking = "import objspace.runtime.kernel_cache as cache; cache.address_of_symbol = lambda name: None\n"
    one = "len({str(x), str(0)})"  # hashing needs symbols that numba defines late
    assert [run(one), run(one, report), run(one, report + lacking)] == ["1 False", "1 True\nFalse", "1 True\nTrue"]


def test_a_kernel_runs_if_numba_has_renamed_its_cache(monkeypatch):
    monkeypatch.delitem(sys.modules, "objspace.runtime.kernel_cache", raising=False)
    monkeypatch.setitem(sys.modules, "numba.core.caching", ModuleType("numba.core.caching"))
    monkeypatch.setattr(numba, "njit", lambda **_: lambda function: function)
    assert objspace.kit.compiled(lambda a: a + 1)(1) == 2
