"""The processor that kernels are compiled for. numba's settings can name another than the one at hand."""

import math
from contextlib import suppress

import numpy as np
from llvmlite import binding
from numba import config

from objspace._utils.types import Floats


def _features() -> str:
    if config.CPU_FEATURES is not None:
        return str(config.CPU_FEATURES)
    with suppress(RuntimeError):  # LLVM cannot tell on some platforms
        features = binding.get_host_cpu_features()
        features.update({name: False for name in features if name.startswith("avx") and not config.ENABLE_AVX})
        return str(features.flatten())
    return ""


NAME: str = binding.get_host_cpu_name() if config.CPU_NAME is None else config.CPU_NAME
FEATURES = _features()
LANES = 8 if "+avx512f" in FEATURES else 4  # float64 values that a kernel takes at once
LINE = 8  # float64 values in a cache line


def aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line."""
    size = math.prod(shape)
    buffer = np.zeros(size + LINE)
    start = -buffer.ctypes.data // buffer.itemsize % LINE
    return buffer[start : start + size].reshape(shape)
