"""Stored results, pictures and reports."""

import json
from html.parser import HTMLParser
from pathlib import Path

import attrs
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import objspace
from objspace import plot
from objspace.results import stored
from tests import definition
from tests.samples import formula

HOSTILE = '<script>alert("x")</script> $\\oops$'
CURVES = formula("curves")
RESULTS = {
    "cvm": lambda: objspace.test(CURVES, objspace.get_space("functional:l2", grid=np.arange(21) ** 2, power=0.5)),
    "few resamples": lambda: objspace.test(CURVES[:5], n_resamples=1),
    "adaptive": lambda: objspace.test(CURVES, "functional:l1", statistic="adaptive"),
    "combined": lambda: objspace.test(CURVES, {HOSTILE: "functional:l2", "other": "functional:l1"}),
    "adcv": lambda: objspace.adcv(CURVES, method="dependent-bootstrap"),
    "constant": lambda: objspace.test(np.ones(9)),
    "model": lambda: objspace.test(
        CURVES, model=objspace.Model(breaks=[20], covariates=pd.Series(CURVES[::-1, 3], name=HOSTILE))
    ),
    "diagnosis": lambda: objspace.diagnose(pd.DataFrame(CURVES.cumsum(axis=0), [f"{HOSTILE}{t}" for t in range(40)])),
    "screen": lambda: objspace.screen({HOSTILE: CURVES, 7: CURVES[:9]}),
    "tiny": lambda: objspace.test(CURVES * 1e-60),
}
pytestmark = pytest.mark.filterwarnings("ignore:The series is constant")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("name", RESULTS)
def test_strict_json_reads_back_whole(name, tmp_path):
    result = RESULTS[name]()
    (path := tmp_path / "result.json").write_text(
        json.dumps(result.to_dict(), allow_nan=False, sort_keys=True), "utf-16"
    )
    loaded = objspace.load_result(path)
    assert loaded == result
    assert loaded.to_dict() == result.to_dict()


def holds(new, old):
    """Whether a result has all that was stored, in the results within it too."""
    if isinstance(old, dict):
        return all(holds(new[key], value) for key, value in old.items() if key != "format_version")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("kind", ["test", "combined", "adcv"])
def test_results_of_format_1_still_open_whole(kind):
    path = Path(__file__).parents[1] / "released" / "stored" / f"{kind}-1.json"
    result = objspace.load_result(path)
    assert holds(result.to_dict(), json.loads(path.read_text()))
    assert (result.level, result.model) == (0.05, None)
    assert "seed 1" in result.summary()


@pytest.mark.parametrize("kind", ["test", "diagnosis", "screen"])
def test_results_of_format_2_still_open_whole(kind):
    path = Path(__file__).parents[1] / "released" / "stored" / f"{kind}-2.json"
    result = objspace.load_result(path)
    assert holds(result.to_dict(), json.loads(path.read_text()))
    assert "seed 1" in result.summary()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("{]", "not JSON"),
        ({"n": 3}, "no format_version"),
        ({"format_version": 99}, "upgrade"),
        ({"format_version": 1, "kind": "test"}, "damaged"),
    ],
)
def test_what_is_no_result_is_refused(source, message):
    with pytest.raises(ValueError, match=message):
        objspace.load_result(source)


def test_pictures_show_the_results_numbers():
    result = objspace.test(CURVES, rng=0)
    ax = pyplot.subplots()[1]
    assert result.plot(ax=ax) is ax
    frequencies, values = ax.lines[0].get_data()
    assert values == pytest.approx(
        definition.process(definition.xi(objspace.distances(CURVES)), frequencies), abs=1e-12
    )
    assert plot.correlogram(result).lines[-1].get_ydata() == pytest.approx(result.adcv[:20] / result.variance)
    assert plot.null_distribution(result).lines[-1].get_xdata()[0] == result.statistic
    frequencies, density = plot.spectral_density(result).lines[-1].get_data()
    assert 2 * np.trapezoid(density, frequencies) == pytest.approx(result.variance)
    assert [ax.get_title() for ax in result.plot().axes if ax.get_title()] == [
        "The objects",
        "The series over time",
        "Dependence by lag",
    ]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("name", RESULTS)
def test_the_report_is_self_contained_and_keeps_text_as_text(name, tmp_path):
    result = RESULTS[name]()
    result = result if name in ("combined", "diagnosis", "screen") else attrs.evolve(result, space=HOSTILE)
    matrix = objspace.distances(CURVES[:6])
    objspace.write_report(
        result, tmp_path / "r.html", title=HOSTILE, about=[HOSTILE], distances=matrix, times=["$\\oops$"] * 6
    )
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert "script" not in page.tags | Page(result._repr_html_()).tags
    assert page.text.count(HOSTILE) >= (3 if name == "diagnosis" else 4)
    assert len(page.links) >= 2
    assert all(link.startswith("data:image/png") for link in page.links)
    assert not pyplot.get_fignums()
    result.plot().figure.canvas.draw()


def test_an_earlier_format_goes_through_each_migration_in_turn(monkeypatch):
    old, now = RESULTS["cvm"]().to_dict(), stored.FORMAT
    monkeypatch.setattr(stored, "FORMAT", now + 2)
    monkeypatch.setitem(stored.MIGRATIONS, now, lambda kind, fields: fields | {"space": kind})
    monkeypatch.setitem(stored.MIGRATIONS, now + 1, lambda kind, fields: fields | {"space": fields["space"] + "!"})
    assert objspace.load_result(old).space == "test!"


@pytest.mark.parametrize(("asked", "shown"), [({}, "1% level"), ({"level": 0.05}, "5% level")])
def test_the_report_is_at_the_results_own_level_unless_one_is_given(asked, shown, tmp_path):
    objspace.write_report(objspace.adcv(CURVES, level=0.01, rng=0), tmp_path / "r.html", **asked)
    assert shown in (tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["cvm", "combined", "adcv", "diagnosis", "screen"])
def test_text_notebook_and_report_say_the_same(name, tmp_path):
    result = RESULTS[name]()
    objspace.write_report(result, tmp_path / "r.html")
    said = "".join(result.summary().split())
    assert said == "".join(Page(result._repr_html_()).text.split())
    assert said in "".join(Page((tmp_path / "r.html").read_text("utf-8")).text.split())


def test_pictures_take_any_result_that_has_them():
    combined = RESULTS["combined"]()
    assert (
        plot.correlogram(combined).lines[-1].get_ydata()[0] == combined.strongest.adcv[0] / combined.strongest.variance
    )
    assert [len(plot.overview(result).axes) for result in (combined, RESULTS["adcv"]())] == [5, 4]
    with pytest.raises(ValueError, match="no picture 'process'; it has objects, series, correlogram"):
        plot.process(RESULTS["adcv"]())
