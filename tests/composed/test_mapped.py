import numpy as np
import pytest

import objspace
from objspace import InvalidSeriesError, Model, mapped_space
from objspace.testing import check_space

TEXTS = ["ab" * a + "c" * c for a, c in np.random.default_rng(0).integers(1, 9, (60, 2))]
FIXED = {"n_resamples": 39, "rng": 0}


def letters(text):
    return {letter: text.count(letter) for letter in "ac"}


def test_it_is_the_test_of_the_values():
    values = np.array([list(letters(text).values()) for text in TEXTS])
    own, usual = objspace.test(TEXTS, mapped_space(letters), rng=0), objspace.test(values, rng=0)
    assert (own.statistic, own.pvalue) == (pytest.approx(usual.statistic), usual.pvalue)
    assert own.space == "vector:euclidean of letters"


@pytest.mark.parametrize(
    "analysis",
    [
        lambda *given: objspace.test(*given, model=Model(order=1), **FIXED),
        lambda *given: objspace.test(*given, landmarks=8, **FIXED),
        lambda *given: objspace.locate(*given, **FIXED).plot(),
        lambda *given: objspace.diagnose(*given, **FIXED),
        lambda *given: objspace.effective_size(*given, rng=0),
    ],
)
def test_the_function_runs_once_for_each_object(analysis):
    calls = []
    analysis(TEXTS, mapped_space(lambda text: calls.append(text) or [text.count("a"), text.count("c")]))
    assert sorted(calls) == sorted(TEXTS)


def test_only_a_map_that_is_one_to_one_keeps_the_strong_type():
    assert objspace.get_space(mapped_space(len), power=0.5).negative_type == "negative"
    assert mapped_space(np.log, one_to_one=True).negative_type == "strong"


def test_features_are_those_of_the_values():
    assert objspace.locate(TEXTS, mapped_space(letters), **FIXED).to_frame().index.sort_values().tolist() == ["a", "c"]


def test_an_inverse_gives_fitted_objects(rng):
    values = np.exp(np.arange(40) / 10 + rng.normal(size=40))
    fitted = objspace.test(values, mapped_space(np.log, inverse=np.exp), model=Model(trend=1), **FIXED).fitted
    assert fitted == pytest.approx(np.exp(np.polyval(np.polyfit(range(40), np.log(values), 1), range(40))))


def test_it_keeps_the_contract(rng):
    check_space(mapped_space(letters, "vector:cosine"), TEXTS[:9])
    check_space(mapped_space(np.log, inverse=np.exp, one_to_one=True), rng.lognormal(size=(9, 2)))


def test_errors_name_the_observation_and_the_function():
    with pytest.raises(InvalidSeriesError, match="observation 2: the function len raised TypeError"):
        objspace.distances(["a", "b", None], mapped_space(len))
    with pytest.raises(InvalidSeriesError, match=r"observation 1: .*the value of float.*missing"):
        objspace.distances(["1", "nan", "3"], mapped_space(float))
