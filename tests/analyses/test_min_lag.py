"""`min_lag`, for the errors of forecasts several steps ahead."""

import shlex

import numpy as np
import pytest
from matplotlib import pyplot

import objspace
from objspace import Model
from studies.cross import moving_average

SOUND, FAULTY = [1, 0.8, 0.6], [1, 0.8, 0.6, 0, 1.2]
SETTINGS = [{}, {"statistic": "ks"}, {"statistic": "omnibus"}, {"landmarks": 24}, {"space": ["vector:euclidean"] * 2}]


@pytest.mark.parametrize("settings", SETTINGS)
def test_sound_errors_pass_and_faulty_ones_do_not(settings, rng):
    def pvalues(weights, count):
        series = (moving_average(weights, 200, 2, rng) for _ in range(count))
        return np.array([objspace.test(each, min_lag=3, n_resamples=99, rng=rng, **settings).pvalue for each in series])

    sound = pvalues(SOUND, 40)
    assert ((sound <= 0.05).sum() <= 6, 0.35 < sound.mean() < 0.65) == (True, True)
    assert (pvalues(FAULTY, 10) <= 0.05).sum() >= 8


def test_the_lags_start_there_and_have_the_usual_values(rng):
    errors = moving_average(FAULTY, 1000, 1, rng)
    lags, plain = objspace.adcv(errors, max_lag=8, min_lag=3, rng=0), objspace.adcv(errors, max_lag=8, n_resamples=199)
    frame = lags.to_frame()
    assert (list(frame.index), sorted(frame["adcf"].nlargest(2).index)) == ([3, 4, 5, 6, 7, 8], [3, 4])
    assert frame.loc[[3, 4], "adjusted_pvalue"].max() <= 0.01
    assert lags.adcf == pytest.approx(plain.adcf[2:], abs=0.004)
    assert list(lags.plot().lines[1].get_xdata()) == list(frame.index)
    pyplot.close("all")


def test_the_result_says_so_and_is_stored_whole(rng):
    errors = moving_average(FAULTY, 400, 1, rng)
    result = objspace.test(errors, min_lag=3, rng=0, workers=1)
    assert result == objspace.test(errors, min_lag=3, rng=0, workers=2) == objspace.load_result(result.to_dict())
    assert result.summary().startswith("Serial dependence found from lag 3 on")
    assert (result.max_lag, result.strength, len(result.plot().axes)) == (22, result.excess.max(), 2)
    assert f"at lag {result.lags[result.excess.argmax()]}," in result.summary()
    pyplot.close("all")
    assert objspace.test(errors, min_lag=1, rng=0, n_resamples=19) == objspace.test(errors, rng=0, n_resamples=19)


def test_a_screen_finds_the_faulty_one_of_many(rng):
    many = {k: moving_average(FAULTY if k == 7 else SOUND, 400, 1, rng) for k in range(12)}
    frame = objspace.screen(many, min_lag=3, rng=0, workers=1).to_frame()
    assert (list(frame.index[frame["adjusted_pvalue"] <= 0.05]), frame["lag"].min() >= 3) == ([7], True)


@pytest.mark.parametrize("function", [objspace.test, objspace.adcv])
def test_what_does_not_go_with_it_is_refused(function, rng):
    cases = {
        "leave out the method": {"method": "asymptotic"},
        "give only one": {"model": Model(order=1)},
        "below min_lag": {"max_lag": 2},
        "allow at most 17": {"max_lag": 18},
        "needs at least 72 observations": {"min_lag": 12},
        "min_lag must be": {"min_lag": 0},
    }
    for message, settings in cases.items():
        with pytest.raises(ValueError, match=message):
            function(rng.normal(size=60), **{"min_lag": 3} | settings)
    assert function(rng.normal(size=60), min_lag=3, max_lag=17, n_resamples=399).lags[-1] == 17


@pytest.mark.parametrize(
    ("make", "n", "message"),
    [
        (lambda t, e: 3 * (t % 7 == 0) + 0.3 * e, 300, "the pattern repeats every 7 observations"),
        (lambda t, e: np.sin(t * np.pi / 6) + e, 300, "the pattern repeats every 12 observations"),
        (lambda t, e: (1 + 5 * (t % 7 < 2)) * e, 300, "the size of the values repeats every 7"),
        (lambda t, e: np.sin(t * np.pi / 3) + e, 3200, "far shifts"),
    ],
)
def test_a_season_that_the_shifts_share_is_warned_of(make, n, message, rng):
    series = make(np.arange(n), rng.normal(size=n))
    settings = {"min_lag": 2, "n_resamples": 99, "rng": 0, "level": 0.01, "landmarks": 16 if n > 1000 else None}
    with pytest.warns(objspace.DataWarning, match=message):
        assert message in objspace.test(series, **settings).notes[-1]
    with pytest.warns(objspace.DataWarning, match=message):
        objspace.adcv(series, max_lag=2, **settings)


def test_the_default_method_of_adcv_may_be_spelled_out(rng):
    series, settings = rng.normal(size=60), {"min_lag": 3, "n_resamples": 39, "rng": 0}
    assert objspace.adcv(series, method="permutation", **settings) == objspace.adcv(series, **settings)


def test_the_next_command_keeps_it(cli, tmp_path, rng):
    np.savetxt(file := tmp_path / "errors.txt", moving_average(SOUND, 200, 1, rng))
    command = shlex.split(cli("test", file, "--min-lag", 3)[1].splitlines()[-1])
    assert objspace.load_result(cli(*command[1:], "--json")[1]).lags[0] == 3


def test_a_screening_with_a_diagnosis_is_refused_for_that_reason(rng):
    with pytest.raises(ValueError, match="diagnose=True describes.*min_lag"):
        objspace.screen({"a": rng.normal(size=60)}, diagnose=True, min_lag=3)


@pytest.mark.parametrize("function", [objspace.test, objspace.adcv])
def test_a_series_that_is_short_for_its_min_lag_gets_a_note(function, rng):
    short, long = (function(rng.normal(size=n), min_lag=12, rng=0).notes for n in (150, 300))
    assert "only 12 times as long as min_lag" in short[0]
    assert not long
