"""Race PRS against other solvers over a list of problems, and check every answer.

PRS and CaDiCaL are timed as whole processes; for the others, the time to load the file is left out.
The exit code is 1 if a run of this checkout's PRS failed, gave a wrong answer, or wrote a proof that was not accepted.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path

from benchmarks.course import read_course
from benchmarks.instances import Instance, add_list_arguments, count, read_instances
from benchmarks.judge import judge
from benchmarks.processes import ROOT, compile_kernels, warm_up
from benchmarks.report import draw_cactus, markdown_report
from benchmarks.results import ACCEPTED, RECORDED, Heat, Result, is_prs, read_recorded, write_results
from benchmarks.solvers import SOLVERS, checkout_of, run_solver, split_solvers, why_unavailable
from prs.cli.main import INTERRUPTED
from prs.problem.errors import InputError


def parse_arguments(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.race", description=__doc__)
    add_list_arguments(parser)
    parser.add_argument(
        "--solvers",
        nargs="*",
        metavar="SOLVER",
        help=f"of {', '.join(SOLVERS)} (default: all that are installed); "
        "prs:--flag=value,--flag passes flags to PRS, prs@FOLDER runs the PRS of another checkout, "
        "and cpsat:N gives CP-SAT N workers",
    )
    parser.add_argument("--jobs", type=count, default=1, metavar="N", help="runs at a time (default: 1)")
    parser.add_argument(
        "--recorded",
        type=Path,
        action="append",
        default=[],
        metavar="TSV",
        help="earlier results, for the solvers not run; can be repeated",
    )
    parser.add_argument("--proofs", action="store_true", help="PRS logs proofs, and those of finished runs are checked")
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


def run_heat(instance: Instance, recorded: list[Result], arguments: argparse.Namespace) -> Heat:
    entrants = [solver for solver in arguments.solvers if solver != "cadical" or instance.is_cnf]
    with tempfile.TemporaryDirectory() as folder:
        course = read_course(instance, Path(folder))
        results = [run_solver(solver, course, arguments.time_limit, arguments.proofs) for solver in entrants]
    if course.source or course.program:  # or there is no sense to judge them by
        results += {result.solver: result for result in recorded if result.path == instance.name}.values()
    return judge(Heat(instance, course.sense, results))


def run_heats(instances: list[Instance], recorded: list[Result], arguments: argparse.Namespace) -> Iterator[Heat]:
    """In the order in which they end."""
    pool = ThreadPoolExecutor(arguments.jobs)
    heat_on = partial(run_heat, recorded=recorded, arguments=arguments)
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
    recorded = [result for path in arguments.recorded for result in read_recorded(path)]
    recorded = [result for result in recorded if result.solver.removesuffix(RECORDED) not in arguments.solvers]
    arguments.out.mkdir(parents=True, exist_ok=True)
    compile_kernels()
    for checkout in {checkout_of(solver) for solver in arguments.solvers if is_prs(solver)}:
        warm_up(checkout)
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
    ours = [solver for solver in arguments.solvers if is_prs(solver) and checkout_of(solver) == ROOT.resolve()]
    results = [result for heat in heats for result in heat.results if result.solver in ours]
    return int(any(result.has_failed or result.proof not in ("", ACCEPTED) for result in results))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (InputError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
