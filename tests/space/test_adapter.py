import re

import numpy as np
import pytest

import objspace
from objspace.space import registry
from objspace.space.protocol import OPTIONAL_MEMBERS
from tests.samples import BUNDLED


@pytest.fixture
def wrapped(monkeypatch):
    def register(name, **options):
        factory = registry.Provider(lambda: objspace.get_space(name, **options), "tests")
        monkeypatch.setitem(registry._registry()[0], "mine:wrapped", factory)
        return "mine:wrapped"

    return register


def test_every_member_that_the_protocol_describes_is_forwarded():
    described = set(re.findall(r"`(\w+)\((?:objects|first|rows|over)", objspace.ObjectSpace.__doc__))
    assert len(described) >= 8
    assert described <= {*OPTIONAL_MEMBERS, "validate"}


@pytest.mark.parametrize("name", BUNDLED)
def test_a_configured_space_has_the_members_of_its_base(name):
    space = objspace.get_space(name)
    assert all(hasattr(space, member) for member in OPTIONAL_MEMBERS if hasattr(space.base, member))


def test_a_registered_space_keeps_its_fitted_values_and_how_it_reads(wrapped, rng):
    signals = rng.normal(size=(30, 2, 8))
    matrices, options = signals @ signals.mT, {"model": objspace.Model(trend=1), "n_resamples": 19}
    name = wrapped("spd:log-euclidean")
    assert objspace.get_space(name).reads == "matrix"
    expected = objspace.test(matrices, "spd:log-euclidean", **options).fitted
    assert objspace.test(matrices, name, **options).fitted == pytest.approx(expected)


def test_powers_multiply(wrapped):
    assert objspace.distances([0, 16], objspace.get_space(wrapped("vector:euclidean", power=0.5), power=0.5))[0, 1] == 2


@pytest.mark.parametrize("name", ["vector:euclidean", "vector:manhattan"])
def test_a_power_withholds_the_paths_that_would_leave_it_out(name, rng):
    class Wrapper:
        def __getattr__(self, member):
            return getattr(objspace.get_space(name, power=0.5), member)

    points = rng.normal(size=(9, 2))
    assert objspace.distances(points, Wrapper()) == pytest.approx(np.sqrt(objspace.distances(points, name)))
