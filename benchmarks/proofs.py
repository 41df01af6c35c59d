"""Solve each file of a list with and without a proof, and have `prs check` judge the proof.

Every time is that of a whole process. The exit code is 1 unless every proof is accepted and shows the solver's answer.
"""

import argparse
import json
import re
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.instances import Instance, add_list_arguments, count, read_instances
from benchmarks.markdown import table_head, table_row
from benchmarks.processes import GRACE_SECONDS, Finished, compile_kernels, prs_command, run_process

# A check is killed after this many times as long as a solver may take.
CHECK_PATIENCE = 20
# The times of shorter runs are mostly those of starting Python.
LONG_SECONDS = 1.0


class Trial(NamedTuple):
    status: str  # of the run with a proof
    finished: bool  # whether that run settled the problem
    fault: str
    plain_seconds: float | None  # None unless the run without a proof finished
    logged_seconds: float
    check_seconds: float = 0.0
    megabytes: float = 0.0

    def cells(self) -> list[str]:
        figures = self.plain_seconds, self.logged_seconds, self.check_seconds, self.megabytes
        return [self.status, *("" if it is None else f"{it:.2f}" for it in figures), self.fault or "accepted"]


def is_final(report: dict[str, Any]) -> bool:
    if report["status"] == "SATISFIABLE":
        return report.get("objective") is None
    return report["status"] in ("UNSATISFIABLE", "OPTIMAL")


def fault_of_check(check: Finished, report: dict[str, Any], converted: bool) -> str:
    """A valid proof of less than the solver claims is a fault too. A converted file has its own scale of costs."""
    if check.code != 0:
        return check.failure or f"exit {check.code}"
    if not is_final(report):
        return ""
    if report["status"] == "OPTIMAL":
        claim = "the optimum is " + (r"-?\d+" if converted else re.escape(str(report["objective"])))
    else:
        claim = f"the problem is {report['status'].lower()}"
    return "" if re.search(f"^c {claim}$", check.output, re.MULTILINE) else "the proof does not show the answer"


def check_proof(instance: Instance, proof: Path, report: dict[str, Any], time_limit: float) -> tuple[str, Finished]:
    """What is wrong with it, and the run of this checkout's checker."""
    converted = Path(f"{proof}.opb")
    problem = converted if converted.exists() else instance.path
    command = [sys.executable, "-m", "prs", "check", str(problem), str(proof)]
    check = run_process(command, CHECK_PATIENCE * (time_limit + GRACE_SECONDS))
    return fault_of_check(check, report, problem == converted), check


def run_trial(instance: Instance, time_limit: float) -> Trial:
    def solve(*flags: str) -> Finished:
        return run_process(prs_command(instance.path, time_limit, "--json", *flags), time_limit + GRACE_SECONDS)

    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof")
        plain, logged = solve(), solve("--proof", str(proof))
        if failure := plain.failure or logged.failure:
            return Trial("", False, f"prs solve: {failure}", None, logged.seconds)
        report = json.loads(logged.output)
        fault, check = check_proof(instance, proof, report, time_limit)
        megabytes = proof.stat().st_size / 1e6 if proof.exists() else 0.0
    plain_seconds = plain.seconds if is_final(json.loads(plain.output)) else None
    return Trial(report["status"], is_final(report), fault, plain_seconds, logged.seconds, check.seconds, megabytes)


def summary(trials: list[Trial]) -> str:
    lines = []
    for title, finished in [("finished runs", True), ("other runs", False)]:
        faults = [trial.fault for trial in trials if trial.finished == finished]
        lines.append(f"Proofs accepted, of {title}: {faults.count('')} of {len(faults)}.")
    for title, shortest in [("finished both ways", 0.0), (f"of those that take {LONG_SECONDS:g} s", LONG_SECONDS)]:
        ratios = [
            (trial.logged_seconds / trial.plain_seconds, trial.check_seconds / trial.logged_seconds)
            for trial in trials
            if trial.finished and not trial.fault and trial.plain_seconds and trial.plain_seconds >= shortest
        ]
        if ratios:
            logging, checking = map(median, zip(*ratios, strict=True))
            medians = f"logging {logging - 1:+.1%}, checking {checking:.2f} times solving"
            lines.append(f"Medians over {len(ratios)} {title}: {medians}.")
    return "\n".join(lines)


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.proofs", description=__doc__)
    add_list_arguments(parser)
    parser.add_argument("--jobs", type=count, default=1, metavar="N", help="files at a time (default: 1)")
    arguments = parser.parse_args(words)
    instances = read_instances(arguments.list, arguments.only)
    compile_kernels()
    print(table_head("file", "answer", "s without proof", "s with proof", "s to check", "proof MB", "verdict"))
    trials = []
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        outcomes = pool.map(partial(run_trial, time_limit=arguments.time_limit), instances)
        for instance, trial in zip(instances, outcomes, strict=True):
            trials.append(trial)
            print(table_row(instance.name, *trial.cells()), flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
        print("\n" + summary(trials))
    return int(any(trial.fault for trial in trials))


if __name__ == "__main__":
    sys.exit(main())
