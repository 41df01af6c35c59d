"""Models as people write them, in PRS and in one-worker CP-SAT, each with its own global constraints.

A time is the CPU seconds to build a model and prove its optimum, after imports. Instances are random, from their seeds.
"""

import argparse
import math
import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise, permutations, product
from typing import Any

from ortools.sat.python import cp_model

import prs
from benchmarks.instances import count
from benchmarks.markdown import table_head, table_row


class Prs:
    """What the models need, beside the operators that both libraries have."""

    def __init__(self) -> None:
        self.model = prs.Model()
        self.bool, self.int, self.dot = self.model.bool, self.model.int, prs.dot
        self.add, self.minimize = self.model.add, self.model.minimize

    def add_if(self, literal: Any, constraint: Any) -> None:
        self.add(prs.implies(literal, constraint))

    def equals(self, integer: Any, value: Any) -> Any:
        return self.model.reify(integer == value)

    def table(self, items: Any, tuples: Any) -> None:
        self.add(prs.table(items, tuples))

    def no_overlap(self, starts: Any, durations: Any) -> None:
        self.add(prs.no_overlap(starts, durations))

    def cumulative(self, starts: Any, durations: Any, demands: Any, capacity: Any) -> None:
        self.add(prs.cumulative(starts, durations, demands, capacity))

    def circuit(self, arcs: Any) -> None:
        self.add(prs.circuit(arcs))

    def max(self, items: Any, upper: Any) -> Any:
        return prs.max(items)

    def optimum(self, seconds: float) -> Any:
        result = self.model.solve(time_limit=seconds)
        return result.objective if result.status is prs.Status.OPTIMAL else None


class CpSat:
    def __init__(self) -> None:
        self.model = model = cp_model.CpModel()
        self.bool, self.int = partial(model.new_bool_var, ""), partial(model.new_int_var, name="")
        self.add, self.minimize = model.add, model.minimize
        self.table, self.circuit = model.add_allowed_assignments, model.add_circuit

    def dot(self, weights: Any, items: Any) -> Any:
        return cp_model.LinearExpr.weighted_sum(items, weights)

    def add_if(self, literal: Any, constraint: Any) -> None:
        self.add(constraint).only_enforce_if(literal)

    def equals(self, integer: Any, value: Any) -> Any:
        literal = self.bool()
        self.add_if(literal, integer == value)
        self.add_if(~literal, integer != value)
        return literal

    def intervals(self, starts: Any, durations: Any) -> Any:
        return [self.model.new_fixed_size_interval_var(*task, "") for task in zip(starts, durations, strict=True)]

    def no_overlap(self, starts: Any, durations: Any) -> None:
        self.model.add_no_overlap(self.intervals(starts, durations))

    def cumulative(self, starts: Any, durations: Any, demands: Any, capacity: Any) -> None:
        self.model.add_cumulative(self.intervals(starts, durations), demands, capacity)

    def max(self, items: Any, upper: Any) -> Any:
        most = self.int(0, upper)
        self.model.add_max_equality(most, items)
        return most

    def optimum(self, seconds: float) -> Any:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
        return round(solver.objective_value) if solver.solve(self.model) == cp_model.OPTIMAL else None


def rostering(model: Any, rng: random.Random, nurses: int = 12, days: int = 28) -> None:
    """Shift 0 is a day off. Shifts only move later from day to day, and at most five days in a row are worked."""
    shifts = [[model.int(0, 3) for _ in range(days)] for _ in range(nurses)]
    has = [[[model.equals(shift, kind) for kind in range(4)] for shift in row] for row in shifts]
    for day, kind in product(range(days), (1, 2, 3)):
        model.add(sum(row[day][kind] for row in has) >= round(nurses * rng.uniform(0.17, 0.28)))
    successions = [(today, then) for today, then in product(range(4), repeat=2) if then == 0 or then >= today]
    for row, flags in zip(shifts, has, strict=True):
        for pair in pairwise(row):
            model.table(pair, successions)
        for first in range(days - 5):
            model.add(sum(day[0] for day in flags[first : first + 6]) >= 1)
        model.add(sum(day[0] for day in flags) >= days // 4)
        model.add(sum(day[3] for day in flags) <= days // 4)
    disliked = [flag for row in has for day in row for flag in day if rng.random() < 0.3]
    model.minimize(model.dot([rng.randint(1, 5) for _ in disliked], disliked))


def job_shop(model: Any, rng: random.Random, jobs: int = 10, machines: int = 5) -> None:
    routes = [[(machine, rng.randint(1, 99)) for machine in rng.sample(range(machines), machines)] for _ in range(jobs)]
    horizon = sum(duration for route in routes for _, duration in route)
    tasks: list[list[tuple[Any, int]]] = [[] for _ in range(machines)]
    ends = []
    for route in routes:
        end = 0
        for machine, duration in route:
            start = model.int(0, horizon)
            model.add(start >= end)
            tasks[machine].append((start, duration))
            end = start + duration
        ends.append(end)
    for shared in tasks:
        model.no_overlap(*zip(*shared, strict=True))
    model.minimize(model.max(ends, horizon))


def project(model: Any, rng: random.Random, tasks: int = 30, resources: int = 4) -> None:
    """With about the durations, demands and density of PSPLIB's j30."""
    durations = [rng.randint(1, 10) for _ in range(tasks)]
    starts = [model.int(0, sum(durations)) for _ in range(tasks)]
    for task in range(3, tasks):
        for earlier in rng.sample(range(task), rng.randint(1, 2)):
            model.add(starts[task] >= starts[earlier] + durations[earlier])
    for _ in range(resources):
        demands = [rng.randint(1, 10) * (rng.random() < 0.6) for _ in range(tasks)]
        model.cumulative(starts, durations, demands, rng.randint(15, 25))
    model.minimize(
        model.max([start + duration for start, duration in zip(starts, durations, strict=True)], sum(durations))
    )


def bin_packing(model: Any, rng: random.Random, items: int = 40) -> None:
    """Falkenauer's uniform sizes, with a quarter more bins than their sum needs."""
    sizes = [rng.randint(20, 100) for _ in range(items)]
    used = [model.bool() for _ in range(math.ceil(1.25 * sum(sizes) / 150))]
    holds = [[model.bool() for _ in sizes] for _ in used]
    for places in zip(*holds, strict=True):
        model.add(sum(places) == 1)
    for is_used, contents in zip(used, holds, strict=True):
        model.add(model.dot(sizes, contents) <= 150 * is_used)
    model.minimize(sum(used))


def tour(model: Any, rng: random.Random, towns: int = 25, has_order_variables: bool = False) -> None:
    places = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(towns)]
    arcs = {pair: model.bool() for pair in permutations(range(towns), 2)}
    if has_order_variables:
        order = [model.int(0, towns - 1) for _ in places]
        for town, end in product(range(towns), (0, 1)):
            model.add(sum(arc for pair, arc in arcs.items() if pair[end] == town) == 1)
        for (tail, head), arc in arcs.items():
            if head != 0:
                model.add_if(arc, order[head] >= order[tail] + 1)
    else:
        model.circuit([(tail, head, arc) for (tail, head), arc in arcs.items()])
    model.minimize(model.dot([round(math.dist(places[a], places[b])) for a, b in arcs], list(arcs.values())))


def dependencies(model: Any, rng: random.Random, packages: int = 300) -> None:
    """Version 0 is not installed. A version needs ranges of later packages. Few and fresh packages are best."""
    latest = [rng.randint(2, 12) for _ in range(packages)]
    versions = [model.int(0, newest) for newest in latest]
    costs, chosen = [], []
    for package, newest in enumerate(latest):
        needs = rng.sample(range(package + 1, packages), min(packages - package - 1, rng.randint(0, 4)))
        for version in range(1, newest + 1):
            chosen.append(model.equals(versions[package], version))
            costs.append(1 + newest - version)
            for other in [other for other in needs if rng.random() < 0.8]:
                middle = 1 + (latest[other] - 1) * version // newest
                model.add_if(chosen[-1], versions[other] >= max(1, middle - rng.randint(0, 4)))
                model.add_if(chosen[-1], versions[other] <= middle + rng.randint(0, 4) - (rng.random() < 0.3))
    for wanted in versions[: packages // 10]:
        model.add(wanted >= 1)
    model.minimize(model.dot(costs, chosen))


MODELS: dict[str, Callable[[Any, random.Random], None]] = {
    "rostering, 12 nurses by 28 days": rostering,
    "job shop, 10 by 5": job_shop,
    "job shop, 10 by 10": partial(job_shop, machines=10),
    "project, 30 tasks on 4 resources": project,
    "bin packing, 40 items": bin_packing,
    "tour, 25 towns": tour,
    "tour by order variables, 25 towns": partial(tour, has_order_variables=True),
    "dependencies, 300 packages": dependencies,
}


def timed(library: Any, build: Callable[[Any, random.Random], None], seed: int, limit: float) -> tuple[float, Any]:
    """The seconds, and the optimum or None."""
    start, model = time.process_time(), library()
    build(model, random.Random(seed))
    optimum = model.optimum(limit)
    return time.process_time() - start, optimum


def compared(name: str, seeds: range, limit: float) -> list[str]:
    """The ratio is the geometric mean over the seeds. A run that met the limit counts with the time that it had."""
    runs = [[timed(library, MODELS[name], seed, limit) for seed in seeds] for library in (Prs, CpSat)]
    for (_, ours), (_, theirs) in zip(*runs, strict=True):
        if None not in (ours, theirs) and ours != theirs:
            raise SystemExit(f"{name}: PRS says {ours}, and CP-SAT {theirs}")
    ratio = math.prod(ours / theirs for (ours, _), (theirs, _) in zip(*runs, strict=True)) ** (1 / len(seeds))
    times = [", ".join(f"{'>' * (optimum is None)}{seconds:.2f}" for seconds, optimum in each) for each in runs]
    return [name, *times, f"{ratio:.1f}"]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the models whose names have one of these")
    parser.add_argument("--seeds", type=count, default=5)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=20, help="wall seconds for one run")
    chosen = parser.parse_args(arguments)
    for library in (Prs, CpSat):  # both import much on first use
        timed(library, partial(tour, towns=12), 0, chosen.time_limit)
    print(table_head("Model", "PRS", "CP-SAT", "Ratio"))
    for name in MODELS:
        if not chosen.words or any(word in name for word in chosen.words):
            seeds = range(chosen.first_seed, chosen.first_seed + chosen.seeds)
            print(table_row(*compared(name, seeds, chosen.time_limit)), flush=True)


if __name__ == "__main__":
    main()
