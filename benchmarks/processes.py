"""Running a solver as a process of its own."""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from prs.native import library

ROOT = Path(__file__).parents[1]
# How long a solver may run past its time limit before it is killed.
GRACE_SECONDS = 5.0
ANSWER_CODES = (0, 10, 20, 30)

Command = Sequence[str | Path]


class Finished(NamedTuple):
    output: str
    errors: str
    code: int | None  # None if it was killed at the timeout
    seconds: float

    @property
    def failure(self) -> str:
        """Why the process did not end as a solver should, or nothing."""
        if self.code is None:
            return "killed at the hard timeout"
        if self.code in ANSWER_CODES:
            return ""
        return ": ".join([f"exit {self.code}", *self.errors.strip().splitlines()[-1:]])


def run_process(command: Command, timeout: float) -> Finished:
    """Run in the checkout, so that `python -m` finds its packages."""
    start = time.perf_counter()
    try:
        run = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return Finished("", "", None, time.perf_counter() - start)
    seconds = time.perf_counter() - start
    return Finished(run.stdout.decode(errors="replace"), run.stderr.decode(errors="replace"), run.returncode, seconds)


def prs_command(path: Path, time_limit: float, *flags: str) -> Command:
    return [sys.executable, "-m", "prs", "solve", path.absolute(), "--time-limit", f"{time_limit:g}", *flags]


def prs_report(path: Path, time_limit: float, *flags: str) -> tuple[dict[str, Any], float]:
    """What `prs solve --json` prints, and the seconds of the whole process. A failure ends the benchmark."""
    finished = run_process(prs_command(path, time_limit, "--json", *flags), time_limit + GRACE_SECONDS)
    if finished.failure:
        sys.exit(f"prs on {path}: {finished.failure}")
    return json.loads(finished.output), finished.seconds


def compile_kernels() -> None:
    """Do so now if need be, so that no timed run does."""
    if library.CHECKED:
        print("PRS_CHECKED is set: these are the slow, checked kernels", file=sys.stderr)
    library.read_object()
