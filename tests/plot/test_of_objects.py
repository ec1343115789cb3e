import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import objspace
from tests.samples import BUNDLED, natural


def texts(drawn):
    figure = getattr(drawn, "figure", drawn)
    figure.canvas.draw()
    return [each.get_text() for each in figure.findobj(Text)]


class Counts:
    name, strong_negative_type = "counts", True

    def validate(self, series):
        return objspace.kit.as_array(series)

    def distance(self, a, b):
        return float(abs(a - b).sum())


class Broken(Counts):
    def draw(self, objects, ax):
        raise KeyError("colour")


@pytest.mark.parametrize("name", BUNDLED)
def test_every_bundled_space_draws_something(name):
    space, series = natural(name, 30, np.random.default_rng(0))
    ax = objspace.plot.objects(series, space)
    assert any(each.has_data() for each in [*ax.figure.axes, *ax.child_axes])
    assert ("The objects" in texts(ax)) == hasattr(space, "draw")


def test_labels_and_dates_are_the_users_and_stay_text():
    frame = pd.DataFrame(np.eye(40, 2), pd.date_range("2031-05", periods=40), columns=[r"$\broken$", "_cost"])
    shown = " ".join(texts(objspace.plot.objects(frame)))
    assert all(part in shown for part in ("broken", "_cost", "2031-05"))


def test_a_space_without_draw_shows_its_coordinates():
    ax = objspace.plot.objects(np.arange(20.0) ** 2, Counts())
    assert abs(np.corrcoef(ax.lines[0].get_ydata(), np.arange(20.0) ** 2)[0, 1]) == pytest.approx(1)


def test_an_error_in_draw_names_the_space_and_loses_nothing():
    result = objspace.test(np.random.default_rng(0).normal(size=(30, 2)), Broken(), n_resamples=19, rng=0)
    with pytest.warns(objspace.PluginWarning, match="space 'counts' failed in draw: KeyError"):
        figure = result.plot()
    assert figure.axes[-1].has_data()


def test_a_diagnosis_draws_each_term_also_after_pickling():
    time = np.arange(150)[:, None]
    curves = np.random.default_rng(0).normal(size=(150, 8)) + 3 * (time >= 90) + 3 * (time % 5 == 0)
    diagnosis = objspace.diagnose(curves, "functional:l2", n_resamples=39, rng=0)
    for each in (diagnosis, pickle.loads(pickle.dumps(diagnosis))):
        shown = " ".join(texts(each.plot()))
        assert all(part in shown for part in ("The objects", "The break at observation 90", "One cycle"))


def test_an_overview_opens_with_the_data_and_leaves_the_null_to_its_own_function():
    result = objspace.test(objspace.datasets.load("elnino").series, "functional:l2", n_resamples=39, rng=0)
    figure, null = result.plot(), objspace.plot.null_distribution(result)
    assert figure.axes[0].get_title() == "The objects"
    assert not any(text.startswith(null.get_title()[:10]) for text in texts(figure))
