"""Start-up, the first call in a new environment, and reading files."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import objspace
from benchmarks.timing import Ratio, best_of, python


def start_up(folder):
    """New processes that test a file of 200 rows. They keep their bytecode, as an installed package has its own."""
    days = pd.date_range("2020", periods=200, name="date")
    noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 3)), days).add_prefix("x")
    noise.to_csv(independent := folder / "independent.csv")
    noise.ewm(alpha=0.5).mean().to_csv(dependent := folder / "dependent.csv")
    run = partial(python, NUMBA_CACHE_DIR=str(folder), PYTHONDONTWRITEBYTECODE="")
    calls = {
        "objspace test of a small file": partial(run, "-m", "objspace", "test", independent, "--seed", 0),
        "The same, if it rejects and looks for a season": partial(run, "-m", "objspace", "test", dependent),
        "The same test from a script": partial(
            run, "-c", f"import objspace as o; o.test(o.io.read({str(independent)!r}).series, rng=0)"
        ),
    }
    best_of(*calls.values(), rounds=1)
    floor, *times = best_of(partial(run, "-c", "import pandas, numba"), *calls.values(), rounds=15)
    for name, taken in zip(calls, times, strict=True):
        yield Ratio(f"{name} / import pandas, numba", taken, floor)
    command = ("-m", "objspace", "test", independent, "--seed", 0)
    script = "import numpy, objspace; objspace.test(numpy.random.default_rng(0).normal(size=(200, 3)), rng=0)"
    for name, arguments in {
        "The first command, which compiles / later ones": command,
        "The first script, on an array, which compiles / later ones": ("-c", script),
        "The first command with --statistic omnibus, which compiles / later ones": (*command, "--statistic", "omnibus"),
    }.items():
        run(*arguments)
        yield Ratio(name, *best_of(partial(with_an_empty_cache, run, *arguments), partial(run, *arguments), rounds=7))


def with_an_empty_cache(run, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        run(*arguments, NUMBA_CACHE_DIR=folder)


def tables(rng):
    """Large wide, matrix and long tables, with the options that read them."""
    days = pd.date_range("1950", periods=25_000, name="date")
    entries = [f"v{i}_v{j}" for i, j in zip(*np.triu_indices(6), strict=True)]
    long = pd.MultiIndex.from_product([range(1, 13_001), range(111)], names=["day", "age"])
    for rows, columns in ((2000, 390), (8000, 390), (50, 10_000), (50, 40_000)):
        name = f"{rows:,} rows" if rows > columns else f"{columns:,} columns"
        yield name, pd.DataFrame(rng.uniform(50, 150, (rows, columns)).round(3), days[:rows]).add_prefix("m"), {}
    yield "matrix", pd.DataFrame(rng.random((25_000, 21)) * 1e-4, days, entries), {"kind": "matrix"}
    yield (
        "long",
        pd.DataFrame({"deaths": rng.uniform(0, 3000, len(long)).round(2)}, long),
        {"by": "age", "value": "deaths"},
    )


def ratios():
    times = best_of(partial(python, "-m", "objspace", "--help"), partial(python, "-c", "import numpy"), rounds=15)
    yield Ratio("objspace --help / import numpy", *times)
    with tempfile.TemporaryDirectory() as folder:
        yield from start_up(Path(folder))
        taken = {}
        for name, frame, options in tables(np.random.default_rng(0)):
            frame.to_csv(path := Path(folder) / "table.csv")
            taken[name], theirs = best_of(partial(objspace.io.read, path, **options), partial(pd.read_csv, path))
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            yield Ratio(f"A table of {size}, {name}: io.read / pandas.read_csv", taken[name], theirs)
        yield Ratio("Reading 40,000 columns / 10,000", taken["40,000 columns"], taken["10,000 columns"])
        yield Ratio("Reading 8,000 rows / 2,000", taken["8,000 rows"], taken["2,000 rows"])
