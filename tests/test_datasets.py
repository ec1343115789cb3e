import numpy as np
import pytest

from objspace import datasets, kit


def test_elnino_is_that_of_statsmodels():
    from statsmodels.datasets import elnino

    assert datasets.load("elnino").series.reset_index().to_numpy() == pytest.approx(
        elnino.load_pandas().data.to_numpy()
    )


def test_emg_is_that_of_geomstats():
    recording = kit.require("geomstats.datasets.utils", "").load_emg().iloc[19_900:20_000, 1:9]
    assert datasets.load("emg").series[199] == pytest.approx(np.cov(recording.T), rel=1e-5)


def test_mortality_is_a_life_table_with_the_known_expectancies():
    deaths = datasets.load("mortality").series
    assert deaths.sum(axis=1).to_numpy() == pytest.approx(100_000, abs=1)
    expectancy = deaths @ (deaths.columns + 0.5) / 100_000
    assert (expectancy[1900], expectancy[2007]) == pytest.approx((49, 80.4), abs=0.3)
