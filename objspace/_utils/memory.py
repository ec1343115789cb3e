"""Refuse a job that cannot fit, before any of it is allocated."""

from contextlib import suppress
from pathlib import Path

import psutil

NEGLIGIBLE = 1 << 26  # bytes; not worth asking the system about
CGROUP = Path("/sys/fs/cgroup")
CGROUP_FILES = [  # the limit, the use, and the line of memory.stat for cache that can be given back
    ("memory.max", "memory.current", "inactive_file"),
    ("memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes", "total_inactive_file"),
]


def require_memory(floats: int, job: str, advice: str) -> None:
    """Raise MemoryError unless there is room for `floats` more float64 values."""
    needed = 8 * floats
    if needed > NEGLIGIBLE and needed > (free := available()):
        raise MemoryError(
            f"{job} needs {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB is available. {advice}"
        )


def available() -> int:
    """Bytes that can be allocated, within the limits of a container or of `ulimit -v`."""
    room = [psutil.virtual_memory().available]
    for limit, used, cache in CGROUP_FILES:
        with suppress(OSError, ValueError, KeyError):  # no such cgroup, or a limit of "max"
            lines = (CGROUP / limit).with_name("memory.stat").read_text().splitlines()
            reclaimable = int(dict(line.split() for line in lines)[cache])
            room.append(int((CGROUP / limit).read_text()) - int((CGROUP / used).read_text()) + reclaimable)
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (address_space := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            room.append(address_space - process.memory_info().vms)
    return max(0, int(min(room)))
