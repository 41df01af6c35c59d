"""Running CaDiCaL, a SAT solver that Debian packages as `cadical`."""

import math
import re
import tempfile
from pathlib import Path

from benchmarks.course import plain_bytes
from benchmarks.processes import GRACE_SECONDS, Finished, run_process

MISSING = "cadical is not on the PATH; Debian has it as the package cadical"


def run_cadical(path: Path, time_limit: float, *flags: str) -> Finished:
    """It gets the file uncompressed and without SATLIB's `%` trailer, and a limit rounded up to whole seconds."""
    text = plain_bytes(path)
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "problem.cnf")
        plain.write_bytes(re.split(rb"\n%", text, maxsplit=1)[0] + b"\n")
        limit = math.ceil(time_limit)
        return run_process(["cadical", "-t", str(limit), *flags, plain], limit + GRACE_SECONDS)
