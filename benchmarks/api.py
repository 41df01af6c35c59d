"""The Python API beside those of CP-SAT and Exact, in CPU seconds, and its memory over many models. Linux only."""

import argparse
import gc
import os
import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import exact
from ortools.sat.python import cp_model

import prs
from benchmarks.instances import count
from benchmarks.markdown import table
from benchmarks.memory import resident_megabytes
from benchmarks.processes import compile_kernels

Rows = list[tuple[list[int], list[int], int]]  # coefficients, variables, least sum
Questions = list[list[tuple[int, int]]]  # variables and their values
Timed = Callable[[], object]

TERMS_PER_VARIABLE = 10
ASSUMED = 5


def random_rows(variable_count: int, row_count: int, width: int, percent: int) -> Rows:
    """Each row asks for that share of its range."""
    chance, rows = random.Random(0), []
    for _ in range(row_count):
        weights = [chance.choice((-1, 1)) * chance.randint(1, 9) for _ in range(width)]
        least = sum(weight for weight in weights if weight < 0) + 1 + sum(map(abs, weights)) * percent // 100
        rows.append((weights, chance.sample(range(variable_count), width), least))
    return rows


def written_out(weights: list[int], variables: list[Any]) -> Any:
    return sum(weight * variable for weight, variable in zip(weights, variables, strict=True))


def fill(model: Any, new_variable: Any, add_up: Any, variable_count: int, rows: Rows) -> list[Any]:
    variables = [new_variable(f"x{number}") for number in range(variable_count)]
    for weights, chosen, least in rows:
        model.add(add_up(weights, [variables[number] for number in chosen]) >= least)
    return variables


def load_prs(add_up: Any, variable_count: int, rows: Rows) -> None:
    """Contradicting assumptions end the call as soon as the engine holds every row."""
    model = prs.Model()
    first = fill(model, model.bool, add_up, variable_count, rows)[0]
    assert model.solve(assumptions=[first, ~first]).status is prs.Status.UNSATISFIABLE


def build_cpsat(add_up: Any, variable_count: int, rows: Rows) -> tuple[Any, list[Any]]:
    """CP-SAT's solver never sees the model, so this flatters it."""
    model = cp_model.CpModel()
    return model, fill(model, model.new_bool_var, add_up, variable_count, rows)


def weighted_sum(weights: list[int], variables: list[Any]) -> Any:
    return cp_model.LinearExpr.weighted_sum(variables, weights)


def ask_prs(variable_count: int, rows: Rows, questions: Questions) -> list[bool]:
    model = prs.Model()
    literals = [(~variable, variable) for variable in fill(model, model.bool, prs.dot, variable_count, rows)]
    return [bool(model.solve(assumptions=[literals[x][value] for x, value in question])) for question in questions]


def ask_exact(variable_count: int, rows: Rows, questions: Questions) -> list[bool]:
    solver, names = exact.Exact([("verbosity", "0")]), [f"x{number}" for number in range(variable_count)]
    for name in names:
        solver.addVariable(name)
    for weights, chosen, least in rows:
        solver.addConstraint([(weight, names[x]) for weight, x in zip(weights, chosen, strict=True)], True, least)
    answers = []
    for question in questions:
        solver.clearAssumptions()
        solver.setAssumptions([(names[x], value) for x, value in question])
        answers.append(solver.runFull(False) == "SAT")
    return answers


def least_seconds(repeats: int, *contenders: Timed) -> list[str]:
    """They take turns, so that a busy spell of the machine falls on all alike."""
    least = [float("inf")] * len(contenders)
    for _ in range(repeats):
        for place, contender in enumerate(contenders):
            gc.collect()
            start = time.process_time()
            contender()
            least[place] = min(least[place], time.process_time() - start)
    return [f"{seconds:.3f}" for seconds in least]


def building(terms: int, repeats: int) -> str:
    variable_count, lines = terms // TERMS_PER_VARIABLE, []
    for width in (3, min(100, variable_count)):
        rows = random_rows(variable_count, terms // width, width, 20)
        gc.freeze()  # or each collection would walk the benchmark's own data
        for style, ours, theirs in (("sum()", written_out, written_out), ("dot", prs.dot, weighted_sum)):
            both = partial(load_prs, ours, variable_count, rows), partial(build_cpsat, theirs, variable_count, rows)
            lines.append([f"{len(rows):,} rows of {width}, by {style}", *least_seconds(repeats, *both)])
        gc.unfreeze()
    return table([f"{terms:,} terms", "PRS, built and loaded", "CP-SAT, built only"], lines)


def summing(terms: int, repeats: int) -> str:
    model = prs.Model()
    variables = [model.bool() for _ in range(terms)]
    sizes = (terms // 100, terms // 10, terms)
    lines = [[f"{size:,}", *least_seconds(repeats, partial(sum, variables[:size]))] for size in sizes]
    return table(["terms in one sum()", "PRS"], lines)


def asking(solves: int, repeats: int) -> str:
    chance, lines = random.Random(1), []
    for variable_count in (20, 100, 500):
        rows = random_rows(variable_count, variable_count, 6, 33)
        choices = (chance.sample(range(variable_count), ASSUMED) for _ in range(solves))
        questions = [[(variable, chance.randrange(2)) for variable in chosen] for chosen in choices]
        ours, theirs = (partial(ask, variable_count, rows, questions) for ask in (ask_prs, ask_exact))
        answers = ours()
        assert answers == theirs(), "the solvers disagree"
        lines.append(
            [f"{variable_count} variables, {sum(answers):,} satisfiable", *least_seconds(repeats, ours, theirs)]
        )
    return table([f"{solves:,} solves under {ASSUMED} assumptions", "PRS", "Exact"], lines)


def dropping(models: int) -> str:
    """With the cycle collector off."""
    rows, lines = random_rows(20, 20, 6, 20), []
    gc.disable()
    for made in range(1, models + 1):
        model = prs.Model()
        variables = fill(model, model.bool, prs.dot, 20, rows)
        model.solve(assumptions=variables[:2])
        model.minimize(sum(variables))
        model.solve()
        if made in (models // 10, models // 2, models):
            lines.append([f"{made:,}", f"{resident_megabytes(os.getpid()):.1f}"])
    gc.enable()
    return table(["models solved and dropped", "resident MB"], lines)


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.api", description=__doc__)
    parser.add_argument("--terms", type=count, default=10**6, help="in the large models (default: a million)")
    parser.add_argument("--solves", type=count, default=10**4, help="and models to drop (default: 10,000)")
    parser.add_argument("--repeats", type=count, default=3, help="of each timing; the least counts (default: 3)")
    parser.add_argument("--only", choices=("dropping", "building", "summing", "asking"), help="one table")
    arguments = parser.parse_args(words)
    compile_kernels()
    parts = {
        "dropping": partial(dropping, arguments.solves),
        "building": partial(building, max(100, arguments.terms), arguments.repeats),
        "summing": partial(summing, arguments.terms, arguments.repeats),
        "asking": partial(asking, arguments.solves, arguments.repeats),
    }
    for name in [arguments.only] if arguments.only else parts:
        print(parts[name](), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
