"""Refuse a job that cannot fit, before any of it is allocated."""

from contextlib import suppress
from pathlib import Path

import psutil

from objspace.errors import TooLargeError

NEGLIGIBLE = 1 << 26  # bytes; not worth asking the system about
CGROUP = Path("/sys/fs/cgroup")
OWN_CGROUPS = Path("/proc/self/cgroup")
# By controller, which version 2 leaves blank: the files of the limit and the use, and how memory.stat's lines start.
CGROUP_FILES = {
    "": ("memory.max", "memory.current", ""),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}


def has_room(floats: int) -> bool:
    """Whether so many more float64 values fit."""
    return 8 * floats <= NEGLIGIBLE or 8 * floats <= available()


def require_memory(floats: int, job: str, advice: str) -> None:
    if not has_room(floats):
        raise TooLargeError(
            f"{job} needs {8 * floats / 1e9:,.1f} GB of memory, and {available() / 1e9:,.1f} GB is available. {advice}"
        )


def available() -> int:
    """Bytes that can be allocated, within the limits of a container, a batch job or `ulimit -v`."""
    room = [psutil.virtual_memory().available]
    for controller, (limit, used, prefix) in CGROUP_FILES.items():
        for group in _groups(controller):
            with suppress(OSError, ValueError):  # no such group, or a limit of "max"
                counts = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
                cache = sum(int(counts.get(prefix + name, 0)) for name in ("active_file", "inactive_file"))
                # Version 1 also gives the limit of any parent that a container hides.
                most = min(int((group / limit).read_text()), int(counts.get("hierarchical_memory_limit", 1 << 63)))
                room.append(most - int((group / used).read_text()) + cache)
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (address_space := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            room.append(address_space - process.memory_info().vms)
    return max(0, int(min(room)))


def _groups(controller: str) -> list[Path]:
    """This process's control group and all those above it, since the limit of each applies."""
    root, own = CGROUP / controller, Path()
    with suppress(OSError, ValueError):
        for line in OWN_CGROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if controller in controllers.split(","):
                own = Path(path.lstrip("/"))
    return [root / group for group in (own, *own.parents)]
