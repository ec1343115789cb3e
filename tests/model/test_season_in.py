import re

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import objspace
from objspace.model.search.season import season_in
from objspace.series.time.timeline import Timeline

STEPS = np.arange(400)


def wave(period, rng):
    return 2 * np.sin(2 * np.pi * STEPS / period) + rng.normal(size=len(STEPS))


def with_gaps(rng):
    return pd.Series(wave(7, rng), pd.date_range("2020", periods=len(STEPS)))[rng.random(len(STEPS)) > 0.1]


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
@pytest.mark.parametrize(("make", "period"), [(with_gaps, 7), (lambda rng: wave(12.4, rng), 12.4)])
def test_every_analysis_names_the_same_season(make, period, rng):
    series = make(rng)
    in_test = re.search(r"every ([\d.]+)", objspace.test(series, rng=0).summary())[1]
    assert float(in_test) == pytest.approx(period, abs=0.05)
    assert objspace.effective_size(series).period == pytest.approx(period, abs=0.05)
    assert objspace.diagnose(series, rng=0).closest.period in ("week", pytest.approx(period, abs=0.05))


@pytest.mark.parametrize("lags", [[1.4, -0.8], [1], [-0.9], [0]])
def test_an_autoregression_has_no_season(lags, rng):
    series = lfilter([1], [1, *-np.array(lags)], rng.normal(size=(40, 300, 1)), axis=1)
    assert sum(season_in(each, Timeline(300)) is not None for each in series) <= 1
