"""Table 2 of Dixon and Ginsberg (2002): what counting gains over clause learning on unsatisfiable logistics problems.

Times are those that `prs solve` reports: reading and strengthening count, and starting Python does not.
Further flags, such as --no-symmetry, go to the two runs that may count.
"""

import argparse
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.instances import count, seconds
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import compile_kernels, prs_report
from prs.cli.main import main as run_prs
from prs.options import TABLE

# Planes, packages, places and steps. The first four have the paper's planes, packages and places.
SIZES = ["8.15.6.4", "10.13.7.4", "8.16.7.4", "9.15.7.4", "12.20.8.4", "9.22.7.5", "10.26.8.5"]
SWITCHES = ("strengthen", "lp", "local_search", "symmetry")
CLAUSES_ONLY = ["--combine", "0", *("--no" + option.flag[1:] for name, option in TABLE.items() if name in SWITCHES)]
FORMS = ("cardinality rows", "strengthened CNF")
# As in the paper, a problem is dropped if it is trivial for every run.
TRIVIAL_SECONDS = 1.0
CLOCK_TICK = 0.001


class Run(NamedTuple):
    status: str
    seconds: float
    conflicts: int

    @property
    def is_finished(self) -> bool:
        return self.status != "UNKNOWN"

    def __str__(self) -> str:
        return f"{'' if self.is_finished else 'over '}{self.seconds:.2f} s, {self.conflicts}"


def sizes(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+){3}", text):
        raise ValueError(text)
    return text


def solve(path: Path, time_limit: float, flags: Sequence[str]) -> Run:
    report, _ = prs_report(path, time_limit, *flags)
    return Run(report["status"], max(CLOCK_TICK, report["seconds"]), report["statistics"].get("conflicts", 0))


def measure(size: str, seed: int, time_limit: float, flags: Sequence[str]) -> list[Run]:
    """Clauses only, then each of the forms. Nothing if the problem is satisfiable."""
    with tempfile.TemporaryDirectory() as folder:
        cnf, opb = Path(folder, "logistics.cnf"), Path(folder, "logistics.opb")
        for path in (cnf, opb):
            run_prs(["generate", "logistics", *size.split("."), "--seed", str(seed), "-o", str(path)])
        runs: list[Run] = []
        for path, run_flags in ((opb, flags), (cnf, flags), (cnf, CLAUSES_ONLY)):
            run = solve(path, time_limit, run_flags)
            if run.status == "SATISFIABLE":
                if any(earlier.is_finished for earlier in runs):
                    raise SystemExit(f"the runs disagree on {size} with seed {seed}")
                return []
            runs.append(run)
    return [runs[-1], *runs[:-1]]


def gain(clauses: Run, counting: Run) -> float:
    """At most the true gain: a time-out of the clauses counts as the limit, and one of counting gains nothing."""
    return clauses.seconds / counting.seconds if counting.is_finished else 0.0


def reason_to_drop(runs: list[Run]) -> str:
    if not runs:
        return "satisfiable"
    if not any(run.is_finished for run in runs):
        return "undecided by every run"
    return "trivial" if all(run.seconds < TRIVIAL_SECONDS for run in runs) else ""


def summary(kept: list[list[Run]], dropped: list[str]) -> list[str]:
    lines = [f"Dropped as {reason}: {dropped.count(reason)}." for reason in sorted(set(dropped))]
    for place, form in enumerate(FORMS if kept else (), 1):
        at_least = "" if all(runs[0].is_finished and runs[place].is_finished for runs in kept) else "at least "
        middle = median(gain(runs[0], runs[place]) for runs in kept)
        lines.append(f"Median gain of {form} on {len(kept)} unsatisfiable problems: {at_least}{middle:.1f} times.")
    return lines


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.logistics", description=__doc__, allow_abbrev=False)
    parser.add_argument("--sizes", type=sizes, nargs="+", default=SIZES, metavar="PLANES.PACKAGES.PLACES.STEPS")
    parser.add_argument("--seeds", type=count, default=3, metavar="N", help="problems of each size (default: 3)")
    parser.add_argument("--time-limit", type=seconds, default=20.0, metavar="S", help="seconds a run (default: 20)")
    arguments, flags = parser.parse_known_args(words)
    compile_kernels()
    print(table_head("problem and seed", *(f"{form}: time, conflicts" for form in ("clauses only", *FORMS))))
    kept, dropped = [], []
    for size in arguments.sizes:
        for seed in range(arguments.seeds):
            runs = measure(size, seed, arguments.time_limit, flags)
            if reason := reason_to_drop(runs):
                dropped.append(reason)
            else:
                kept.append(runs)
                print(table_row(f"{size}.{seed}", *runs), flush=True)
    print("", *summary(kept, dropped), sep="\n")


if __name__ == "__main__":
    main()
