"""How a tree search is shared out. A *cube* is a set of literals, which stands for the solutions that have them all.

A worker takes cubes, searches below them, and lends open nodes of its own as new cubes. It takes their literals as
decisions and never as facts, so all that it learns holds for the whole problem, whatever becomes of the cube.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

MOST_LENT = 2  # with more, a thousand simulated workers swamp the scheduler with small cubes


class Cube(NamedTuple):
    rank: float  # the lowest is the most pressing
    literals: tuple[int, ...] = ()
    bound: int = 0  # on the goal, for the solutions in it that beat the best one
    basis: Sequence[int] = ()  # from which to solve its relaxation


class Holding(NamedTuple):
    """What a worker says of its part of a tree."""

    lent: Sequence[Cube]
    bound: int | None  # on all that it has taken and neither closed nor lent; None if nothing is left
    rank: float  # it would take a cube of a lower one: any if this is inf, and none if -inf
    closed_share: float = 0.0  # of all assignments, since it last said


class Grant(NamedTuple):
    """What it is told in return."""

    cube: Cube | None
    bound: int | None  # on the whole tree; None once all is closed
    wanted: int  # cubes that it should lend next time
    closed_share: float  # by all workers; it is rounded, so it only shows progress


class SharedTree(Protocol):
    def holding(self, wanted: int) -> Holding: ...
    def accept(self, grant: Grant) -> None: ...


def spare_count(wanted: int, open_count: int) -> int:
    """How many of its open nodes a worker lends. Only its best are likely to be worth a trade."""
    return min(wanted, open_count // 2, MOST_LENT)
