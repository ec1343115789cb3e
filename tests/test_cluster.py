"""On a real `distributed` cluster of worker processes on loopback."""

import os
import time
from contextlib import contextmanager
from types import SimpleNamespace

import joblib
import numpy as np
import pytest
from distributed import Client, LocalCluster

import objspace
from objspace import simulate


@contextmanager
def cluster(workers=2):
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=workers, threads_per_worker=1, **options) as local, Client(local) as client:
        yield client


@pytest.fixture(scope="module")
def client():
    with cluster() as client:
        yield client


def tasks_run(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("settings", [{}, {"method": "bootstrap"}, {"statistic": "adaptive"}])
def test_draws_equal_the_local_ones_in_a_plugins_space(client, settings, rng):
    series, before = simulate.caw(90, rng), tasks_run(client)
    with joblib.parallel_config(backend="dask"):
        remote = objspace.test(series, "spd:affine-invariant", n_resamples=200, rng=1, **settings)
    assert tasks_run(client) - before > 36  # the blocks of distances, and then the resamples
    assert remote == objspace.test(series, "spd:affine-invariant", n_resamples=200, rng=1, **settings)


def test_exact_transport_and_a_power_study(client, rng):
    clouds, before = rng.normal(size=(12, 10, 2)), tasks_run(client)
    study = {"models": simulate.tar, "n": 30, "replications": 20, "n_resamples": 19, "rng": 0}
    with joblib.parallel_config(backend="dask"):
        remote, table = objspace.distances(clouds, "distribution:w2"), objspace.power_study(**study)
    assert tasks_run(client) > before
    assert np.array_equal(remote, objspace.distances(clouds, "distribution:w2"))
    assert table.equals(objspace.power_study(**study, workers=1))


def test_the_data_is_unpacked_once_a_worker_and_errors_come_back_whole(client, tmp_path):
    def note_arrival():
        with (tmp_path / "arrivals").open("a") as log:
            print(os.getpid(), file=log)
        return Gap()

    class Gap:
        def __call__(self, a, b):
            return np.nan if {a, b} == {3, 50} else abs(a - b)

        def __reduce__(self):
            return note_arrival, ()

    client.amm.stop()  # it drops an idle worker's copy every two seconds, which is then fetched again
    with joblib.parallel_config(backend="dask"):
        objspace.distances(range(40), Gap())
        arrivals = (tmp_path / "arrivals").read_text().split()
        with pytest.raises(objspace.InvalidSeriesError, match="observation 3: .*NaN"):
            objspace.distances(range(51), Gap())
    assert len([pid for pid in arrivals if int(pid) != os.getpid()]) == len(set(arrivals) - {str(os.getpid())}) > 0


@pytest.mark.parametrize("victim", [0, 1])
def test_killing_a_worker_mid_run_changes_nothing(victim, tmp_path, rng):
    series = rng.normal(size=40)
    with cluster() as client:
        doomed = sorted(client.run(os.getpid).values())[victim]

        def gap(a, b):
            time.sleep(0.002)
            if os.getpid() == doomed:
                (tmp_path / "killed").touch()
                os._exit(1)
            return abs(a - b)

        with joblib.parallel_config(backend="dask"):
            remote = objspace.test(series, gap, rng=1)
    assert (tmp_path / "killed").exists()
    assert np.array_equal(remote.null_distribution, objspace.test(series, rng=1).null_distribution)


def test_a_cluster_of_one_thread(rng):
    series = rng.normal(size=(40, 2))
    with cluster(workers=1), joblib.parallel_config(backend="dask"):
        remote = objspace.test(series, "vector:manhattan", rng=1)
    assert remote == objspace.test(series, "vector:manhattan", rng=1)


def test_refits_run_on_the_cluster(client, rng):
    class Walk:
        def fit(self, series):
            return SimpleNamespace(residuals=np.diff(series), rebuild=lambda steps: np.r_[series[0], steps].cumsum())

    series = rng.normal(size=60).cumsum()
    for model in (Walk(), objspace.Model(trend=1, order=1)):
        before = tasks_run(client)
        with joblib.parallel_config(backend="dask"):
            remote = objspace.test(series, model=model, n_resamples=200, rng=1)
        assert tasks_run(client) - before > 3
        assert remote == objspace.test(series, model=model, n_resamples=200, rng=1, workers=1)


def test_screening_runs_on_the_cluster(client, rng):
    many, before = dict(enumerate(rng.normal(size=(12, 30)))), tasks_run(client)
    with joblib.parallel_config(backend="dask"):
        remote = objspace.screen(many, rng=1)
    assert tasks_run(client) - before >= 12
    assert remote == objspace.screen(many, rng=1, workers=1)
