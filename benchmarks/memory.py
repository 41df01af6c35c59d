"""Resident memory of PRS: its peak on a large random 3-SAT file, and its course over a long search. Linux only."""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import count, seconds
from benchmarks.markdown import table
from benchmarks.processes import ANSWER_CODES, GRACE_SECONDS, ROOT, compile_kernels, prs_command

# Random 3-SAT is hardest near this many clauses a variable.
THRESHOLD = 4.26
# Too many to refute, and with so many clauses all but surely unsatisfiable: the search does not end.
HARD_VARIABLES, HARD_CLAUSES = 1000, 4600
SAMPLE_SECONDS = 0.05
PERIODS = 10


class Trace(NamedTuple):
    summary: str
    peak_megabytes: float
    samples: list[tuple[float, float]]  # seconds, resident megabytes


def write_random_cnf(path: Path, variable_count: int, clause_count: int) -> None:
    """A clause at a time, because a child's peak memory starts from its parent's."""
    chance = random.Random(0)
    variables = range(1, variable_count + 1)
    with path.open("w") as file:
        file.write(f"p cnf {variable_count} {clause_count}\n")
        for _ in range(clause_count):
            literals = (f"{'-' * chance.getrandbits(1)}{variable} " for variable in chance.sample(variables, 3))
            file.write("".join(literals) + "0\n")


def resident_megabytes(process_id: int) -> float:
    pages = int(Path(f"/proc/{process_id}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def trace(path: Path, time_limit: float) -> Trace:
    samples = []
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(prs_command(path, time_limit, "--json"), cwd=ROOT, stdout=output)
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            samples.append((time.perf_counter() - start, resident_megabytes(process.pid)))
            if samples[-1][0] > time_limit + GRACE_SECONDS:
                process.kill()
                sys.exit(f"prs on {path}: killed at the hard timeout")
            time.sleep(SAMPLE_SECONDS)
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in ANSWER_CODES:
            sys.exit(f"prs on {path}: exit {process.returncode}")
        output.seek(0)
        report = json.load(output)
    work = "{decisions:,} decisions and {conflicts:,} conflicts".format_map(report["statistics"])
    return Trace(f"{report['status']} after {report['seconds']:.1f} s, {work}", usage.ru_maxrss * 1024 / 1e6, samples)


def course(samples: list[tuple[float, float]]) -> str:
    """The most memory in each tenth of the run, since it saws between deletions."""
    length = -(-len(samples) // PERIODS)
    periods = [samples[start : start + length] for start in range(0, len(samples), length)]
    rows = [[f"{period[-1][0]:.1f}", f"{max(megabytes for _, megabytes in period):.0f}"] for period in periods]
    return table(["until second", "most resident MB"], rows)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.memory", description=__doc__)
    parser.add_argument("--literals", type=count, default=10**7, help="in the large file (default: 10 million)")
    parser.add_argument("--time-limit", type=seconds, default=60.0, metavar="S", help="on it (default: 60)")
    parser.add_argument("--long-run", type=seconds, default=600.0, metavar="S", help="its length (default: 600)")
    parser.add_argument("--hard", type=Path, metavar="FILE", help="for the long run (default: random 3-SAT)")
    arguments = parser.parse_args(words)
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "random.cnf")
        clause_count = -(-arguments.literals // 3)
        write_random_cnf(path, max(3, round(clause_count / THRESHOLD)), clause_count)
        large = trace(path, arguments.time_limit)
        print(f"{3 * clause_count:,} literals: peak {large.peak_megabytes:.0f} MB; {large.summary}.", flush=True)
        write_random_cnf(path, HARD_VARIABLES, HARD_CLAUSES)
        long = trace(arguments.hard or path, arguments.long_run)
        print(f"Long run: peak {long.peak_megabytes:.0f} MB; {long.summary}.\n\n{course(long.samples)}")


if __name__ == "__main__":
    main()
