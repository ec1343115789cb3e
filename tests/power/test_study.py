import json
import subprocess
import sys
import zlib
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import objspace
from objspace import baselines, simulate
from objspace._utils.arguments import seed_of, stream
from objspace.engine.nulls.permutation import Permutation
from objspace.power import replication
from studies import paper, paper_models

SMALL = {"n": 30, "replications": 35, "n_resamples": 19, "rng": 2, "workers": 1}
STORED = Path(__file__).parents[1] / "released" / "stored"


def test_a_tidy_table_that_no_worker_count_changes():
    arguments = (
        {"own": lambda n, generator: generator.normal(size=n).cumsum(), "iid": simulate.iid},
        {"plain": "vector:euclidean", "root": lambda a, b: abs(a - b) ** 0.5},
        ["cvm", "adaptive", partial(baselines.ljung_box, lags=2), baselines.madcv],
    )
    table = objspace.power_study(*arguments, **SMALL)
    assert list(table["test"][:6]) == ["cvm", "adaptive", "cvm", "adaptive", "ljung_box(lags=2)", "madcv"]
    assert table.groupby("model")["rejection_rate"].mean().to_dict() == pytest.approx({"own": 1, "iid": 0.05}, abs=0.1)
    rate = table["rejection_rate"]
    assert list(table["standard_error"]) == pytest.approx(list(np.sqrt(rate * (1 - rate) / 35)))
    assert table.equals(objspace.power_study(*arguments, **SMALL | {"workers": 2}))


def test_one_set_of_resamples_serves_cvm_and_ks_and_gives_the_pvalues_of_test(monkeypatch, rng):
    calls, resample, series = [], Permutation.draw, rng.normal(size=30)
    monkeypatch.setattr(replication, "seed_of", lambda rng: 5)
    expected = [objspace.test(series, statistic=name, n_resamples=19, rng=5).pvalue for name in ("cvm", "ks")]
    monkeypatch.setattr(Permutation, "draw", lambda *arguments: calls.append(1) or resample(*arguments))
    rates = [
        list(
            objspace.power_study(
                lambda n, rng: series, tests=["cvm", "ks"], **SMALL | {"replications": 1}, level=level
            )["rejection_rate"]
        )
        for level in np.arange(1, 20) / 20
    ]
    assert len(calls) == 19
    assert list(1 - np.sum(rates, axis=0) / 20) == pytest.approx(expected)


def test_a_killed_study_resumes_to_the_unbroken_result(tmp_path):
    code = f"""
import os, sys, objspace
calls = []
def model(n, rng):
    calls.append(1)
    if len(calls) == 25:
        os._exit(9)
    return objspace.simulate.tar(n, rng)
objspace.power_study({{"tar": model}}, checkpoint=sys.argv[1], **{SMALL})
"""
    path, calls = tmp_path / "study.checkpoint", []
    assert subprocess.run([sys.executable, "-c", code, path], check=False).returncode == 9
    path.write_bytes(path.read_bytes()[:-7])  # as if the kill came in the middle of a line
    model = {"tar": lambda n, rng: calls.append(1) or simulate.tar(n, rng)}
    for _ in range(2):
        resumed = objspace.power_study(model, checkpoint=path, **SMALL | {"rng": None})
        assert resumed.equals(objspace.power_study(simulate.tar, **SMALL))
    assert len(calls) == 25 + 2  # all but the one whole batch, and a probe for each run


@pytest.mark.parametrize(
    "change",
    [
        {"n": 31},
        {"n": [30, 40]},
        {"model": objspace.Model(trend=1)},
        {"rng": 3},
        {"n_resamples": 39},
        {"replications": 36},
        {"tests": "ks"},
        {"spaces": objspace.get_space("vector:euclidean", power=0.5)},
        {"models": {"tar": simulate.arch}},
    ],
)
def test_a_checkpoint_from_other_settings_is_refused(change, tmp_path):
    study = {"models": {"tar": simulate.tar}, "checkpoint": tmp_path / "study.checkpoint", **SMALL}
    objspace.power_study(**study)
    before = study["checkpoint"].read_bytes()
    with pytest.raises(ValueError, match="different settings"):
        objspace.power_study(**study | change)
    assert study["checkpoint"].read_bytes() == before


@pytest.mark.parametrize(
    ("text", "message"),
    [("my,data\n", "not a checkpoint"), ('{"kind": "objspace-study", "format_version": 99}\n', "version 99")],
)
def test_other_files_are_left_alone(text, message, tmp_path):
    (path := tmp_path / "file").write_text(text)
    with pytest.raises(ValueError, match=message):
        objspace.power_study(simulate.tar, checkpoint=path, **SMALL)
    assert path.read_text() == text


def test_a_checkpoint_of_format_1_still_resumes_and_says_so(tmp_path, capsys):
    (path := tmp_path / "copy").write_bytes((STORED / "study-1.jsonl").read_bytes())
    assert objspace.power_study(simulate.tar, checkpoint=path, **SMALL).equals(
        objspace.power_study(simulate.tar, **SMALL)
    )
    assert capsys.readouterr().err == f"Resuming from {path}: 20 of {SMALL['replications']} replications are done.\n"


@pytest.mark.filterwarnings("ignore::objspace.DataWarning")
def test_several_spaces_as_one_entry_give_the_combined_test(tmp_path):
    both = ["vector:euclidean", objspace.get_space("vector:manhattan", power=0.3)]
    model, settings = partial(simulate.var, dim=3), {"n": 30, "replications": 10, "n_resamples": 39, "rng": 0}
    table = objspace.power_study(model, [both, both[0]], ["cvm", "omnibus"], checkpoint=tmp_path / "file", **settings)
    assert list(table["space"].unique()) == ["vector:euclidean + vector:manhattan", "vector:euclidean"]
    batch = json.loads((tmp_path / "file").read_text().splitlines()[1])
    for index, pvalues in enumerate(batch["pvalues"]):
        rng = stream(0, zlib.crc32(batch["model"].encode()), index)
        seed, series = seed_of(rng), model(30, rng)
        direct = [objspace.test(series, both, statistic=name, n_resamples=39, rng=seed) for name in ("cvm", "omnibus")]
        assert pvalues[:2] == [result.pvalue for result in direct]
    with pytest.raises(ValueError, match="several spaces is calibrated by permutation only"):
        objspace.power_study(model, {"both": both}, "cvm:bootstrap", **settings)


def test_each_length_of_a_list_is_as_if_it_were_alone_and_resumes(tmp_path):
    study = partial(objspace.power_study, [simulate.tar, simulate.iid], **SMALL | {"replications": 12})
    table = study(n=[40, 20], keep_pvalues=True, checkpoint=(path := tmp_path / "file"))
    assert list(table["n"]) == [20, 40, 20, 40]
    for n, rows in table.groupby("n"):
        assert np.array_equal(list(rows["pvalues"]), list(study(n=n, keep_pvalues=True)["pvalues"]))
    assert list(table["rejection_rate"]) == [np.mean(each <= 0.05) for each in table["pvalues"]]
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:4]))
    assert study(n=np.array([20, 40]), checkpoint=path).equals(table.drop(columns="pvalues"))


@pytest.mark.parametrize("model", [None, objspace.Model(order=1)])
def test_each_pvalue_is_that_of_test_with_the_same_model_and_statistic(model):
    def short_steps(distances):
        return -np.diagonal(distances, 1).mean()

    statistics = {"cvm": "cvm", "ks": "ks", "adaptive": "adaptive", "short_steps": short_steps}
    settings = SMALL | {"replications": 4, "model": model, "max_lag": 5, "keep_pvalues": True}
    table = objspace.power_study(simulate.tar, tests=list(statistics)[:3], statistics=short_steps, **settings)
    alone = objspace.power_study(simulate.tar, tests=[], statistics=short_steps, **settings)
    assert list(alone["pvalues"].item()) == list(table["pvalues"].iloc[-1])
    for name, pvalues in zip(table["test"], table["pvalues"], strict=True):
        options = {"statistic": statistics[name], "max_lag": None if name == "short_steps" else 5, "n_resamples": 19}
        for index, pvalue in enumerate(pvalues):
            seed = seed_of(rng := stream(2, zlib.crc32(b"tar"), index))
            assert pvalue == objspace.test(simulate.tar(30, rng), model=model, rng=seed, **options).pvalue


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"n": []}, "one or more"),
        ({"n": [30, 30]}, "once"),
        ({"n": [30, 40.5]}, "whole number"),
        ({"statistics": "ks"}, "among the tests"),
        ({"statistics": {"cvm": np.mean}}, "both called 'cvm'"),
        ({"model": objspace.Model(order=1), "tests": baselines.ljung_box}, "not fitted"),
        ({"model": objspace.Model(order=1), "tests": "cvm:bootstrap"}, "permutation only"),
        ({"model": simulate.tar}, "model must be"),
    ],
)
def test_what_cannot_be_studied_is_refused(settings, message):
    with pytest.raises((ValueError, TypeError), match=message):
        objspace.power_study(simulate.tar, **SMALL | settings)


def test_a_failure_names_its_model_and_replication():
    with pytest.raises(ValueError, match="no p-value.*statistics=") as caught:
        objspace.power_study(simulate.tar, tests=lambda series: np.nan, **SMALL)
    assert caught.value.__notes__ == ["in replication 0 of model 'tar'"]


@pytest.mark.usefixtures("skfda")
@pytest.mark.parametrize(
    ("table", "model", "metric", "printed"),
    [
        (0, "FNMA-BM", "l2 fourier", 0.839),
        (1, "CAW p=2 rho=0.5", "frobenius", 0.419),
        (2, "ATM(0)", "kl", 0.05),
        (3, "ARCH(2)", "euclidean", 0.765),
        (5, "VAR(1) p=5", "euclidean", 0.606),
    ],
)
def test_a_few_of_the_papers_rates(table, model, metric, printed):
    _, models, spaces, n = paper_models.tables()[table]
    rates = objspace.power_study(
        {model: models[model]}, spaces[metric], n=n, replications=80, n_resamples=99, rng=0, workers=1
    )
    assert abs(paper.z_scores(rates.assign(printed=printed, printed_replications=1000)).item()) < 3


def test_z_scores():
    rates = pd.DataFrame(
        {"rejection_rate": [0.6, 1], "printed": [0.4, 1], "replications": 50, "printed_replications": 50}
    )
    assert list(paper.z_scores(rates)) == pytest.approx([2, 0])
