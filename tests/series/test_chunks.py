import dask.array as da
import numpy as np
import pytest

from objspace.runtime.parallel import Workers
from objspace.series import chunks
from objspace.series.containers import container_of


class Bracketed(str):
    """A sum that shows the order in which it was added up."""

    def __add__(self, other):
        return Bracketed(f"({self}+{other})")


def described(chunk):
    return Bracketed(f"{chunk.start}:{chunk.count}:{chunk.part[0]}-{chunk.part[-1]}")


@pytest.mark.parametrize("n", [7, 64, 129, 155, 190, 251, 375])
@pytest.mark.parametrize("overlap", [0, 2])
def test_dask_adds_the_same_chunks_in_the_same_order_however_it_bundles_them(n, overlap, monkeypatch):
    monkeypatch.setattr(chunks, "LONGEST", 8)
    monkeypatch.setattr(chunks, "FEWEST_TASKS", 3)
    local, lazy = (
        chunks.total(container_of(series), described, overlap, Workers(2))
        for series in (np.arange(n), da.arange(n, chunks=50))
    )
    assert lazy == local
    assert local.count("+") == (n - 1) // 8
