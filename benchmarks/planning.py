"""A race on PDDL tasks between `prs plan` and pyperplan's greedy search with the FF heuristic.

Times are those of whole processes. A plan counts if it comes in time and an independent validator accepts it.
"""

import argparse
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.instances import count, regex, seconds
from benchmarks.markdown import table, table_head, table_row
from benchmarks.processes import compile_kernels, run_process
from benchmarks.validation import plan_actions, plan_fault

DOMAIN = "domain.pddl"
# The words after `python -m`. Each planner writes its plan beside the problem, under pyperplan's name for it.
PLANNERS = {
    "prs": "prs plan {domain} {problem} -o {plan}",
    "pyperplan": "pyperplan --search gbf --heuristic hff --loglevel error {domain} {problem}",
}


class Result(NamedTuple):
    seconds: float
    actions: int | None = None  # of an accepted plan
    fault: str = ""

    def __str__(self) -> str:
        return self.fault or ("no plan" if self.actions is None else f"{self.seconds:.2f} s, {self.actions} actions")


def find_tasks(folder: Path, only: re.Pattern[str]) -> dict[str, Path]:
    problems = sorted(
        path for path in folder.rglob("*.pddl") if path.name != DOMAIN and path.with_name(DOMAIN).exists()
    )
    named = {path.relative_to(folder).as_posix(): path.absolute() for path in problems}
    if not (tasks := {name: path for name, path in named.items() if only.search(name)}):
        sys.exit(f"{folder}: no problem beside a {DOMAIN} matches '{only.pattern}'")
    return tasks


def run_planner(planner: str, problem: Path, time_limit: float) -> Result:
    domain = problem.with_name(DOMAIN)
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copyfile(problem, Path(folder, "problem.pddl"))
        plan = Path(f"{copy}.soln")
        words = [word.format(domain=domain, problem=copy, plan=plan) for word in PLANNERS[planner].split()]
        finished = run_process([sys.executable, "-m", *words], time_limit)
        if finished.code is None:
            return Result(time_limit)
        if finished.failure or not plan.exists():
            return Result(finished.seconds, fault=finished.failure)
        text = plan.read_text()
    if fault := plan_fault(domain, problem, text):
        return Result(finished.seconds, fault=f"INVALID: {fault}")
    return Result(finished.seconds, len(plan_actions(text)))


def summary_row(title: str, races: list[list[Result]]) -> list[object]:
    """The length is that of PRS's plan over pyperplan's, where both have one."""
    solved = [
        [result.seconds for result in results if result.actions is not None] for results in zip(*races, strict=True)
    ]
    cells = [f"{len(times)}, slowest {max(times):.1f} s" if times else "0" for times in solved]
    ratios = [ours.actions / theirs.actions for ours, theirs in races if ours.actions and theirs.actions]
    return [title, len(races), *cells, f"{median(ratios):.2f}" if ratios else ""]


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.planning", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=f"searched for problems beside a {DOMAIN}")
    parser.add_argument("--only", type=regex, default="", metavar="REGEX", help="take only the paths that match")
    parser.add_argument("--time-limit", type=seconds, default=30.0, metavar="S", help="seconds a run (default: 30)")
    parser.add_argument("--jobs", type=count, default=1, metavar="N", help="runs at a time (default: 1)")
    arguments = parser.parse_args(words)
    tasks = find_tasks(arguments.folder, arguments.only)
    compile_kernels()

    def race(problem: Path) -> list[Result]:
        return [run_planner(planner, problem, arguments.time_limit) for planner in PLANNERS]

    print(table_head("task", *PLANNERS))
    by_domain: dict[str, list[list[Result]]] = {}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for (name, problem), results in zip(tasks.items(), pool.map(race, tasks.values()), strict=True):
            print(table_row(name, *results), flush=True)
            by_domain.setdefault(problem.parent.name, []).append(results)
    races = [results for group in by_domain.values() for results in group]
    rows = [*(summary_row(*group) for group in by_domain.items()), summary_row("all", races)]
    print("\n" + table(["domain", "tasks", *(f"solved by {name}" for name in PLANNERS), "median length ratio"], rows))
    if any(result.fault for results in races for result in results):
        sys.exit("a planner failed or gave an invalid plan")


if __name__ == "__main__":
    main()
