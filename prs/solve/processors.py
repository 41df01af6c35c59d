"""How many cores the process may use. A container often sees all of the machine's, but has a quota of a few."""

import os
from contextlib import suppress
from pathlib import Path

QUOTA_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))  # of cgroups 2 and 1


def usable_cores(root: Path = Path("/")) -> int:
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for group in control_groups(root):
        for names in QUOTA_FILES:
            with suppress(OSError, ValueError):  # there is no such file, or it says `max`
                quota, period = map(int, " ".join((group / name).read_text() for name in names).split())
                if quota > 0 and period > 0:
                    counts.append(-(-quota // period))
    return min(counts)


def control_groups(root: Path) -> list[Path]:
    """The process's own, and all above them, since their quotas bind it too."""
    groups = []
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = Path(name.lstrip("/"))
                groups += [root / "sys/fs/cgroup" / controllers / each for each in (own, *own.parents)]
    return groups
