"""The settings and the optional libraries of geomstats and POT."""

import importlib.util
import pickle

import numpy as np
import pytest

from tests.processes import python
from tests.samples import natural


def test_geomstats_can_be_imported_and_leaves_numpy_as_it_was():
    code = """
import numpy as np, objspace
before = hasattr(np, "trapz")
from geomstats.geometry.hypersphere import Hypersphere
import geomstats.backend as gs
print(hasattr(np, "trapz") == before, gs.trapz([1, 3]), Hypersphere(2).belongs(gs.array([0.0, 0.6, 0.8])))
"""
    assert python(code).stdout == "True 2.0 True\n"


def test_a_new_process_can_unpickle_a_space_on_a_manifold(tmp_path, rng):
    space, points = natural("manifold:geodesic", 5, rng)
    (tmp_path / "work").write_bytes(pickle.dumps((space, points)))
    code = """
import pickle
space, points = pickle.load(open("work", "rb"))
print(space.distance(*points[:2]))
"""
    assert float(python(code, cwd=tmp_path).stdout) == pytest.approx(np.arccos(points[0] @ points[1]))


def test_log_euclidean_does_not_depend_on_geomstats_backend():
    code = """
import numpy as np, objspace
print(objspace.distances([np.eye(2), np.diag([1, np.e**3])], "spd:log-euclidean")[0, 1].round(9))
"""
    assert python(code, GEOMSTATS_BACKEND="pytorch").stdout == "3.0\n"


@pytest.mark.parametrize(("backend", "library"), [("pytorch", "torch"), ("autograd", "autograd")])
def test_curved_spaces_give_the_same_under_another_backend(backend, library):
    if importlib.util.find_spec(library) is None:
        pytest.skip(f"{library} is not installed")
    code = """
import numpy as np, objspace
from tests.samples import natural
for name in ("spd:affine-invariant", "spd:bures-wasserstein", "sphere:geodesic", "manifold:geodesic"):
    space, series = natural(name, 30, np.random.default_rng(0))
    for model in (None, objspace.Model(trend=1)):
        print(f"{objspace.test(series, space, model=model, n_resamples=9, rng=0).variance:.5g}")
"""
    assert python(code, GEOMSTATS_BACKEND=backend).stdout == python(code).stdout


def test_point_clouds_import_no_array_library_but_the_users_own_pot_does(tmp_path):
    for library in ("torch", "jax", "tensorflow"):
        (tmp_path / f"{library}.py").write_text(f"print('{library}')\nraise ImportError\n")
    code = """
import numpy as np, objspace
clouds = np.arange(8.0).reshape(2, 2, 2)
objspace.distances(clouds, "distribution:sliced-w2")
print(round(objspace.distances(clouds, "distribution:w2")[0, 1] ** 2))
import ot
print(ot.emd2([1.0], [1.0], [[3.0]]), round(objspace.distances(clouds, "distribution:w1")[0, 1] ** 2))
"""
    first, *imported, last = python(code, tmp_path).stdout.splitlines()
    assert (first, set(imported), last) == ("32", {"torch", "jax", "tensorflow"}, "3.0 32")
