"""A program written against any release keeps working, and gets the same numbers from the same seed."""

import json

import pytest

from tests.released import record

RELEASES = sorted(record.HERE.glob("*.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


def test_a_release_is_recorded():
    assert "0.1.0.json" in [path.name for path in RELEASES]


@every_release
def test_names_arguments_and_flags_remain(release):
    promised, now = json.loads(release.read_text())["names"], record.names()
    assert set(promised) - set(now) == set()
    assert [(name, word) for name, words in promised.items() for word in words if word not in now[name]] == []


@every_release
def test_a_seed_gives_the_same_numbers(release):
    now = record.numbers()
    for name, promised in json.loads(release.read_text())["numbers"].items():
        assert now[name] == pytest.approx(promised, rel=1e-7), name
