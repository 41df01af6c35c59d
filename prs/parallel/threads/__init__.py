"""A portfolio of strategies on threads, which share solutions, bounds and short learned constraints."""

from prs.options import Option, Options
from prs.problem.problem import Problem
from prs.solve.solver import Solver

THREADS = Option(1, 1, 256, "search on this many threads")
THREADS.name = "threads"


def new_solver(problem: Problem, options: Options, threads: int) -> Solver:
    if threads == 1 or options.preset:
        return Solver(problem, options)
    from prs.parallel.threads.team import Team

    return Team(problem, options, threads)
