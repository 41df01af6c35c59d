"""What goes to a worker, and what comes back."""

from dataclasses import dataclass

from prs.parallel.cluster.open_cubes import Cube
from prs.problem.answer import Answer


@dataclass(frozen=True)
class Job:
    cube: Cube
    budget: int  # of work
    best: Answer  # the best solution so far, if there is one
    batches: tuple[bytes, ...] = ()  # what other workers have learned; it holds for solutions better than the best
    most_shared_glue: int = 0  # of what it is to send in return


@dataclass(frozen=True)
class Report:
    """With neither a core nor a split, the cube stays as it is."""

    model: bytes | None  # one that is better than the job's
    core: (
        tuple[int, ...] | None
    )  # literals of the cube that no solution has together, unless it is no better than those
    split: int | None  # the literal to split on
    lemmas: bytes
    counts: dict[str, int]  # of all this cube_solver's jobs so far
    seconds: float
