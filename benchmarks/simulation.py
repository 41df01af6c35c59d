"""Simulated speed-ups on a large cluster: recorded trees, replayed through the real board of cubes and job lengths.

The tree is taken to stay as it is, though real workers learn less the more there are. Networks take no time.
"""

import argparse
import heapq
import sys
import tempfile
import time
from collections.abc import Sequence
from math import inf
from pathlib import Path
from typing import NamedTuple

from benchmarks.instances import count
from benchmarks.instances import seconds as duration
from benchmarks.markdown import table_head, table_row
from benchmarks.memory import write_random_cnf
from benchmarks.recording import Node, record
from prs.formats.reading import read_source
from prs.options import Options
from prs.parallel.cluster.dispatcher import job_turns
from prs.parallel.cluster.solver import ClusterSolver
from prs.parallel.open_cubes import OpenCubes
from prs.problem.errors import InputError
from prs.problem.problem import Problem
from prs.strategies.cubes import Cube, Holding, spare_count

WORK_PER_SECOND = 70e6
TURN_SECONDS = Options().first_turn / WORK_PER_SECOND
CLAUSES_PER_VARIABLE = 4.5
MEASURED_TRADES = 300
MOST_GRAFTS = 6


class Subtree(NamedTuple):
    seconds: float  # of its top node
    total: float
    children: list["Subtree"]


class Outcome(NamedTuple):
    speed_up: float
    scheduler_load: float  # the share of the time in which it handles a trade


def grafted(stock: Node, scion: Subtree | None, scale: float = 1.0) -> Subtree:
    """A model of a harder problem: each cube that was closed is now as hard as the whole of the other."""
    if scion is not None and not stock.children:
        return scion
    seconds, children = scale * stock.work / WORK_PER_SECOND, [grafted(child, scion, scale) for child in stock.children]
    return Subtree(seconds, seconds + sum(child.total for child in children), children)


def grown(node: Node, seconds: float) -> Subtree:
    """Grafted on itself until one core needs that long, and then quickened to take no longer."""

    def repeated(times: int, scale: float) -> Subtree:
        return grafted(node, repeated(times - 1, scale) if times else None, scale)

    times = next((times for times in range(MOST_GRAFTS) if repeated(times, 1.0).total >= seconds), MOST_GRAFTS)
    return repeated(times, seconds / repeated(times, 1.0).total)


def search(stack: list[tuple[int, Subtree]], budget: float) -> float:
    """Depth first, until the budget is spent or no cube is left. Returns the seconds taken."""
    spent = 0.0
    while stack and spent < budget:
        depth, tree = stack.pop()
        if spent + tree.total <= budget:
            spent += tree.total
        else:
            spent += tree.seconds
            stack += [(depth + 1, child) for child in reversed(tree.children)]
    return spent


class Simulation:
    def __init__(self, root: Subtree, workers: int, trade_seconds: float) -> None:
        self.root, self.trade_seconds = root, trade_seconds
        self.cubes, self.lent = OpenCubes(), [root]  # a cube's one literal is its place in that list
        self.stacks: list[list[tuple[int, Subtree]]] = [[] for _ in range(workers)]
        self.wanted = [0] * workers
        self.idle = list(range(workers))
        self.jobs: list[tuple[float, int]] = []  # when each ends, and whose it is
        self.now = 0.0

    def trade(self, place: int) -> None:
        stack, lent = self.stacks[place], list[Cube]()
        for _ in range(spare_count(self.wanted[place], len(stack))):
            depth, tree = stack.pop(0)
            lent.append(Cube(depth, (len(self.lent),)))
            self.lent.append(tree)
        grant = self.cubes.trade(place, Holding(lent, 0, -inf) if stack else Holding(lent, None, inf))
        self.wanted[place] = grant.wanted
        if grant.cube is not None:
            stack.append((int(grant.cube.rank), self.lent[sum(grant.cube.literals)]))
        if stack:
            seconds = search(stack, TURN_SECONDS * job_turns(len(self.jobs) + 1))
            heapq.heappush(self.jobs, (self.now + seconds, place))
        else:
            self.idle.append(place)

    def run(self) -> Outcome:
        """Reports are handled one at a time, and their workers wait for that."""
        trades = 0
        for place in range(len(self.stacks)):
            self.trade(self.idle.pop(self.idle.index(place)))
        while self.jobs:
            end, place = heapq.heappop(self.jobs)
            self.now, trades = max(self.now, end) + self.trade_seconds, trades + 1
            self.trade(place)
            while self.idle and self.cubes.waiting:
                self.trade(self.idle.pop())
        return Outcome(self.root.total / self.now, trades * self.trade_seconds / self.now)


def random_3sat(variable_count: int) -> Problem:
    with tempfile.TemporaryDirectory() as folder:
        write_random_cnf(path := Path(folder, "random.cnf"), variable_count, int(CLAUSES_PER_VARIABLE * variable_count))
        return read_source(str(path)).problem


def measure_trade() -> float:
    """The processor seconds that a job costs the client and the scheduler, which share a thread in a local cluster."""
    solver, marks = ClusterSolver(random_3sat(1000), Options(first_turn=10_000), "local", 2, sys.exit), []

    def has_enough() -> bool:
        jobs = sum(lane.serial for lane in list(solver.dispatcher.lanes))
        if jobs > 10 and solver.link is not None and solver.link.thread.ident is not None:
            marks.append((jobs, time.clock_gettime(time.pthread_getcpuclockid(solver.link.thread.ident))))
        return jobs > 10 + MEASURED_TRADES and marks[0][0] < jobs

    solver.solve(has_enough)
    return (marks[-1][1] - marks[0][1]) / (marks[-1][0] - marks[0][0])


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.simulation", description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help="unsatisfiable, or with an objective")
    parser.add_argument("--random", type=count, nargs="*", default=[300], metavar="N", help="3-SAT (default: 300)")
    parser.add_argument("--workers", type=count, nargs="+", default=[16, 128, 1024], help="default: 16 128 1024")
    parser.add_argument("--seconds", type=duration, nargs="+", default=[60, 300], help="a worker (default: 60 300)")
    arguments = parser.parse_args(words)
    trade_seconds = measure_trade()
    print(table_head("problem", "seconds for each worker", *(f"{workers} workers" for workers in arguments.workers)))
    for source in [*arguments.random, *arguments.files]:
        name = f"random 3-SAT, {source}" if isinstance(source, int) else source.name
        try:
            node = record(random_3sat(source) if isinstance(source, int) else read_source(str(source)).problem)
        except (InputError, OSError, ValueError) as error:
            sys.exit(f"{name}: {error}")
        for length in arguments.seconds:
            outcomes = [Simulation(grown(node, size * length), size, trade_seconds).run() for size in arguments.workers]
            cells = [f"{speed_up:.0f} ({load:.0%})" for speed_up, load in outcomes]
            print(table_row(name, f"{length:g}", *cells), flush=True)
    print(f"\nSimulated speed-ups, with the scheduler's load. A trade takes it {1000 * trade_seconds:.1f} ms.")


if __name__ == "__main__":
    main()
