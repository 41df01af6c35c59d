"""Race PRS against other solvers over a list of problems, and check every answer.

PRS and CaDiCaL are timed as whole processes; for the others, the time to load the file is left out.
The exit code is 1 if a run of PRS failed or gave a wrong answer.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path

from benchmarks.instances import Instance, add_list_arguments, count, read_instances
from benchmarks.judge import judge
from benchmarks.processes import compile_kernels
from benchmarks.report import draw_cactus, markdown_report
from benchmarks.results import RECORDED, Heat, Result, read_recorded, write_results
from benchmarks.solvers import SOLVERS, run_solver, split_solvers, why_unavailable
from prs.cli.main import INTERRUPTED
from prs.formats.reading import read_source
from prs.problem.errors import InputError


def parse_arguments(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.race", description=__doc__)
    add_list_arguments(parser)
    parser.add_argument(
        "--solvers",
        nargs="*",
        metavar="SOLVER",
        help=f"of {', '.join(SOLVERS)} (default: all that are installed); "
        "prs:--flag=value,--flag passes flags to PRS, and cpsat:N gives CP-SAT N workers",
    )
    parser.add_argument("--jobs", type=count, default=1, metavar="N", help="runs at a time (default: 1)")
    parser.add_argument("--recorded", type=Path, metavar="TSV", help="earlier results, for the solvers not run")
    parser.add_argument(
        "--out",
        type=Path,
        default="race-results",
        metavar="FOLDER",
        help="for results.tsv, table.md and cactus.png (default: race-results)",
    )
    arguments = parser.parse_args(words)
    if arguments.solvers is None:
        arguments.solvers = [solver for solver in SOLVERS if not why_unavailable(solver)]
    arguments.solvers = split_solvers(arguments.solvers)
    for reason in filter(None, map(why_unavailable, arguments.solvers)):
        parser.error(reason)
    return arguments


def run_heat(instance: Instance, solvers: list[str], recorded: list[Result], time_limit: float) -> Heat:
    source = read_source(str(instance.path))
    entrants = [solver for solver in solvers if solver != "cadical" or instance.is_cnf]
    results = [run_solver(solver, instance, source, time_limit) for solver in entrants]
    results += [result for result in recorded if result.path == instance.name]
    sense = 0 if source.problem.objective is None else -1 if source.maximises else 1
    return judge(Heat(instance, sense, results))


def run_heats(instances: list[Instance], recorded: list[Result], arguments: argparse.Namespace) -> Iterator[Heat]:
    """In the order in which they end."""
    pool = ThreadPoolExecutor(arguments.jobs)
    heat_on = partial(run_heat, solvers=arguments.solvers, recorded=recorded, time_limit=arguments.time_limit)
    try:
        futures = [pool.submit(heat_on, instance) for instance in instances]
        yield from (future.result() for future in as_completed(futures))
    finally:
        pool.shutdown(cancel_futures=True)


def describe(result: Result) -> str:
    fault = result.fault and f"[{'WRONG: ' * result.is_wrong}{result.fault}]"
    return " ".join(filter(None, [result.solver, result.status, result.value, f"{result.seconds:.2f}s", fault]))


def write_reports(folder: Path, heats: list[Heat], time_limit: float) -> None:
    write_results(folder / "results.tsv", (result for heat in heats for result in heat.results))
    report = markdown_report(heats, time_limit)
    (folder / "table.md").write_text(report, encoding="utf-8")
    print("\n" + report, flush=True)
    draw_cactus(folder / "cactus.png", heats, time_limit)


def main(words: Sequence[str] | None = None) -> int:
    arguments = parse_arguments(words)
    instances = read_instances(arguments.list, arguments.only)
    recorded = read_recorded(arguments.recorded) if arguments.recorded else []
    recorded = [result for result in recorded if result.solver.removesuffix(RECORDED) not in arguments.solvers]
    arguments.out.mkdir(parents=True, exist_ok=True)
    compile_kernels()
    heats: list[Heat] = []
    try:
        for heat in run_heats(instances, recorded, arguments):
            heats.append(heat)
            outcomes = " | ".join(map(describe, heat.results))
            print(f"[{len(heats)}/{len(instances)}] {heat.instance.name}: {outcomes}", flush=True)
    finally:
        # A race that is cut short still reports the files that it finished.
        if heats:
            heats.sort(key=lambda heat: instances.index(heat.instance))
            write_reports(arguments.out, heats, arguments.time_limit)
    ours = [solver for solver in arguments.solvers if solver.startswith("prs")]
    return int(any(result.fault for heat in heats for result in heat.results if result.solver in ours))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (InputError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
