"""Running CaDiCaL, a SAT solver that Debian packages as `cadical`."""

import bz2
import gzip
import lzma
import math
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.processes import GRACE_SECONDS, Finished, run_process

DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}
MISSING = "cadical is not on the PATH; Debian has it as the package cadical"


def run_cadical(path: Path, time_limit: float, *flags: str) -> Finished:
    """It gets the file uncompressed and without SATLIB's `%` trailer, and a limit rounded up to whole seconds."""
    text = DECOMPRESSORS.get(path.suffix, bytes)(path.read_bytes())
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "problem.cnf")
        plain.write_bytes(re.split(rb"\n%", text, maxsplit=1)[0] + b"\n")
        limit = math.ceil(time_limit)
        return run_process(["cadical", "-t", str(limit), *flags, plain], limit + GRACE_SECONDS)
