from collections import Counter

import numpy as np
import pytest

import objspace
from objspace import Model
from objspace.analyses.diagnosis import judging
from objspace.analyses.size import pairs

pytestmark = pytest.mark.filterwarnings("ignore::objspace.NegativeTypeWarning")
SETTINGS = {"rng": 0, "workers": 1}
SPOT_CHECKS = 3 * 24  # each of a few matrices has some pairs measured backward, to see that they are symmetric
ANALYSES = {
    "test": lambda x, space: objspace.test(x, space, n_resamples=19, **SETTINGS).pvalue,
    "landmarks": lambda x, space: objspace.test(x, space, landmarks=40, **SETTINGS).statistic,
    "model": lambda x, space: objspace.adcv(x, space, model=Model(order=1), landmarks=40, **SETTINGS).n,
    "diagnose": lambda x, space: objspace.diagnose(x, space, **SETTINGS).before.statistic,
    "size": lambda x, space: objspace.effective_size(x, space, **SETTINGS).tau,
    "screen": lambda x, space: objspace.screen({"x": x}, space, diagnose=True, **SETTINGS).rows[0].strength,
    "cross": lambda x, space: objspace.cross(x, x[::-1], [space, "vector:euclidean"], models=None, **SETTINGS).pvalue,
}


class Counting:
    """The Manhattan distance, which counts how often it is asked for each pair."""

    def __init__(self):
        self.asked = Counter()

    def __call__(self, a, b):
        self.asked[frozenset([a.tobytes(), b.tobytes()])] += 1
        return np.abs(a - b).sum()

    def repeats(self):
        return self.asked.total() - len(self.asked)


@pytest.fixture
def series():
    return objspace.simulate.var(90, rng=0, dim=3, rho=0.5)


@pytest.mark.parametrize("name", ANALYSES)
def test_no_analysis_asks_for_a_distance_twice(name, series):
    distance = Counting()
    assert ANALYSES[name](series, distance) == pytest.approx(ANALYSES[name](series, "vector:manhattan"), rel=1e-4)
    assert distance.repeats() <= SPOT_CHECKS


@pytest.mark.parametrize("name", ["diagnose", "size"])
def test_nor_does_one_that_takes_only_some_pairs_of_a_long_series(name, series, monkeypatch):
    monkeypatch.setattr(pairs, "PAIRS", 500)
    monkeypatch.setattr(judging, "MOST_CHECKED", 60)
    distance = Counting()
    assert ANALYSES[name](series, distance) == pytest.approx(ANALYSES[name](series, "vector:manhattan"), rel=1e-4)
    assert distance.repeats() <= SPOT_CHECKS


def test_kept_distances_do_not_hide_an_asymmetry(series):
    with pytest.raises(objspace.InvalidSeriesError, match="not symmetric"):
        objspace.test(series, lambda a, b: np.abs(a - b).sum() + max(0, a[0] - b[0]), landmarks=40)


def test_a_diagnosis_embeds_the_objects_once(series):
    class Embedded:
        name, strong_negative_type, calls = "embedded", True, 0
        validate = staticmethod(objspace.kit.as_array)

        def distance(self, a, b):
            return np.linalg.norm(a - b)

        def embed(self, objects):
            self.calls += 1
            return objects

    objspace.diagnose(series, space := Embedded(), **SETTINGS)
    assert space.calls == 1


def test_a_summary_of_several_spaces_gives_the_first_lag_that_was_tested(series):
    result = objspace.test(series, ["vector:euclidean", "vector:manhattan"], min_lag=3, n_resamples=19)
    assert "lags 3 to" in result.summary()
