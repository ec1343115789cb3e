"""One landmark test of 100 million 3-vectors, from a zarr store on a local Dask cluster. It needs 2.7 GB of disk."""

import sys
import tempfile
import time
from operator import attrgetter
from pathlib import Path

import objspace
from benchmarks.scale import kilobytes
from benchmarks.timing import Ratio, python
from objspace.runtime.parallel import Workers
from objspace.series.chunks import total
from objspace.series.containers import container_of

SHORT, LONG, CHUNK = 10_000_000, 100_000_000, 1_000_000
WORKER_LIMIT = 1_000_000_000  # bytes


def write(path, n):
    import dask.array as da

    da.random.default_rng(0).normal(size=(n, 3), chunks=(CHUNK, 3)).to_zarr(path)


def measure(path, trimming):
    """Print the time, the CPU time of a pass in this process, which holds client and scheduler, and the peaks."""
    import dask
    import dask.array as da
    from distributed import Client

    if trimming == "off":
        dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None})
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with Client(memory_limit=WORKER_LIMIT, **options) as client:
        series, workers = da.from_zarr(path), set(client.nthreads())
        objspace.test(series[:100_000], landmarks=256, rng=0)  # the workers import what they need
        wall, tasks = time.perf_counter(), client.cluster.scheduler.n_tasks
        result = objspace.test(series, landmarks=256, rng=0)
        wall, tasks = time.perf_counter() - wall, client.cluster.scheduler.n_tasks - tasks
        peaks, cpu = client.run(kilobytes, "VmHWM"), time.process_time()
        # The same pass without its arithmetic, since a scheduler that waits also uses CPU time.
        total(container_of(series), attrgetter("count"), result.max_lag, Workers())
        cpu = time.process_time() - cpu
    assert set(peaks) == workers, "a worker was restarted, and its peak is lost"
    print(result.pvalue, tasks, wall, cpu, 1024 * max(peaks.values()), 1024 * kilobytes("VmHWM"))


def case(n, trimming="on"):
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder) / "series.zarr", n)
        pvalue, tasks, *figures = map(float, python("-m", "benchmarks.cluster", path, trimming).split())
    print(f"n = {n:,} independent vectors: p = {pvalue}, from {tasks:,.0f} tasks")
    return figures


def ratios():
    (short, *_), (long, central, worker, client) = case(SHORT), case(LONG)
    yield Ratio("100 million 3-vectors / 10 million", long, short)
    yield Ratio("10 million: with Dask's trimming of memory / without", short, case(SHORT, "off")[0])
    yield Ratio("100 million: a worker's peak memory / the series", worker, 24 * LONG, "bytes")
    yield Ratio("100 million: the client's and scheduler's peak memory / the series", client, 24 * LONG, "bytes")
    yield Ratio("100 million: the client's and scheduler's CPU time for the pass / the whole time", central, long)


if __name__ == "__main__":
    measure(*sys.argv[1:])
