from tests.processes import python

SCRIPT = """
import threading
from concurrent.futures import ThreadPoolExecutor
import scipy.linalg, objspace, threadpoolctl

def threads():
    return {pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"}

def during(wait=lambda: None):
    seen = []
    objspace.distances(range(2), lambda a, b: (seen or wait(), seen.append(threads()), abs(a - b))[-1])
    return set().union(*seen)

def limited():
    with threadpoolctl.threadpool_limits(3):
        return threads()

setter = threading.Thread(target=threadpoolctl.threadpool_limits, args=[2])
setter.start(), setter.join()
print(threads(), during(), threads())
with ThreadPoolExecutor(1) as other:
    print(other.submit(during).result(), threads())
    print(limited(), other.submit(limited).result())

    from objspace.runtime.blas import serial_blas
    first, second = serial_blas(), serial_blas()
    first.__enter__(), other.submit(second.__enter__).result(), first.__exit__(None, None, None)
    print(threads(), other.submit(second.__exit__, None, None, None).result(), threads())
"""


def test_blas_is_serial_during_the_work_of_any_thread_and_free_after_it():
    assert python(SCRIPT).stdout.splitlines() == [
        "{2} {1} {2}",
        "{1} {2}",  # from another thread
        "{3} {3}",  # the user's own limits still work
        "{1} False {2}",  # two calls overlap, and the first ends first
    ]


def test_scipys_blas_is_serial_even_if_scipy_is_first_imported_during_the_work():
    code = """
import sys, threadpoolctl
from objspace.runtime.blas import serial_blas
with serial_blas():
    print("scipy.linalg" in sys.modules)
    import scipy.linalg
    print({pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"})
"""
    assert python("import numpy" + code, OPENBLAS_NUM_THREADS=2).stdout == "False\n{1}\n"


def test_the_features_of_the_focused_test_are_whitened_with_blas_serial():
    code = """
import numpy as np, objspace, threadpoolctl
seen, eigh = set(), np.linalg.eigh
def watched(matrix):
    seen.update(pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas")
    return eigh(matrix)
np.linalg.eigh = watched
objspace.test(np.random.default_rng(0).normal(size=(40, 5)), statistic="focused", rng=0, workers=1)
print(seen)
"""
    assert python(code, OPENBLAS_NUM_THREADS=2).stdout == "{1}\n"
