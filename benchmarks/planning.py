"""A race on PDDL tasks between `prs plan` and Fast Downward's LAMA.

The limit is on the CPU time of a planner and its children. Where a task has a metric, both improve their plan until
the limit; elsewhere both stop at their first. A plan counts if an independent judge accepts it and its cost.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib.metadata import distribution
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.instances import count, regex
from benchmarks.markdown import table, table_head, table_row
from benchmarks.processes import ROOT, compile_kernels
from benchmarks.validation import judge

DOMAIN = "domain.pddl"
PLANNERS = ("prs", "lama")
PATIENCE = 20  # seconds on the clock for each one of CPU time, before a planner is taken to hang
# With or without a plan, but in good order. LAMA's mean that time or memory ran out, or that there is no plan.
GOOD_CODES = {"prs": {0, 3, 20}, "lama": {0, 1, 2, 3, 10, 11, 12, 20, 21, 22, 23, 24}}


class Result(NamedTuple):
    seconds: float
    plan: str | None = None
    fault: str = ""
    cost: int | None = None  # of a plan that has been accepted

    def __str__(self) -> str:
        return self.fault or ("no plan" if self.cost is None else f"{self.seconds:.1f} s, cost {self.cost}")


def find_tasks(folder: Path, only: re.Pattern[str]) -> dict[str, Path]:
    problems = sorted(
        path for path in folder.rglob("*.pddl") if path.name != DOMAIN and path.with_name(DOMAIN).exists()
    )
    named = {path.relative_to(folder).as_posix(): path.absolute() for path in problems}
    if not (tasks := {name: path for name, path in named.items() if only.search(name)}):
        sys.exit(f"{folder}: no problem beside a {DOMAIN} matches '{only.pattern}'")
    return tasks


def command(planner: str, problem: Path, plan: Path, limit: int) -> list[str]:
    task = [problem.with_name(DOMAIN), problem]
    words: list[object] = ["-m", "prs", "plan", *task, "-o", plan, "--time-limit", PATIENCE * limit]
    if planner == "lama":
        driver = distribution("up-fast-downward").locate_file("up_fast_downward/downward/fast-downward.py")
        alias = "lama" if re.search(r"(?im)^[^;\n]*:metric", problem.read_text(errors="replace")) else "lama-first"
        files = ["--plan-file", plan, "--sas-file", plan.with_name("task.sas")]
        words = [driver, "--alias", alias, "--overall-time-limit", limit, *files, *task]
    return [sys.executable, *map(str, words)]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_planner(planner: str, problem: Path, limit: int) -> Result:
    """At the limit the system sends SIGXCPU, on which PRS writes its best plan. LAMA shares it among its children."""
    with tempfile.TemporaryDirectory() as folder:
        start = children_seconds()
        process = subprocess.run(
            command(planner, problem, Path(folder, "plan"), limit),
            cwd=ROOT,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 2)),
        )
        seconds = children_seconds() - start
        # LAMA numbers its plans, and ends each whole one with its cost.
        plans = [path.read_text() for path in sorted(Path(folder).glob("plan*"), key=lambda p: (len(p.name), p))]
    plans = [plan for plan in plans if planner == "prs" or "; cost" in plan]
    if process.returncode not in GOOD_CODES[planner]:
        return Result(seconds, fault=": ".join([f"exit {process.returncode}", *process.stderr.splitlines()[-1:]]))
    return Result(seconds, plans[-1] if plans else None)


def stored_result(planner: str, name: str, problem: Path, limit: int, store: Path) -> Result:
    """The planner runs only if the store lacks its result."""
    path = store / f"{planner}-{limit}s" / f"{name}.json"
    if not path.exists():
        result = run_planner(planner, problem, limit)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(result._asdict()))
    return Result(**json.loads(path.read_text()))


def judged(result: Result, problem: Path) -> Result:
    if result.plan is None:
        return result
    fault, cost = judge(problem.with_name(DOMAIN), problem, result.plan)
    if not fault and any(int(stated) != cost for stated in re.findall(r"; cost = (\d+)", result.plan)):
        fault = f"it costs {cost}, which is not what it says"
    return result._replace(fault=f"INVALID: {fault}") if fault else result._replace(cost=cost)


def summary_row(title: str, races: list[list[Result]]) -> list[object]:
    """Costs are compared on the tasks that both solve."""
    solved = [sum(result.cost is not None for result in results) for results in zip(*races, strict=True)]
    pairs = [(ours.cost, theirs.cost) for ours, theirs in races if ours.cost is not None and theirs.cost is not None]
    if not pairs:
        return [title, len(races), *solved, "", "", ""]
    medians = ", ".join(f"{median(costs):g}" for costs in zip(*pairs, strict=True))
    ratio = median(ours / theirs if theirs else 1 + ours for ours, theirs in pairs)
    signs = [(ours > theirs) - (ours < theirs) for ours, theirs in pairs]
    return [title, len(races), *solved, medians, f"{ratio:.2f}", ", ".join(str(signs.count(s)) for s in (-1, 0, 1))]


def race(tasks: dict[str, Path], limit: int, store: Path) -> None:
    print(table_head("task", *PLANNERS))
    by_domain: dict[str, list[list[Result]]] = {}
    for name, problem in tasks.items():
        results = [judged(stored_result(planner, name, problem, limit, store), problem) for planner in PLANNERS]
        print(table_row(name, *results), flush=True)
        by_domain.setdefault(problem.parent.name, []).append(results)
    races = [results for group in by_domain.values() for results in group]
    rows = [*(summary_row(*group) for group in by_domain.items()), summary_row("all", races)]
    print("\n" + table(["domain", "tasks", *PLANNERS, "median costs", "median ratio", "cheaper, equal, dearer"], rows))
    if any(result.fault for results in races for result in results):
        sys.exit("a planner failed or gave an invalid plan")


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.planning", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=f"searched for problems beside a {DOMAIN}")
    parser.add_argument("--only", type=regex, default="", metavar="REGEX", help="take only the paths that match")
    parser.add_argument("--time-limit", type=count, default=30, metavar="S", help="CPU seconds a run (default: 30)")
    parser.add_argument("--store", type=Path, metavar="DIR", help="keep each run's result here, and reuse those it has")
    arguments = parser.parse_args(words)
    tasks = find_tasks(arguments.folder, arguments.only)
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        race(tasks, arguments.time_limit, arguments.store or Path(folder))


if __name__ == "__main__":
    main()
