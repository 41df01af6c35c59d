"""Whole-process times to refute pigeonhole CNFs, in units of U, the time of `python -c "import numpy"`."""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.instances import count, seconds
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import Command, compile_kernels, prs_command, prs_report, run_process
from prs.generate.at_most_one import ENCODINGS

UNSATISFIABLE = 20
# The timeout of the commands that solve nothing.
PATIENCE = 300.0


def time_of(command: Command, timeout: float, expected_code: int = 0) -> float:
    finished = run_process(command, timeout)
    if finished.code != expected_code:
        sys.exit(f"{' '.join(map(str, command))}: {finished.failure or f'exit {finished.code}'}")
    return finished.seconds


def measure(path: Path, runs: int, time_limit: float) -> list[str]:
    """Each run follows one of the unit, so that both meet the same load. The first pair only warms up."""
    unit: Command = [sys.executable, "-c", "import numpy"]
    time_of(unit, PATIENCE)
    report, _ = prs_report(path, time_limit)
    decisions = str(report["statistics"]["decisions"])
    if report["status"] != "UNSATISFIABLE":
        return [f"not refuted: {report['status']}", "", "", decisions]
    solve = prs_command(path, time_limit)
    pairs = [(time_of(unit, PATIENCE), time_of(solve, 2 * time_limit, UNSATISFIABLE)) for _ in range(runs)]
    unit_seconds, prs_seconds = map(median, zip(*pairs, strict=True))
    return [f"{prs_seconds:.3f}", f"{unit_seconds:.3f}", f"{prs_seconds / unit_seconds:.2f}", decisions]


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pigeonhole", description=__doc__)
    parser.add_argument("--holes", type=count, nargs="+", default=range(20, 101, 10), help="default: 20 30 ... 100")
    parser.add_argument("--encoding", choices=ENCODINGS, default="pairwise")
    parser.add_argument("--runs", type=count, default=9, help="to take the median of (default: 9)")
    parser.add_argument("--time-limit", type=seconds, default=60.0, metavar="S", help="seconds a run (default: 60)")
    arguments = parser.parse_args(words)
    compile_kernels()
    print(table_head("holes", "order", "seconds", "U in seconds", "time in U", "decisions"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pigeonhole.cnf")
        for holes, shuffled in [(arguments.holes[0], False), *((holes, True) for holes in arguments.holes)]:
            flags = ["--encoding", arguments.encoding, *["--shuffle"] * shuffled, "-o", path]
            time_of([sys.executable, "-m", "prs", "generate", "pigeonhole", str(holes), *flags], PATIENCE)
            cells = measure(path, arguments.runs, arguments.time_limit)
            print(table_row(holes, "shuffled" if shuffled else "plain", *cells), flush=True)


if __name__ == "__main__":
    main()
