"""The memory and the cores that this process may use, inside a container too."""

import contextlib
import functools
import math
import os
import sys
from collections.abc import Iterator


def _numbers(path: str, key: str = "") -> list[float]:
    """Those on the first line that starts with `key`. None if there is no such line, or if it says "max"."""
    with contextlib.suppress(OSError, ValueError), open(path, encoding="ascii") as file:
        for line in file:
            if line.startswith(key):
                return [float(word) for word in line[len(key) :].split() if word != "kB"]
    return []


def _first(path: str, key: str = "", default: float = math.inf) -> float:
    return next(iter(_numbers(path, key)), default)


def _control_groups(root: str, controller: str) -> Iterator[str]:
    """The folders of this process's control group and of all its parents, since each one's limits apply.

    Version 2 has one tree, and version 1 has a tree for each controller. A container may see only the top.
    """
    lines = ["0::/"]
    with contextlib.suppress(OSError), open(f"{root}/proc/self/cgroup", encoding="utf-8", errors="replace") as file:
        lines = file.read().splitlines()
    for _, controllers, path in (line.split(":", 2) for line in lines if line.count(":") >= 2):
        if not controllers or controller in controllers.split(","):
            steps = path.rstrip("/").split("/")
            for depth in range(1, len(steps) + 1):
                yield f"{root}/sys/fs/cgroup/{controller if controllers else ''}{'/'.join(steps[:depth])}"


def _room_in(group: str) -> float:
    limit = min(_first(f"{group}/memory.max"), _first(f"{group}/memory.limit_in_bytes"))
    used = _first(f"{group}/memory.current", default=0) + _first(f"{group}/memory.usage_in_bytes", default=0)
    # The kernel drops cached files before it refuses memory.
    cached = sum(
        _first(f"{group}/memory.stat", f"total_{kind} ", 0) or _first(f"{group}/memory.stat", f"{kind} ", 0)
        for kind in ("inactive_file", "active_file")
    )
    return limit - max(0, used - cached)


def _cores_in(group: str) -> float:
    quota = _numbers(f"{group}/cpu.max") or _numbers(f"{group}/cpu.cfs_quota_us") + _numbers(
        f"{group}/cpu.cfs_period_us"
    )
    return quota[0] / quota[1] if len(quota) == 2 and min(quota) > 0 else math.inf


def available_memory(root: str = "") -> float:
    """Bytes that this process can still take; infinite where the system does not say."""
    if sys.platform != "linux":
        return math.inf
    import resource

    rooms = [1024 * _first(f"{root}/proc/meminfo", "MemAvailable:"), *map(_room_in, _control_groups(root, "memory"))]
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        rooms.append(address_space - 1024 * _first(f"{root}/proc/self/status", "VmSize:", 0))
    return min(rooms)


@functools.cache
def _quota_of_cores(root: str) -> float:
    """Read once, since the files take longer than a small solve."""
    return min(map(_cores_in, _control_groups(root, "cpu")), default=math.inf)


def usable_cores(root: str = "") -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, _quota_of_cores(root)))
