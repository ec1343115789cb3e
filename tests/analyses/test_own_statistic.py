"""A function of the distance matrix as the statistic."""

import json
import threading
from functools import partial

import joblib
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import objspace
from objspace import Model, simulate
from tests import definition

QUICK = {"n_resamples": 99, "rng": 0}


def short_steps(distances, lag=1):
    return -np.diagonal(distances, lag).mean()


def cvm(distances):
    return definition.cvm(definition.xi(distances))


def test_the_papers_statistic_as_a_function_gives_the_same_test(rng):
    series = rng.normal(size=(16, 2))
    own, ours = (objspace.test(series, statistic=each, **QUICK) for each in (cvm, "cvm"))
    assert (own.pvalue, own.statistic) == (ours.pvalue, pytest.approx(ours.statistic))
    assert own.null_distribution == pytest.approx(ours.null_distribution)
    assert own.adcv == pytest.approx(ours.adcv)


@pytest.mark.parametrize("model", [None, Model(order=1), Model(period=4)])
def test_it_gets_the_distances_in_time_order_and_may_change_them(model, rng):
    series, seen = 1000 * rng.normal(size=(40, 2)), []

    def spoiling(distances):
        seen.append(distances.copy())
        value, distances[:] = short_steps(distances), 0
        return value

    result = objspace.test(series, statistic=spoiling, model=model, **QUICK)
    tested = series if model is None else result.residuals
    assert seen[0] == pytest.approx(cdist(tested, tested))
    assert [each.mean() for each in seen] == pytest.approx([seen[0].mean()] * 100)
    assert result.null_distribution == pytest.approx([short_steps(each) for each in seen[1:]])


def test_after_a_model_it_passes_a_true_one_and_rejects_a_false_one(rng):
    def pvalues(lag, count):
        many = (simulate.sparse_ar(80, rng, dim=4, count=4, rho=0.6, lag=lag) for _ in range(count))
        test = partial(objspace.test, statistic=partial(short_steps, lag=2), model=Model(order=1), n_resamples=19)
        return np.array([test(series, rng=rng).pvalue for series in many])

    true = pvalues(1, 50)
    assert ((true <= 0.05).sum() <= 7, 0.4 < true.mean() < 0.65) == (True, True)
    assert (pvalues(2, 5) <= 0.05).all()


def test_the_result_names_it_and_is_stored_whole(tmp_path):
    result = objspace.test(simulate.var(60, 0, rho=0.7), statistic=cvm, n_resamples=19, rng=0)
    loaded = objspace.load_result(json.loads(json.dumps(result.to_dict())))
    assert (loaded, loaded.summary(), loaded.statistic_name) == (result, result.summary(), "function cvm")
    assert "function cvm" in result.summary()
    assert "Cramer" not in result.summary()
    assert "lags 1 to" not in result.summary()
    objspace.write_report(loaded, tmp_path / "report.html")
    assert "own function" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("offset", [0, 1000])
def test_the_picture_holds_every_draw(offset):
    result = objspace.test(simulate.iid(40, 0), statistic=lambda d: offset + short_steps(d), **QUICK)
    heights = [bar.get_height() for bar in objspace.plot.null_distribution(result).patches]
    assert (sum(heights), max(heights) < 20) == (99, True)


def test_several_spaces_and_a_screen_take_it():
    series, spaces = simulate.var(60, 0, rho=0.7), ["vector:euclidean", "vector:manhattan"]
    combined = objspace.test(series, spaces, statistic=short_steps, **QUICK)
    assert (combined.pvalue <= 0.02, "function short_steps" in combined.summary()) == (True, True)
    screened = objspace.screen({"AR": series, "noise": simulate.iid(60, 1)}, statistic=short_steps, rng=0)
    assert list(screened.to_frame()["adjusted_pvalue"] <= 0.05) == [True, False]
    assert "function short_steps" in objspace.load_result(screened.to_dict()).summary()


@pytest.mark.parametrize("model", [None, Model(order=1)])
def test_it_runs_in_one_thread(model):
    threads = set()

    def noting(distances):
        threads.add(threading.get_ident())
        return short_steps(distances)

    test = partial(objspace.test, simulate.iid(30, 0), statistic=noting, model=model, n_resamples=199, rng=0)
    with joblib.parallel_config("threading"):
        assert test(workers=2) == test()
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda d: 1 / 0, "raised ZeroDivisionError"),
        (lambda d: np.nan, "returned nan"),
        (lambda d: np.inf if d[0, 1] > 1 else 0, "returned inf"),
        (lambda d: None, "returned None"),
        (lambda d: "1", "returned '1'"),
        (lambda d: 1j, "returned 1j"),
        (lambda d: np.ma.masked, "returned masked"),
        (lambda d: d[0], "returned an array of shape"),
    ],
)
@pytest.mark.parametrize("model", [None, Model(order=1)])
def test_a_failure_names_it(answer, message, model):
    def mine(distances):
        return answer(distances)

    with pytest.raises(ValueError, match=f"the statistic mine {message}"):
        objspace.test(simulate.iid(20, 0), statistic=mine, model=model, **QUICK)


@pytest.mark.parametrize("settings", [{"landmarks": 8}, {"min_lag": 2}, {"max_lag": 3}, {"method": "bootstrap"}])
def test_what_cannot_calibrate_it_is_refused(settings):
    with pytest.raises(ValueError, match="the function short_steps"):
        objspace.test(simulate.iid(40, 0), statistic=short_steps, **settings)


def test_the_wrong_sign_and_a_function_that_ignores_the_order_are_pointed_out():
    series = simulate.var(60, 0, rho=0.7)
    assert "its negative" in objspace.test(series, statistic=lambda d: -short_steps(d), **QUICK).summary()
    assert "negative" not in objspace.test(simulate.iid(60, 0), statistic=short_steps, **QUICK).summary()
    with pytest.warns(objspace.DataWarning, match="function mean has the same value in every order"):
        assert objspace.test(series, statistic=np.mean, **QUICK).pvalue == 1


def test_it_can_find_what_centring_removes():
    heights = np.arange(1.0, 21)
    star = np.add.outer(heights, heights) * (1 - np.eye(20))
    assert objspace.test(star, "precomputed", statistic=lambda d: d[-1, -2], **QUICK).pvalue <= 0.02
