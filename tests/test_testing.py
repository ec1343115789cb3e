"""Every bundled space keeps the contract, and every check catches a space that does not."""

from collections import deque

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from objspace import kit
from objspace.testing import CHECKS, check_space, parametrize_with_checks
from tests.samples import BUNDLED, natural

SAMPLES = np.vstack([[[0, 0], [1, 1], [0, 1], [1, 0]], np.random.default_rng(0).normal(size=(8, 2))])


@pytest.mark.parametrize("name", BUNDLED)
@pytest.mark.parametrize("power", [1, 0.5])
def test_bundled_spaces(name, power, rng):
    assert check_space(*natural(name, 9, rng, power=power)) is None


class Sound:
    name, strong_negative_type = "mine", True

    def validate(self, series):
        return np.asarray(series)

    def distance(self, a, b):
        return np.linalg.norm(a - b)


@parametrize_with_checks([(Sound(), SAMPLES), ("vector:manhattan", SAMPLES.tolist())])
def test_as_pytest_parameters(check):
    assert check() is None


def broken(**members):
    return type("Broken", (Sound,), members)()


def unpicklable():
    space = Sound()
    space.helper = lambda: None
    return space


def going_back(from_coordinates, **members):
    return broken(embed=lambda self, objects: objects, from_coordinates=from_coordinates, **members)


def bounded(self, series):
    kit.refuse(np.abs(series) > np.abs(SAMPLES).max(), "it is out of bounds")
    return np.asarray(series)


def among_the_samples(self, series):
    kit.refuse(~np.isin(series, SAMPLES), "it is none of the known points")
    return np.asarray(series)


def standardised(self, series):
    return np.asarray(series) / np.std(series)


def as_they_are(self, rows, objects, series):
    return rows


class Featured(Sound):
    def __init__(self, function):
        self.function = function

    def features(self, objects, series):
        return self.function(objects)


class Summed(Sound):
    def coordinates(self, objects):
        return objects.cumsum(axis=0)


def running_total(objects):
    return {"total": objects[:, 0].cumsum()}


def first_object(objects):
    return {"first": objects[0]}


norm = np.linalg.norm
BROKEN = [
    ("unchanged input", broken(validate=lambda self, series: np.subtract(series, series.mean(), out=series))),
    ("unchanged input", broken(embed=lambda self, objects: np.add(objects, 1, out=objects))),
    ("finiteness", broken(distance=lambda self, a, b: np.nan if a[0] > 1 else norm(a - b))),
    ("non-negativity", broken(distance=lambda self, a, b: -norm(a - b))),
    ("zero diagonal", broken(distance=lambda self, a, b: 1 + norm(a - b))),
    ("symmetry", broken(distance=lambda self, a, b: norm(a - b) * (1 + (a[0] > b[0])))),
    ("the triangle inequality", broken(distance=lambda self, a, b: norm(a - b) ** 2)),
    ("the fast path", broken(embed=lambda self, objects: 2 * objects)),
    ("the fast path", broken(cross=lambda self, a, b: cdist(a, b, "cityblock"))),
    ("the fast path", broken(pairwise=lambda self, objects: cdist(objects, objects) ** 2)),
    ("order invariance", broken(validate=lambda self, series: series / (1 + norm(series[0])))),
    ("its claimed negative type", broken(distance=lambda self, a, b: norm(a - b) ** 3, triangle_inequality=False)),
    ("its claimed negative type", broken(distance=lambda self, a, b: norm(a - b, 1))),
    ("its claimed negative type", broken(negative_type="no")),
    ("pickling", unpicklable()),
    ("its coordinates", Summed()),
    ("its features", Featured(running_total)),
    ("its features", Featured(first_object)),
]
BROKEN_WAYS_BACK = [
    ("the inverse map", "12 objects for 1 rows", going_back(lambda self, rows, objects, series: series)),
    ("the inverse map", "12 objects for 14 rows", going_back(lambda self, rows, objects, series: rows[: len(objects)])),
    ("the inverse map", "in place", going_back(lambda self, rows, objects, series: np.negative(series, out=series))),
    (
        "the inverse map",
        "in place",
        going_back(lambda self, rows, objects, series: objects.sort() or rows, validate=lambda self, x: np.array(x)),
    ),
    ("the round trip", "sample 0 comes back", going_back(lambda self, rows, objects, series: rows + 0.01)),
    ("the round trip", "sample 1 comes back", going_back(as_they_are, validate=standardised)),
    ("the round trip", "own rows is not valid", going_back(lambda self, rows, *_: rows + 9, validate=bounded)),
    ("valid predictions", "rows between", going_back(as_they_are, validate=among_the_samples)),
    ("valid predictions", "rows beyond", going_back(as_they_are, validate=bounded)),
]


@pytest.mark.parametrize(("name", "space"), BROKEN)
def test_a_broken_property_is_named(name, space):
    with pytest.raises(AssertionError, match=f"space 'mine' breaks {name}: "):
        check_space(space, SAMPLES)


@pytest.mark.parametrize(("name", "cause", "space"), BROKEN_WAYS_BACK)
def test_a_broken_inverse_map_is_named(name, cause, space, monkeypatch):
    monkeypatch.delitem(CHECKS, "pickling")  # these classes are made on the spot
    with pytest.raises(AssertionError, match=f"space 'mine' breaks {name}: .*{cause}"):
        check_space(space, SAMPLES)


def decline(self, rows, objects, series):
    raise NotImplementedError("not for these")


@pytest.mark.parametrize(
    "space",
    [
        going_back(as_they_are),
        going_back(lambda self, rows, objects, series: None),
        going_back(decline),
        going_back(lambda self, rows, objects, series: rows.round(), round_trip=False),
    ],
)
def test_an_inverse_map_may_be_plain_absent_or_coarse(space, monkeypatch):
    monkeypatch.delitem(CHECKS, "pickling")
    assert check_space(space, SAMPLES) is None


class Approximate(Sound):
    def distance(self, a, b):
        return norm(a - b) * (1 + 1e-3 * np.sign(a[0] - b[0]))


def test_an_approximate_distance_passes_with_its_tolerance():
    space = Approximate()
    with pytest.raises(AssertionError, match="breaks symmetry"):
        check_space(space, SAMPLES)
    space.tolerance = 1e-3
    assert check_space(space, deque(SAMPLES)) is None


def test_every_check_is_proven_above():
    assert {name for name, *_ in BROKEN + BROKEN_WAYS_BACK} == set(CHECKS)


def test_a_missing_member_is_named():
    class Partial:
        distance = Sound.distance

    with pytest.raises(AssertionError, match="lacks name, strong_negative_type, validate"):
        check_space(Partial(), SAMPLES)
