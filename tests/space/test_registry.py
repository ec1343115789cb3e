import sys
from importlib.metadata import EntryPoint

import numpy as np
import pytest

import objspace
from objspace.space import registry as registry_module
from objspace.space.discovery import discover

GOOD = """
import objspace

class Gap:
    name = "mine:gap"
    strong_negative_type = True
    def validate(self, series): return list(series)
    def distance(self, a, b): return abs(a - b)

@objspace.hookimpl
def objspace_spaces():
    return {"mine:gap": Gap}
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a real distribution with an entry point on the path, and discover the plugins anew."""

    def install(source):
        (tmp_path / "their_plugin.py").write_text(source)
        (info := tmp_path / "their_package-1.dist-info").mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: their-package\nVersion: 1\n")
        (info / "entry_points.txt").write_text("[objspace]\ntheirs = their_plugin\n")
        monkeypatch.syspath_prepend(tmp_path)
        registry_module._registry.cache_clear()

    yield install
    sys.modules.pop("their_plugin", None)
    registry_module._registry.cache_clear()


def test_a_plugin_is_found_through_its_entry_point(install):
    install(GOOD)
    (info,) = (info for info in objspace.list_spaces() if info.name == "mine:gap")
    assert (info.package, info.negative_type, info.options) == ("their-package", "strong", ("power",))
    assert objspace.test(range(20), "mine:gap").statistic == objspace.test(range(20)).statistic


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import a_library_that_is_absent", "No module named 'a_library_that_is_absent'"),
        ("def (", "SyntaxError"),
        ("raise SystemExit('bye')", "bye"),
        (GOOD.replace("def objspace_spaces", "def objspace_space"), "unknown hook 'objspace_space'"),
        (GOOD.replace("@objspace.hookimpl", ""), "marked @objspace.hookimpl"),
        (GOOD.replace('{"mine:gap": Gap}', "[Gap]"), "must return a dict"),
        (GOOD.replace('{"mine:gap": Gap}', "1 / 0"), "ZeroDivisionError"),
        (GOOD.replace('{"mine:gap"', '{"spd:frobenius"'), "duplicate of 'spd:frobenius'"),
    ],
)
def test_a_broken_plugin_is_named_and_the_others_work(install, source, cause):
    install(source)
    with pytest.warns(objspace.PluginWarning, match=f"'theirs' .*their-package.*{cause}"):
        assert objspace.distances([[[1]], [[4]]], "spd:frobenius")[0, 1] == 3
    with pytest.raises(objspace.UnknownSpaceError, match="their-package"):
        objspace.get_space("mine:gap")


@pytest.mark.parametrize(
    ("body", "error", "cause"),
    [
        ("1 / 0", objspace.InvalidSeriesError, "ZeroDivisionError"),
        ("float('nan')", objspace.InvalidSeriesError, "NaN"),
        ("-1", objspace.InvalidSeriesError, "gives -1"),
        ("None", objspace.InvalidSeriesError, "TypeError"),
        ("max(a - b, 0) + abs(a - b)", objspace.InvalidSeriesError, "not symmetric"),
        ("1 / (1 + abs(a - b))", objspace.InvalidSeriesError, "distance to itself"),
        ("objspace.kit.require('absent_library', 'absent')", ImportError, "pip install absent"),
    ],
)
def test_a_failing_distance_names_its_plugin(install, body, error, cause):
    install(GOOD.replace("abs(a - b)", body))
    with pytest.raises(error, match=f"'mine:gap' .from their-package.*{cause}"):
        objspace.test(range(9), "mine:gap")


def test_bundled_plugins_come_through_their_entry_points_alone():
    assert {name.partition(":")[0] for name in discover([])[0]} == {"vector", "category", "partition", "precomputed"}
    assert "spd:cholesky" in discover([EntryPoint("spd", "objspace_spd", "objspace")])[0]


def test_unknown_names_and_options_get_suggestions():
    with pytest.raises(objspace.UnknownSpaceError, match="Did you mean 'spd:log-euclidean'"):
        objspace.get_space("spd:logeuclidean")
    with pytest.raises(objspace.UnknownSpaceError, match="'distribution:w2'"):
        objspace.get_space("w2")
    with pytest.raises(ValueError, match="no option 'grid'; its options are: form, support, power"):
        objspace.get_space("distribution:w2", grid=[1, 2])
    for power in (0, 1.5, np.nan, "half"):
        with pytest.raises(ValueError, match="power must be"):
            objspace.get_space("vector:euclidean", power=power)


@pytest.mark.usefixtures("registry")
def test_register_space_never_overwrites_unasked():
    from objspace.space.builtin.vectors import Euclidean, Manhattan

    objspace.register_space("my:metric", Euclidean)
    with pytest.raises(ValueError, match="replace=True"):
        objspace.register_space("my:metric", Manhattan)
    objspace.register_space("my:metric", Manhattan, replace=True)
    assert objspace.distances([[0, 0], [1, 1]], "my:metric")[0, 1] == 2
    assert isinstance(objspace.get_space("my:metric"), objspace.ObjectSpace)
