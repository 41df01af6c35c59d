"""What goes to a worker, and what comes back."""

from dataclasses import dataclass

from prs.parallel.cluster.open_cubes import Cube
from prs.problem.answer import Answer


@dataclass(frozen=True)
class Job:
    cube: Cube
    budget: int  # of work
    best: Answer  # the best solution so far, if there is one, with the cube's bound
    lemmas: tuple[bytes, ...] = ()  # what other workers have learned; it holds for solutions better than the best
    most_shared_glue: int = 0  # of what it is to send in return
    is_whole: bool = False  # whether the whole solver is to take it, and not plain search
    is_split_wanted: bool = False  # because some lane has no cube


@dataclass(frozen=True)
class Report:
    """With neither a core nor a split, the cube stays as it is."""

    model: bytes | None  # one that is better than the job's
    core: Cube | None  # literals of the cube that no better solution has together
    split: int | None  # the literal to split on
    lemmas: bytes
    counts: dict[str, int]  # of all this solver's jobs so far
    seconds: float
    bound: int | None = None  # on the better solutions in the whole of the job's cube
