"""Run the quick tests in two more environments at once: at the lower bounds, and with the newest of everything."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from itertools import count, takewhile
from pathlib import Path

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
UV = [sys.executable, "-m", "uv", "--quiet", "--system-certs"]
VERSIONS = "import numpy, pandas, sys; print(sys.version.split()[0], numpy.__version__, pandas.__version__)"
FOR_TESTS = ["pytest", "networkx", "polars"]
QUICK = [
    "tests/analyses/test_landmarks.py",
    "tests/io/test_netcdf.py",
    "tests/io/test_objects.py",
    "tests/io/test_parquet.py",
    "tests/io/test_read.py",
    "tests/io/test_records.py",
    "tests/model/test_memory.py::test_the_largest_root_is_the_rate_at_which_a_shock_grows",
    "tests/model/test_times.py",
    "tests/plugins/test_backends.py",
    "tests/plugins/test_functional.py",
    "tests/plugins/test_geometry.py",
    "tests/released",
    "tests/results/test_results.py",
    "tests/runtime/test_cluster.py::test_work_that_a_worker_cannot_load_is_an_error_and_no_hang",
    "tests/series/test_containers.py",
    "tests/series/test_panels.py",
    "tests/series/test_timeline.py",
    "tests/test_prepare.py",
    "tests/runtime/test_blas.py",
    "tests/runtime/test_parallel.py",
]


def lower_bounds():
    requirements = [
        *PROJECT["dependencies"],
        *(each for extra in ("fda", "dask", "netcdf", "parquet") for each in PROJECT["optional-dependencies"][extra]),
    ]
    return [re.sub(r">=([^,]+).*", r"==\1", requirement) for requirement in requirements]


def succeeds(*command):
    return subprocess.run(command, cwd=ROOT, capture_output=True, timeout=300).returncode == 0


def has_wheels(version):
    return succeeds(*UV, "pip", "compile", "pyproject.toml", "--only-binary=:all:", f"--python-version={version}")


def find_python(version):
    """On the path or among pyenv's, or else from conda-forge if micromamba is here."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    own = ROOT / "build" / f"python{version}"
    for folder in [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin"), own / "bin"]:
        path = shutil.which(f"python{version}", path=folder)
        if path and succeeds(path, "-c", "import venv"):  # a shim may lead nowhere
            return path
    create = ["micromamba", "create", "--yes", "--prefix", own, "--channel", "conda-forge", f"python={version}"]
    return own / "bin/python" if shutil.which("micromamba") and succeeds(*create) else None


def newest_python():
    """The newest that can be had, of those for which every dependency has a wheel."""
    later = list(takewhile(has_wheels, (f"3.{minor}" for minor in count(sys.version_info.minor + 1))))
    return next(filter(None, map(find_python, reversed(later))), sys.executable)


def check(name, python, requirements):
    folder = ROOT / "build" / name
    shutil.rmtree(folder, ignore_errors=True)
    own = folder / "bin/python"
    steps = [
        [*UV, "venv", "--python", python, folder],
        [*UV, "pip", "install", "--python", own, "--editable", ".[all]", *requirements, *FOR_TESTS],
        [own, "-c", VERSIONS],
        [
            own,
            "-m",
            "pytest",
            "-q",
            "--disable-warnings",
            "-o",
            "faulthandler_timeout=120",
            "-p",
            "no:cacheprovider",
            *QUICK,
        ],
    ]
    # uv compiles no bytecode, so the first import must be allowed to keep its own.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "kernels"), "PYTHONDONTWRITEBYTECODE": ""}
    output = f"== {name}\n"
    for step in steps:
        done = subprocess.run(
            step, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=600
        )
        output += done.stdout
        if done.returncode:
            break
    print(output, flush=True)
    return done.returncode


if __name__ == "__main__":
    with ThreadPoolExecutor() as pool:
        runs = [
            pool.submit(check, "lowest", sys.executable, lower_bounds()),
            pool.submit(check, "newest", newest_python(), []),
        ]
    sys.exit(any(run.result() for run in runs))
