import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import joblib
import psutil
import pytest

import objspace
from objspace.runtime import parallel
from objspace.runtime.parallel import Workers
from tests.processes import python

STUDY = {"models": objspace.simulate.tar, "n": 12, "replications": 20, "n_resamples": 19, "rng": 0}


def where(shared, task):
    time.sleep(0.01)
    return os.getpid(), threading.get_ident()


@pytest.mark.parametrize("settings", [{"n_jobs": 1}, {"backend": "sequential"}, {"backend": "loky", "n_jobs": 1}])
@pytest.mark.parametrize("kind", [{}, {"local": True}, {"thread_safe": False}])
def test_joblibs_serial_settings_are_obeyed(settings, kind):
    with joblib.parallel_config(**settings):
        assert set(Workers().map(where, None, range(6), "", **kind)) == {where(None, 0)}


def test_joblibs_count_is_the_default_and_workers_overrides_it():
    with joblib.parallel_config(n_jobs=3):
        assert [len(set(Workers(count).map(where, None, range(30), ""))) for count in (None, 2)] == [3, 2]


@pytest.mark.parametrize("settings", [{"require": "sharedmem"}, {"backend": "threading", "n_jobs": 2}])
def test_a_study_that_must_share_memory_calls_a_distance_from_one_thread(settings):
    callers = set()

    def gap(a, b):
        callers.add(threading.get_ident())
        return abs(a - b)

    with joblib.parallel_config(**settings):
        table = objspace.power_study(spaces=gap, **STUDY)
    assert callers == {threading.get_ident()}
    assert table["rejection_rate"].equals(objspace.power_study(**STUDY, workers=1)["rejection_rate"])


def test_two_calls_with_their_own_distances_do_not_wait_for_each_other():
    meeting = threading.Barrier(2, timeout=20)
    with ThreadPoolExecutor(2) as pool:
        calls = [
            pool.submit(objspace.distances, [0, 1], lambda a, b: abs(a - b) + 0 * meeting.wait()) for _ in range(2)
        ]
    assert [call.result()[0, 1] for call in calls] == [1, 1]


def test_joblibs_multiprocessing_backend_gives_the_same_result():
    code = """
import joblib, objspace
with joblib.parallel_config(backend="multiprocessing"):
    found = objspace.test(range(30), rng=0)
print(found == objspace.test(range(30), rng=0))
"""
    assert python(code).stdout == "True\n"


def test_workers_of_a_backend_like_rays_do_not_watch_for_a_parent(monkeypatch):
    class OnOtherMachines(joblib.parallel.MultiprocessingBackend):
        pass

    sent = []
    monkeypatch.setattr(parallel, "_on_joblib", lambda run, tasks, *_, **__: sent.append(run.func) or [])
    for backend in (OnOtherMachines(), "multiprocessing"):
        with joblib.parallel_config(backend=backend):
            list(Workers(2).map(max, 0, [1, 2], ""))
    assert [function is parallel._in_child for function in sent] == [False, True]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="there is no kill -9")
def test_workers_end_when_their_parent_is_killed():
    code = """
import os, time, objspace
def stuck(n, rng):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(300)
objspace.power_study(stuck, workers=2)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        workers = [psutil.Process(int(parent.stdout.readline())) for _ in range(2)]
        parent.kill()
    deadline = time.monotonic() + 30
    while (alive := [each for each in workers if is_alive(each)]) and time.monotonic() < deadline:
        time.sleep(0.1)
    for each in alive:
        each.kill()
    assert not alive


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
