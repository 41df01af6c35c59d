"""The choice between one solver and a team of threads."""

from functools import partial

from prs.options import Option, Options
from prs.problem.problem import Problem
from prs.prooflog.writer import ProofWriter
from prs.solve.solver import NewSolver, Solver
from prs.strategies.run import Start

THREADS = Option(1, 0, 256, "search on this many threads, or with 0 on all the cores that the process may use")
THREADS.name = "threads"


def team_of(threads: int, options: Options, proof: ProofWriter | None = None) -> NewSolver | None:
    """What makes a solver on that many threads. None where a single one will do."""
    if threads == 0:
        from prs.solve.processors import usable_cores

        threads = min(usable_cores(), THREADS.most)
    if threads == 1 or options.preset:
        return None
    from prs.parallel.team import Team

    return partial(Team, size=threads, proof=proof)


def new_solver(
    problem: Problem, options: Options, start: Start, threads: int, proof: ProofWriter | None = None
) -> Solver:
    team = team_of(threads, options, proof)
    return team(problem, options, start) if team else Solver(problem, options, proof, start)
