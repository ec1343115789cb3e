"""Compiling plain loops with numba. `simd` has the kernels that are vectorised by hand."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile `function` with numba on its first call, releasing the GIL.

    The machine code is cached on disk where a folder can be written, and compiled anew in each process
    where none can. A change to any file of its package makes it stale.

    Parameters
    ----------
    function
        One that numba can compile without Python objects.

    Returns
    -------
    callable
        It takes the same arguments.

    Examples
    --------
    >>> from objspace import kit
    >>> kit.compiled(lambda a, b: abs(a - b))(1.0, 3.5)
    2.5
    """
    return _compile(function, set())


def compiled_sums(function: F) -> F:
    """`compiled`, but allowed to reorder and fuse sums, which lets them vectorise.

    A kernel that is inlined into another can then round differently when it is fresh and when it comes from
    the cache. Where results must agree to the bit, use this only on kernels that Python calls.
    """
    return _compile(function, {"reassoc", "contract", "nsz"})


def _compile(function: F, fastmath: set[str]) -> F:
    import numba

    kernel = numba.njit(nogil=True, error_model="numpy", fastmath=fastmath or False)(function)
    with suppress(Exception):  # no folder can be written, or numba has changed the private classes of its cache
        from objspace.runtime.kernel_cache import KernelCache

        kernel._cache = KernelCache(function)
    return cast(F, kernel)
