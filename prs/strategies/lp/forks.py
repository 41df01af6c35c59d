"""What is kept of each node on the trail at which search has branched: its duals, and its basis to come back to."""

from prs.native import Ref, Struct, Vector, copy_items, inline, kernel
from prs.propagate.engine import NONE
from prs.propagate.trail import current_level
from prs.strategies.lp.simplex.saving import restore_vertex, save_vertex
from prs.strategies.lp.simplex.state import Simplex, Vertex

MOST_NUMBERS = 2_000_000  # in all solutions, counting rows and columns
FEWEST_SOLUTIONS = 4


class Fork(Struct):
    level: int
    objective: float
    literal: int  # the side taken, or NONE while there are only trials
    value: float  # of that literal


class Solution(Struct):
    fork: int  # whose it is
    duals: Vector[float]
    vertex: Vertex


class Forks(Struct):
    """Where there is no room for more solutions, the deepest forks take turns with the last."""

    simplex: Ref[Simplex]
    stack: Vector[Fork]
    solutions: Vector[Solution]


@inline
def solution_of(forks: Forks, fork: int) -> Solution:
    return forks.solutions[min(fork, len(forks.solutions) - 1)]


@inline
def has_solution(forks: Forks, fork: int) -> bool:
    return fork >= 0 and solution_of(forks, fork).fork == fork


@kernel
def drop_forks(forks: Forks, first_level: int) -> None:
    while len(forks.stack) > 0 and forks.stack.last().level >= first_level:
        forks.stack.pop()


@kernel
def push_fork(forks: Forks) -> None:
    """Call with the node solved."""
    simplex, relaxation = forks.simplex, forks.simplex.relaxation
    drop_forks(forks, current_level(relaxation.search.engine))
    fork = forks.stack.push_new()
    fork.level, fork.objective, fork.literal = current_level(relaxation.search.engine), relaxation.objective, NONE
    room = FEWEST_SOLUTIONS + MOST_NUMBERS // (1 + len(relaxation.values) + 3 * len(relaxation.duals))
    forks.solutions.resize(max(len(forks.solutions), min(room, len(forks.stack))))
    solution = solution_of(forks, len(forks.stack) - 1)
    solution.fork = len(forks.stack) - 1
    solution.duals.resize(len(relaxation.duals))
    copy_items(solution.duals, relaxation.duals)
    if simplex.is_loaded:
        save_vertex(simplex, solution.vertex)


@kernel
def return_to_fork(forks: Forks) -> None:
    """Take the basis of the last one."""
    if forks.simplex.is_loaded and has_solution(forks, len(forks.stack) - 1):
        restore_vertex(forks.simplex, solution_of(forks, len(forks.stack) - 1).vertex)


@kernel
def recall_duals(forks: Forks, fork: int) -> None:
    """The rows may have changed since, but any duals give a bound."""
    relaxation, duals = forks.simplex.relaxation, solution_of(forks, fork).duals[:]
    relaxation.duals.clear()
    relaxation.duals.resize(len(relaxation.active))
    copy_items(relaxation.duals, duals[: min(len(duals), len(relaxation.active))])
