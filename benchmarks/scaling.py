"""Time and memory of `prs solve` on ever larger random problems, and how fast Ctrl-C ends it. Linux only.

Seconds are processor time from the start of the process, except that the stop is by the clock and by the processor.
"""

import argparse
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from unittest import mock

from benchmarks.instances import count, seconds
from benchmarks.large_problems import KINDS, write_problem
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import ANSWER_CODES, ROOT, compile_kernels
from prs.cli.main import run
from prs.solve.solver import Solver

STAGES = ("loaded", "searching", "solution")
POLL_SECONDS = 0.02


def solve_and_tell(path: str) -> None:
    """The command itself, with a comment as it reaches each stage."""
    publish, told = Solver.publish, set()

    def publish_and_tell(solver: Solver) -> None:
        publish(solver)
        counts = solver.run.engine.statistics
        has_solution = solver.answer.model is not None
        reached = solver.run.first_step, counts.decisions or counts.flips or has_solution, has_solution
        for stage, is_reached in zip(STAGES, reached, strict=True):
            if is_reached and stage not in told:
                told.add(stage)
                print(f"c {stage} {time.process_time():.1f}", flush=True)

    with mock.patch.object(Solver, "publish", publish_and_tell), mock.patch("sys.argv", ["prs", "solve", path]):
        run()


def stages_in(lines: Sequence[str]) -> tuple[list[str], list[str]]:
    """When each stage was reached, and the strategies that have had work."""
    comments = "\n".join(line for line in lines if line.startswith("c "))
    times = dict(re.findall(r"^c (\w+) ([\d.]+)$", comments, re.MULTILINE))
    return [times.get(stage, "none") for stage in STAGES], sorted(re.findall(r"\d ([a-z]+) work", comments))


def processor_seconds(process_id: int) -> float:
    fields = Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure(path: Path, time_limit: float) -> list[str]:
    with tempfile.TemporaryFile("w+") as output:
        command = [sys.executable, "-m", "benchmarks.scaling", "--measure", str(path)]
        process, interrupted = subprocess.Popen(command, cwd=ROOT, stdout=output), None
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            if interrupted is None and processor_seconds(process.pid) >= time_limit:
                os.kill(process.pid, signal.SIGINT)
                interrupted = time.perf_counter()
            time.sleep(POLL_SECONDS)
        overrun = ended[2].ru_utime + ended[2].ru_stime - time_limit
        stop = "" if interrupted is None else f"{time.perf_counter() - interrupted:.2f} / {overrun:.2f}"
        process.returncode = os.waitstatus_to_exitcode(ended[1])
        if process.returncode not in ANSWER_CODES:
            sys.exit(f"prs on {path}: exit {process.returncode}")
        output.seek(0)
        times, strategies = stages_in([line.strip() for line in output if line.startswith("c ")])
    return [*times, f"{ended[2].ru_maxrss * 1024 / 1e6:.0f}", stop, ", ".join(strategies)]


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--millions", nargs="+", type=count, default=[1, 3, 10], metavar="N", help="of literals")
    parser.add_argument("--occurrences", type=count, default=20, metavar="N", help="of a variable (default: 20)")
    parser.add_argument("--time-limit", type=seconds, default=3.0, metavar="S", help="for each million (default: 3)")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    arguments = parser.parse_args(words)
    if arguments.measure:
        solve_and_tell(arguments.measure)
    compile_kernels()
    print(table_head("kind", "million literals", *STAGES, "peak MB", "stop", "strategies that ran"))
    for kind in arguments.kinds:
        for millions in arguments.millions:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"{kind}.opb")
                write_problem(path, kind, millions * 10**6, arguments.occurrences)
                print(table_row(kind, millions, *measure(path, millions * arguments.time_limit)), flush=True)


if __name__ == "__main__":
    main()
