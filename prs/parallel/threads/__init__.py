"""A portfolio of strategies on threads, which share solutions, bounds and short learned constraints."""

from functools import partial

from prs.options import Option, Options
from prs.solve.solver import NewSolver

THREADS = Option(1, 1, 256, "search on this many threads")
THREADS.name = "threads"


def team_of(threads: int, options: Options) -> NewSolver | None:
    """What makes a solver on that many threads. None where a single one will do."""
    if threads == 1 or options.preset:
        return None
    from prs.parallel.threads.team import Team

    return partial(Team, size=threads)
