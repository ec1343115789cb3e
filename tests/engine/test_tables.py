"""A statistic or a null that is listed once reaches the API, power studies and the summary."""

import numpy as np
import pytest

import objspace
from objspace.engine.nulls import LAG_METHODS, NULLS, SERIES_METHODS
from objspace.engine.statistics import STATISTICS, cvm
from objspace.engine.statistics.spectral import Spectral


class LargestLag(Spectral):
    title, degree = "largest lag", 1

    def of(self, xi):
        return np.abs(xi).max(axis=1)


def test_a_new_statistic_needs_only_its_line_in_the_table(monkeypatch, rng):
    monkeypatch.setattr(cvm, "LargestLag", LargestLag, raising=False)
    monkeypatch.setitem(STATISTICS._places, "largest", "cvm:LargestLag")
    result = objspace.test(rng.normal(size=40).cumsum(), statistic="largest", method="bootstrap", rng=0)
    assert result.statistic == pytest.approx(np.abs((40 - result.lags) * result.adcv).max())
    assert "largest lag" in objspace.load_result(result.to_dict()).summary()
    walk = {"walk": lambda n, rng: rng.normal(size=n).cumsum()}
    table = objspace.power_study(walk, tests="largest", n=60, replications=5, n_resamples=19, rng=0, workers=1)
    assert table["rejection_rate"].item() == 1


def test_the_command_line_offers_the_tables(cli):
    text = "".join(cli("test", "--help")[1].split())
    assert f"[{'|'.join(STATISTICS)}]" in text
    assert f"[{'|'.join(SERIES_METHODS)}]" in text
    assert f"[{'|'.join(LAG_METHODS)}]" in cli("adcv", "--help")[1]


def test_every_entry_loads_and_has_its_own_title():
    titles = [entry.title for entry in (*STATISTICS.values(), *NULLS.values())]
    assert len(set(titles)) == len(STATISTICS) + len(NULLS)
