"""On a real `distributed` cluster of worker processes on loopback."""

import importlib
import os
import sys
import time
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import dask.array as da
import joblib
import numpy as np
import pytest
from distributed import Client, LocalCluster

import objspace
from objspace import simulate


@contextmanager
def cluster(workers=2, threads=1):
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=workers, threads_per_worker=threads, **options) as local, Client(local) as client:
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


def test_a_cluster_that_grows_from_one_thread(monkeypatch, rng):
    series = rng.normal(size=(40, 2))
    with cluster(workers=1), joblib.parallel_config(backend="dask"):
        alone = objspace.test(series, "vector:manhattan", rng=1)
        sizes = iter([1])
        monkeypatch.setattr(
            type(joblib.parallel.get_active_backend()[0]), "effective_n_jobs", lambda *_: next(sizes, 2)
        )
        growing = objspace.test(series, "vector:manhattan", rng=1)
    assert alone == growing == objspace.test(series, "vector:manhattan", rng=1)


def test_work_that_a_worker_cannot_load_is_an_error_and_no_hang(client, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").write_text("def gap(a, b):\n    return abs(a - b)\n")
    monkeypatch.syspath_prepend(tmp_path)
    gap = importlib.import_module("only_here").gap
    with joblib.parallel_config(backend="dask"):
        with pytest.raises(RuntimeError, match="cannot load the work: .*only_here.* workers=1"):
            objspace.test(range(30), gap)
        assert objspace.test(range(30), gap, workers=1).pvalue == 0.001
    with pytest.raises(RuntimeError, match="cannot load the work: .*only_here"):
        objspace.test(da.arange(600), gap, landmarks=8)
    assert objspace.test(da.arange(600), gap, landmarks=8, workers=1).pvalue == 0.001
    del sys.modules["only_here"]


def test_workers_of_another_release_are_refused(client, monkeypatch):
    monkeypatch.setattr("objspace.runtime.cluster.__version__", "99")
    with (
        joblib.parallel_config(backend="dask"),
        pytest.raises(RuntimeError, match="install objspace 99 on every worker"),
    ):
        objspace.test(range(30))


def test_a_plain_distance_is_never_called_from_two_threads_of_a_worker(tmp_path):
    def gap(a, b):
        (tmp_path / "busy").touch(exist_ok=False)
        time.sleep(0.001)
        (tmp_path / "busy").unlink()
        return abs(a - b)

    with cluster(workers=1, threads=2), joblib.parallel_config(backend="dask"):
        assert np.array_equal(objspace.distances(range(16), gap), objspace.distances(range(16)))


def watched(log, workers):
    """Euclidean distance, which notes each part that it is given, and kills the first of `workers` to get a second."""

    class Watched:
        name, strong_negative_type = "watched", True

        def validate(self, series):
            with log.open("a") as file:
                print(os.getpid(), len(series), file=file)
            if os.getpid() in workers and log.read_text().split()[::2].count(str(os.getpid())) == 2:
                with suppress(FileExistsError):
                    log.with_name("lost").symlink_to(str(os.getpid()))
                    os._exit(1)
            return series

        def distance(self, a, b):
            return np.linalg.norm(a - b)

        def embed(self, objects):
            return objects

    return Watched()


@pytest.mark.parametrize("lazy", [False, True], ids=["numpy", "dask"])
def test_workers_get_only_chunks_and_one_may_be_lost(lazy, tmp_path, rng):
    series, log = rng.normal(size=(100_000, 2)), tmp_path / "parts"
    options = {"landmarks": 16, "n_resamples": 19, "rng": 1}
    with cluster() as client, joblib.parallel_config(backend="threading" if lazy else "dask"):
        space = watched(log, set(client.run(os.getpid).values()))
        remote = objspace.test(da.from_array(series, chunks=7000) if lazy else series, space, **options)
    processes, lengths = np.loadtxt(log, dtype=int).T
    assert (processes == int(log.with_name("lost").readlink().name)).sum() == 2
    assert lengths[processes == os.getpid()].max() < 1000 < lengths.max() < 9000
    assert np.array_equal(remote.adcv, objspace.test(series, workers=1, **options).adcv)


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


def test_many_series_are_diagnosed_on_the_workers(client, rng):
    many, before = {k: simulate.var(80, rng, dim=1, rho=0.7) for k in range(3)}, tasks_run(client)
    with joblib.parallel_config(backend="dask"):
        remote = objspace.screen(many, diagnose=True, rng=0)
    assert tasks_run(client) > before
    assert remote == objspace.screen(many, diagnose=True, rng=0, workers=1)


def test_a_screen_of_dask_arrays_ends_with_the_numbers_of_numpys(client, rng):
    many = dict(zip("abc", rng.normal(size=(3, 60, 2)), strict=True))
    lazy = {name: da.from_array(each, chunks=20) for name, each in many.items()}
    with joblib.parallel_config(backend="dask"):
        remote = objspace.screen(lazy | {"b": lazy["b"].persist()}, n_resamples=99, rng=0)
    assert remote == objspace.screen(many, n_resamples=99, rng=0, workers=1)
