"""A portfolio of strategies on threads, which share solutions, bounds and short learned constraints."""

from functools import partial

from prs.options import Option, Options
from prs.prooflog.writer import ProofWriter
from prs.solve.solver import NewSolver

THREADS = Option(1, 0, 256, "search on this many threads, or with 0 on all the cores that the process may use")
THREADS.name = "threads"


def team_of(threads: int, options: Options, proof: ProofWriter | None = None) -> NewSolver | None:
    """What makes a solver on that many threads. None where a single one will do."""
    if threads == 0:
        from prs.solve.processors import usable_cores

        threads = min(usable_cores(), THREADS.most)
    if threads == 1 or options.preset:
        return None
    from prs.parallel.threads.team import Team

    return partial(Team, size=threads, proof=proof)
