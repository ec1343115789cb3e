import os
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest

matplotlib.use("agg")


@pytest.fixture
def rng():
    return np.random.default_rng(20260101)


@pytest.fixture(scope="session")
def data():
    """The folder of real series that cannot be redistributed. Its sibling `reference` holds expected values."""
    folder = os.environ.get("OBJSPACE_DATA")
    if not folder:
        pytest.skip("OBJSPACE_DATA is not set")
    return Path(folder)


@pytest.fixture
def skfda():
    return pytest.importorskip("skfda")


@pytest.fixture
def registry(monkeypatch):
    """A copy of the registry, which a test may add to."""
    from objspace.space import registry

    providers, problems = registry._registry()
    copy = (dict(providers), list(problems))
    monkeypatch.setattr(registry, "_registry", lambda: copy)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process, and return (status, stdout, stderr)."""
    import warnings

    from objspace.cli import main

    def run(*arguments):
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            with pytest.raises(SystemExit) as stop:
                main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
