"""Cube and conquer (Heule and others 2011): plain search below a cube, which is split if it lasts too long.

The worker's open cubes cover what it has left of those that it took. It goes depth first, and lends the largest.
"""

from collections.abc import Generator, Iterator
from math import inf

from sortedcontainers import SortedList

from prs.parallel.roles import CUBES
from prs.parallel.splitting import choose_split
from prs.propagate.engine import NONE
from prs.propagate.root import propagate_root
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, SATISFIED, failed_assumptions, retreat
from prs.strategies.cubes import Cube, Grant, Holding, spare_count
from prs.strategies.improving import ImprovingSearch
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import DOMINANT, EVEN, SLICE
from prs.strategies.strides import take_stride

# Work before a split, in turns. A short budget serves while workers are idle. The usual one takes about half a second,
# and grows with the run so that the tree does not outgrow the problem.
SHORT_BUDGET, USUAL_BUDGET, LARGEST_BUDGET = 4, 30, 300
CUBES_PER_DOUBLING = 100
PROGRESS_STEP = 1 / 32


class CubeSearch(ImprovingSearch):
    name = CUBES

    def __init__(self, incumbent: Incumbent, variable_count: int) -> None:
        """All workers have that many variables in common."""
        super().__init__(incumbent)
        self.variable_count = variable_count
        self.is_eager = False  # to take cubes even while they do not close
        self.turn = self.engine.options.first_turn + 2 * len(incumbent.problem.rows.packed.literals)
        self.cubes: SortedList[tuple[int, ...]] = SortedList(key=len)
        self.cube_work = 0  # in the last of them
        self.are_others_idle = False
        self.closed_share = 0.0  # here, since the last trade
        self.milestone = (0.0, 0)  # the team's closed share and this engine's work, when the first last rose by a step

    def is_advancing(self) -> bool:
        """Whether a fair part of the space was closed in the latter half of the work."""
        return self.engine.work < 2 * self.milestone[1]

    def share(self) -> float:
        return 0.0 if not self.cubes else DOMINANT if self.is_advancing() else EVEN

    def budget(self) -> int:
        if self.are_others_idle and len(self.cubes) == 1:
            return SHORT_BUDGET * self.turn
        return min(USUAL_BUDGET * self.turn + self.spent // CUBES_PER_DOUBLING, LARGEST_BUDGET * self.turn)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        while self.cubes and self.engine.work < work_limit:
            start, cube = self.engine.work, self.cubes[-1]
            core = yield from self.conquer(cube, min(work_limit, start + max(1, self.budget() - self.cube_work)))
            self.cube_work += self.engine.work - start
            if core is not None:
                self.close(core)
            elif self.cube_work >= self.budget():
                self.split(cube)

    def conquer(self, cube: tuple[int, ...], work_limit: int) -> Generator[None, None, tuple[int, ...] | None]:
        """From the root and back to it. Returns the core, if the cube fails."""
        search, core = self.search, None
        search.assumptions.extend(cube)
        while core is None and self.engine.work < work_limit:
            outcome = run_search(search, min(work_limit, self.engine.work + SLICE))
            if outcome == SATISFIED:
                self.incumbent.record_solution()
                take_stride(self.strides)
            elif outcome == ASSUMPTIONS_FAILED:
                core = failed_assumptions(search)
            yield
        retreat(search, 0)
        search.assumptions.clear()
        propagate_root(self.engine)
        return core

    def close(self, core: tuple[int, ...]) -> None:
        closed = list(filter(set(core).issubset, self.cubes))
        for cube in closed:
            self.cubes.remove(cube)
        self.closed_share += sum(0.5 ** len(cube) for cube in closed)
        self.cube_work = 0

    def split(self, cube: tuple[int, ...]) -> None:
        literal, self.cube_work = choose_split(self.search, cube, self.variable_count), 0
        if literal != NONE:
            self.cubes.remove(cube)
            self.cubes.add((*cube, literal ^ 1))
            self.cubes.add((*cube, literal))

    def holding(self, wanted: int) -> Holding:
        lent = [self.cubes.pop(0) for _ in range(spare_count(wanted, len(self.cubes)))]
        closed_share, self.closed_share = self.closed_share, 0.0
        rank = inf if not self.cubes and (self.is_eager or self.is_advancing()) else -inf
        return Holding([Cube(len(cube), cube) for cube in lent], 0 if self.cubes else None, rank, closed_share)

    def accept(self, grant: Grant) -> None:
        self.are_others_idle = grant.wanted > 1
        if grant.cube is not None:
            self.cubes.add(grant.cube.literals)
        if grant.closed_share >= self.milestone[0] + PROGRESS_STEP:
            self.milestone = (grant.closed_share, self.engine.work)
