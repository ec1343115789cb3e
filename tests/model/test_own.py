"""A user's own model, through fit, residuals and rebuild."""

import os
import threading
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import objspace
from objspace import DataWarning, InvalidSeriesError, simulate

QUICK = {"n_resamples": 40, "rng": 1}


class AR:
    """In scikit-learn's manner: fit changes the model and returns it."""

    def fit(self, series):
        y = np.asarray(series)
        self.first, (self.slope, self.intercept) = y[0], np.polyfit(y[:-1], y[1:], 1)
        self.residuals = y[1:] - self.intercept - self.slope * y[:-1]
        return self

    def rebuild(self, residuals):
        return lfilter([1], [1, -self.slope], np.r_[self.first, self.intercept + residuals])


@pytest.fixture
def y(rng):
    return simulate.var(60, rng, dim=1, rho=0.5)


@pytest.mark.parametrize("statistic", ["cvm", "adaptive"])
def test_it_agrees_with_the_built_in_model_and_is_left_unchanged(y, statistic, rng):
    model = AR()
    own, built_in = (
        objspace.test(y, model=each, statistic=statistic, n_resamples=999, rng=rng, workers=1)
        for each in (model, objspace.Model(order=1))
    )
    assert own.adcv == pytest.approx(built_in.adcv)
    assert own.pvalue == pytest.approx(built_in.pvalue, abs=0.07)
    assert own.residuals == pytest.approx(built_in.residuals[:, 0])
    assert (vars(model), objspace.load_result(own.to_dict())) == ({}, own)
    assert "after the model (AR)" in own.summary()


def test_refits_run_in_other_processes_with_the_same_result(y, tmp_path, capsys):
    class Logged(AR):
        def fit(self, series):
            (tmp_path / str(os.getpid())).touch()
            return AR.fit(self, series)

    class Locked(Logged):
        def __init__(self):
            self.lock = threading.Lock()

        def fit(self, series):
            return AR().fit(series)

    alone = objspace.test(y, model=Logged(), workers=1, **QUICK)
    assert len(list(tmp_path.iterdir())) == 1
    assert objspace.test(y, model=Logged(), workers=2, progress=True, **QUICK) == alone
    assert (len(list(tmp_path.iterdir())) > 1, "refits" in capsys.readouterr().err) == (True, True)
    assert objspace.test(y, model=Locked(), workers=2, **QUICK).pvalue == alone.pvalue


class Fussy(AR):
    def __init__(self, y, share):
        self.y, self.share = y, share

    def fit(self, series):
        if not np.allclose(series, self.y) and series[-1] * 1000 % 1 < self.share:
            raise RuntimeError("no convergence")
        return super().fit(series)


def test_failed_refits_are_counted_and_left_out(y):
    spaces = ["vector:euclidean", objspace.get_space("vector:euclidean", power=0.5)]
    with pytest.warns(DataWarning, match=r"\d+ of 40 refits .* RuntimeError: no convergence"):
        combined, lags = (
            objspace.test(y, spaces, model=Fussy(y, 0.2), **QUICK),
            objspace.adcv(y, model=Fussy(y, 0.2), **QUICK),
        )
    result = combined.results[0]
    assert 0 < result.model.failed == lags.model.failed == 40 - len(combined.null_distribution)
    assert result.pvalue == (1 + (result.null_distribution >= result.statistic).sum()) / (41 - result.model.failed)
    with pytest.raises(ValueError, match="Too few are left"):
        objspace.test(y, model=Fussy(y, 0.9), **QUICK)


def model(residuals, rebuild):
    return SimpleNamespace(fit=lambda series: SimpleNamespace(residuals=residuals(series), rebuild=rebuild))


def test_pandas_residuals_keep_their_labels_when_they_are_reordered(y):
    series, seen = pd.Series(y, pd.date_range("2020", periods=60)), []
    demeaned = model(lambda s: s - s.mean(), lambda e: seen.append(e) or e + y.mean())
    objspace.test(series, model=demeaned, workers=1, **QUICK)
    assert seen[-1].index.equals(series.index)
    assert list(seen[-1]) != list(seen[0])
    assert sorted(seen[-1]) == sorted(seen[0])


def test_a_broken_model_is_named(y):
    with pytest.raises(TypeError, match="lacks residuals and rebuild"):
        objspace.test(y, model=SimpleNamespace(fit=lambda series: None))
    with pytest.raises(InvalidSeriesError, match="observation 0: in the model's residuals, .*NaN"):
        objspace.test(y, model=model(lambda s: np.r_[np.nan, np.diff(s)], np.nancumsum))
    with pytest.raises(ValueError, match="with its starting values"):
        objspace.test(y, model=model(np.diff, np.cumsum), **QUICK)
    with pytest.warns(DataWarning, match="does not give the series back"):
        objspace.test(y, model=model(np.diff, lambda e: np.r_[0, e]), **QUICK)
    with pytest.raises(ValueError, match="needs the objects themselves"):
        objspace.test(objspace.distances(y), "precomputed", model=AR())
