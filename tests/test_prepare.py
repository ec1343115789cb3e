import numpy as np
import pandas as pd
import pytest
from sklearn.covariance import ledoit_wolf, shrunk_covariance

import objspace
from objspace import InvalidSeriesError, prepare


@pytest.fixture
def returns(rng):
    return pd.DataFrame(rng.normal(size=(130, 3)) * [1, 2, 5], pd.bdate_range("2020", periods=130))


def test_covariances_by_month_against_pandas(returns):
    found = prepare.covariances(returns, period="month")
    for month, rows in returns.groupby(returns.index.to_period("M")):
        assert found[month] == pytest.approx(rows.cov().to_numpy())
    assert objspace.test(found, "spd:cholesky").n == 6


def test_windows_and_shrinkage_against_numpy_and_scikit_learn(returns):
    x = returns.to_numpy()
    block = x[10:20]
    assert prepare.covariances(x, 10, realized=True)[1] == pytest.approx(block.T @ block)
    assert prepare.covariances(x, 10, shrinkage=0.2)[1] == pytest.approx(shrunk_covariance(np.cov(block.T), 0.2))
    assert prepare.covariances(x * 1e-60, 10, shrinkage="ledoit-wolf")[1] * 1e120 == pytest.approx(
        ledoit_wolf(block)[0] * 10 / 9
    )


def test_nothing_is_dropped_unasked(returns):
    with pytest.raises(InvalidSeriesError, match=r"observation 6 \(2020-06-17\): .*10 of the 20 rows.*drop_incomplete"):
        prepare.covariances(returns, 20)
    assert len(prepare.covariances(returns, 20, drop_incomplete=True)) == 6
    with pytest.raises(InvalidSeriesError, match="dates must increase"):
        prepare.covariances(pd.concat([returns, returns[-1:]]), period="month")
    with pytest.raises(ValueError, match="needs dates"):
        prepare.covariances(returns.to_numpy(), period="month")


def test_returns():
    prices = pd.DataFrame(np.exp([[0, 0.01, 0.03], [1, 1.02, 0.99]]), ["Mon", "Tue"])
    assert prepare.cumulative_returns(prices).loc["Tue"].tolist() == pytest.approx([0, 2, -1])
    assert prepare.log_returns(prices).loc["Tue"].tolist() == pytest.approx([100, 101, 96])
    with pytest.raises(InvalidSeriesError, match=r"observation 0 \(Mon\): .*zero or negative"):
        prepare.cumulative_returns(prices - 1)


@pytest.mark.parametrize(("zone", "day"), [("Europe/Berlin", "2021-10-31"), ("America/St_Johns", "2021-11-07")])
def test_the_hour_that_comes_twice_gives_two_covariances(zone, day, rng):
    signals = pd.DataFrame(rng.normal(size=(360, 2)), pd.date_range(day, periods=360, freq="min", tz=zone))
    hourly = prepare.covariances(signals, period="hour")
    assert [hour.isoformat() for hour in hourly.index] == [hour.isoformat() for hour in signals.index[::60]]
    np.testing.assert_allclose(np.stack(hourly), [np.cov(rows.T) for rows in signals.to_numpy().reshape(6, 60, 2)])
