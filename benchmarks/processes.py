"""Running a solver as a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import threading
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
    progress: tuple[tuple[float, str], ...] = ()  # when each `o` line came, and its value

    @property
    def failure(self) -> str:
        """Why the process did not end as a solver should, or nothing."""
        if self.code is None:
            return "killed at the hard timeout"
        if self.code in ANSWER_CODES:
            return ""
        return ": ".join([f"exit {self.code}", *self.errors.strip().splitlines()[-1:]])


def run_process(command: Command, timeout: float | None, checkout: Path = ROOT) -> Finished:
    """Run in the checkout, so that `python -m` finds its packages before any that are installed."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, [str(checkout), os.getenv("PYTHONPATH")]))}
    lines, progress, is_late, start = [], [], threading.Event(), time.perf_counter()
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            command, cwd=checkout, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors
        ) as process,
    ):

        def kill() -> None:
            is_late.set()
            process.kill()

        timer = threading.Timer(threading.TIMEOUT_MAX if timeout is None else timeout, kill)
        timer.start()
        try:
            for line in process.stdout or ():
                lines.append(line)
                if line.startswith(b"o "):
                    progress.append((time.perf_counter() - start, line[2:].decode(errors="replace").strip()))
            code = process.wait()
        finally:
            timer.cancel()
            process.kill()
        seconds = time.perf_counter() - start
        if is_late.is_set():
            return Finished("", "", None, seconds)
        errors.seek(0)
        output, complaints = (text.decode(errors="replace") for text in (b"".join(lines), errors.read()))
    return Finished(output, complaints, code, seconds, tuple(progress))


def prs_command(path: Path, time_limit: float, *flags: str) -> Command:
    return [sys.executable, "-m", "prs", "solve", path.absolute(), "--time-limit", f"{time_limit:g}", *flags]


def prs_report(path: Path, time_limit: float, *flags: str) -> tuple[dict[str, Any], float]:
    """What `prs solve --json` prints, and the seconds of the whole process. A failure ends the benchmark."""
    finished = run_process(prs_command(path, time_limit, "--json", *flags), time_limit + GRACE_SECONDS)
    if finished.failure:
        sys.exit(f"prs on {path}: {finished.failure}")
    return json.loads(finished.output), finished.seconds


def warm_up(checkout: Path) -> None:
    """Compile a checkout's bytecode and kernels, so that no timed run does and all checkouts start alike."""
    run_process([sys.executable, "-m", "compileall", "-q", "prs"], None, checkout)
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "problem.cnf")
        problem.write_text("p cnf 1 1\n1 0\n")
        if failure := run_process([sys.executable, "-m", "prs", "solve", problem], None, checkout).failure:
            sys.exit(f"prs in {checkout}: {failure}")


def compile_kernels() -> None:
    """Do so now if need be, so that no timed run does."""
    if library.CHECKED:
        print("PRS_CHECKED is set: these are the slow, checked kernels", file=sys.stderr)
    library.read_object()
