"""Agreement with figures from the authors' R code."""

import json

import numpy as np
import pytest

import objspace
from objspace import io, prepare
from tests.samples import formula

LAGS = np.array([1, 2, 18, 36])
# The series, the space, d(first, second), CvM, KS, and V_n(k) at LAGS.
CASES = [
    (
        "scalar",
        "vector:euclidean",
        1.17753798771,
        0.01597999849,
        0.164723,
        [0.00491613622569, 0.00117164192873, -1.20358430967e-05, 0.0310364041945],
    ),
    (
        "vector",
        "vector:euclidean",
        1.74876519455,
        0.1282275935,
        0.356113,
        [0.0204812106679, -0.0120032587926, -0.0326319023814, -0.100945991695],
    ),
    (
        "spd",
        "spd:frobenius",
        4.36082850375,
        0.03149468399,
        0.317506,
        [-0.00134720083884, -0.00311408155202, -0.0524775787094, 0.229244219703],
    ),
    (
        "spd",
        "spd:log-euclidean",
        1.87006683559,
        0.01351500924,
        0.187205,
        [0.00412289419247, -0.0105424713185, -0.0199083190723, 0.104877922733],
    ),
    (
        "spd",
        "spd:cholesky",
        1.8451291208,
        0.006441298807,
        0.118205,
        [-0.00372734985969, -0.00437149743406, -0.0132476505666, 0.0481896864772],
    ),
    (
        "spd",
        "spd:affine-invariant",
        1.88043071564,
        0.01092749238,
        0.171548,
        [0.00310584645249, -0.0101972963854, -0.0203853336066, 0.109375813455],
    ),
    (
        "curves",
        "functional:l2",
        1.34126338561,
        0.002393634895,
        0.0712961,
        [0.00104445001587, -0.000782266456617, -0.00885401197377, 0.0232477551046],
    ),
    (
        "samples",
        "distribution:w1",
        0.89887534918,
        0.001994203913,
        0.0657923,
        [0.0016665667298, -0.00295983883359, -0.00689434148664, -0.0324729901386],
    ),
    (
        "samples",
        "distribution:w2",
        0.955793300598,
        0.002501552836,
        0.078999,
        [0.00115539793113, -0.00425768600121, -0.00771822907636, -0.0316615607448],
    ),
]


@pytest.mark.parametrize(("name", "space", "first", "cvm", "ks", "adcv"), CASES)
def test_formula_cases(name, space, first, cvm, ks, adcv):
    series = formula(name)
    result = objspace.test(series, space, n_resamples=1)
    assert objspace.distances(series, space)[0, 1] == pytest.approx(first, rel=1e-10)
    assert result.adcv[LAGS - 1] == pytest.approx(adcv, abs=1e-8 * np.abs(adcv).max())
    assert result.statistic == pytest.approx(cvm, rel=1e-6)
    assert objspace.test(series, space, statistic="ks", n_resamples=1).statistic == pytest.approx(ks, rel=1e-3)


def real(data, name):
    if name == "fx":
        return io.read(data / "spd/fx_monthly_rcov_1980_2017.csv", kind="matrix").series.iloc[:200]
    if name == "uk":
        return io.read(data / "mortality/hmd_uk_female_dx.csv", start=1970, end=2014, columns="20:105").series
    return prepare.cumulative_returns(io.read(data / f"intraday/{name}_1min_2006_2007.csv").series)


def test_every_lag_of_every_case(data):
    cases = json.loads((data.parent / "reference/adcv.json").read_text())
    assert len(cases) >= 17
    for key, case in cases.items():
        kind, name = key.split("/")[:2]
        series = formula(name) if kind == "formula" else real(data, name)
        space = objspace.get_space(case["space"], **({"form": "histogram"} if name == "uk" else {}))
        cvm, ks = (objspace.test(series, space, statistic=which, n_resamples=1) for which in ("cvm", "ks"))
        assert cvm.adcv == pytest.approx(case["adcv"], abs=1e-8 * np.abs(case["adcv"]).max()), key
        assert cvm.statistic == pytest.approx(case["cvm"], rel=1e-6), key
        assert ks.statistic == pytest.approx(case["ks"], rel=1e-3), key


@pytest.mark.parametrize("metric", ["w1", "w2"])
def test_the_native_life_table_by_one_command(cli, data, metric):
    case = json.loads((data.parent / "reference/adcv.json").read_text())[f"real/uk/{metric}"]
    file = data / "mortality/hmd_native/GBR_NP.fltper_1x1.txt"
    flags = ["--start", 1970, "--end", 2014, "--where", "Age=20:105", "--json"]
    result = objspace.load_result(cli("test", file, "--space", f"distribution:{metric}", *flags)[1])
    assert result.adcv == pytest.approx(case["adcv"], abs=1e-8 * np.abs(case["adcv"]).max())
    assert result.statistic == pytest.approx(case["cvm"], rel=1e-6)
