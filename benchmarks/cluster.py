"""How much faster two Dask workers refute hard problems than one, with plain `prs solve` beside them."""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.instances import count, seconds
from benchmarks.markdown import table_head, table_row
from benchmarks.memory import write_random_cnf
from benchmarks.processes import compile_kernels, prs_report
from benchmarks.simulation import RECORDING, Recording
from prs.formats.reading import read_source
from prs.options import Options
from prs.parallel.cluster.dispatcher import Record
from prs.parallel.cluster.solver import ClusterSolver
from prs.problem.answer import Status
from prs.problem.errors import InputError
from prs.problem.problem import Problem

CLAUSES_PER_VARIABLE = 4.5
OVERHEAD_SIZE = (190, 950)  # variables and clauses


class Measurement(NamedTuple):
    seconds: float  # from when every worker is there
    start_seconds: float  # until then
    client_seconds: float  # of processor time, for the client and the scheduler together
    records: list[Record]

    @property
    def work(self) -> int:
        return sum(record.work for record in self.records)

    def idle_share(self, workers: int) -> float:
        return max(0.0, 1 - sum(record.seconds for record in self.records) / (workers * self.seconds))


def measure(problem: Problem, workers: int, time_limit: float, first_turn: int | None = None) -> Measurement | None:
    """The client does not search. None if the workers do not refute the problem in time."""
    options = Options() if first_turn is None else Options(first_turn=first_turn)
    solver = ClusterSolver(problem, options, "local", workers, sys.exit, searches_too=False)
    dispatcher = solver.dispatcher
    dispatcher.cubes.waiting.clear()  # the root is held back, so that no worker has a head start on the clock
    launch = start = end = time.perf_counter()
    first_tick = last_tick = None

    def should_stop() -> bool:
        nonlocal start, end, first_tick, last_tick
        end, last_tick = time.perf_counter(), time.process_time()
        if first_tick is None and len(dispatcher.lanes) == workers:
            start, first_tick = end, last_tick
            dispatcher.cubes.give_back(())
        return end - start > time_limit

    if solver.solve(should_stop).status is not Status.UNSATISFIABLE:
        return None
    assert first_tick is not None and last_tick is not None
    return Measurement(end - start, start - launch, last_tick - first_tick, dispatcher.records)


def task_overhead(folder: str, workers: int, time_limit: float) -> float:
    """What a cube costs the client and the scheduler, from a run in which cubes are so short that they never rest."""
    path = Path(folder, "overhead.cnf")
    write_random_cnf(path, *OVERHEAD_SIZE)
    run = measure(read_source(str(path)).problem, workers, time_limit, first_turn=1)
    if run is None:
        sys.exit("the time limit is too short to measure the cost of a task")
    return run.client_seconds / len(run.records)


def plain_seconds(path: Path, time_limit: float) -> str:
    report, _ = prs_report(path, time_limit)
    return f"over {time_limit:g}" if report["status"] == "UNKNOWN" else f"{report['seconds']:.1f}"


def random_problems(folder: str, sizes: Sequence[int]) -> Iterator[Path]:
    for size in sizes:
        path = Path(folder, f"random3-{size}.cnf")
        write_random_cnf(path, size, int(CLAUSES_PER_VARIABLE * size))
        yield path


def compare(path: Path, workers: int, time_limit: float, overhead: float) -> tuple[float, Recording] | None:
    """Print a row, and return the speed-up and the cube times."""
    name, problem = path.name.removesuffix(".xz"), read_source(str(path)).problem
    one, many = measure(problem, 1, time_limit), measure(problem, workers, time_limit)
    plain = plain_seconds(path, time_limit)
    if one is None or many is None:
        times = ["not refuted" if each is None else f"{each.seconds:.1f}" for each in (one, many)]
        print(table_row(name, plain, *times, *[""] * 5), flush=True)
        return None
    speed_up, work_ratio = one.seconds / many.seconds, many.work / one.work
    times = [plain, f"{one.seconds:.1f}", f"{many.seconds:.1f}", f"{speed_up:.2f}"]
    details = [f"{work_ratio:.2f}", f"{many.idle_share(workers):.0%}", len(many.records), f"{many.start_seconds:.1f}"]
    print(table_row(name, *times, *details), flush=True)
    jobs = [(record.cube, record.seconds) for record in many.records]
    return speed_up, Recording(name, jobs, overhead, work_ratio, workers)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cluster", description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help="further unsatisfiable problems")
    parser.add_argument("--random", type=count, nargs="*", default=[300, 310, 320], metavar="N", help="3-SAT sizes")
    parser.add_argument("--workers", type=count, default=2, metavar="N", help="to set against one (default: 2)")
    parser.add_argument("--time-limit", type=seconds, default=60.0, metavar="S", help="seconds a run (default: 60)")
    parser.add_argument("--record", type=Path, default=RECORDING, metavar="OUT", help=f"default: {RECORDING}")
    arguments = parser.parse_args(words)
    compile_kernels()
    times = ["`prs solve`", "1 worker", f"{arguments.workers} workers", "speed-up"]
    print(table_head("problem", *times, "work", "idle", "cubes", "start"), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        paths = [*random_problems(folder, arguments.random), *arguments.files]
        settings = (arguments.workers, arguments.time_limit)
        overhead = task_overhead(folder, *settings)
        try:
            results = [result for path in paths if (result := compare(path, *settings, overhead))]
        except (InputError, OSError) as error:
            sys.exit(str(error))
    if results:
        mean = geometric_mean(speed_up for speed_up, _ in results)
        print(f"\nThe geometric mean of the speed-up is {mean:.2f}, over {len(results)} of {len(paths)} problems.")
        arguments.record.parent.mkdir(parents=True, exist_ok=True)
        arguments.record.write_text(json.dumps([recording._asdict() for _, recording in results]))


if __name__ == "__main__":
    main()
