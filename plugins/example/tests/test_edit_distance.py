import io
import itertools

import pytest
from matplotlib.figure import Figure

import objspace
from objspace.testing import parametrize_with_checks

WORDS = ["kitten", "sitting", "mitten", "", "kit", "knitting", "bitten", "written"]


@parametrize_with_checks([("text:edit", WORDS)])
def test_contract(check):
    check()


def test_known_distances():
    assert objspace.distances(WORDS, "text:edit")[0, :4].tolist() == [0, 3, 1, 6]
    assert objspace.distances(["Kit", "kIT"], objspace.get_space("text:edit", ignore_case=True)).max() == 0


def test_it_is_not_of_negative_type():
    words = ["".join(letters) for size in range(5) for letters in itertools.product("ab", repeat=size)]
    assert objspace.find_negative_type_violation(words, "text:edit").quadratic_form > 0


def test_a_drifting_text_is_dependent():
    text = "the quick brown fox jumps over the lazy dog, and then it runs far away"
    with pytest.warns(objspace.NegativeTypeWarning):
        result = objspace.test([text[t : t + 20] for t in range(50)], "text:edit", rng=0)
    assert result.pvalue < 0.01


def test_locate_names_the_character():
    texts = ["a" * (t * t % 7) + "b" * (t // 10 % 2) for t in range(70)]
    with pytest.warns(objspace.NegativeTypeWarning):
        assert "count of 'b'" in objspace.locate(texts, "text:edit", n_resamples=99, rng=0).features


def test_the_picture_shows_the_texts_as_they_are():
    ax = objspace.plot.objects([*WORDS, r"$\broken$"], "text:edit", ax=Figure().subplots())
    ax.figure.savefig(io.BytesIO())
    assert [each.get_text() for each in ax.texts] == [*WORDS, r"$\broken$"]


def test_bad_input_names_the_observation():
    with pytest.raises(objspace.InvalidSeriesError, match="observation 2: it is not a string"):
        objspace.distances(["a", "b", 3], "text:edit")
