"""Turns of lattice search. Each attempt asks for a solution of at most some cost, on a basis reduced for that cost."""

from collections.abc import Generator, Iterator
from math import inf

from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.attempts import AttemptingStrategy
from prs.strategies.knapsacks.lattice.bases import reduced_basis
from prs.strategies.knapsacks.lattice.corners import is_cube, look_for_corners
from prs.strategies.knapsacks.lattice.program import Program, Row
from prs.strategies.knapsacks.lattice.proving import TreeProof
from prs.strategies.knapsacks.lattice.reduction import Basis
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.lattice.tree import EXHAUSTED, FOUND, PAUSED, Tree, grow_tree, share_done, start_tree
from prs.strategies.knapsacks.rows import FewRows
from prs.strategies.shares import SLICE, descent_share, lattice_share

# A bound from a smaller tree only guides the next attempt. It is not worth a proof that spells out every bit.
WORK_PER_BIT = 100
MOST_STEPS = 4  # of the slacks, each of whose patterns is a ball of its own
# Flat rows make the smallest tree, but large coordinates. If the exact sums lack digits for those, rows count less.
ROW_WEIGHTS = (inf, 1e-2, 0.0)


class LatticeSearch(AttemptingStrategy):
    """It asks for costs near the bound, where the polytope is small."""

    name = "lattice"

    def __init__(self, incumbent: Incumbent, few: FewRows, program: Program, is_sparse: bool) -> None:
        super().__init__(incumbent, few)
        self.program = program
        self.is_sparse = is_sparse  # the equalities have about as many bits as there are integers
        self.tree: Tree | None = None
        self.cube: tuple[Reformulation, Basis] | None = None
        self.step = 0  # how far above the bound the next cost lies
        self.last_work = 0
        self.row_weight = ROW_WEIGHTS[0]
        self.bit_count = sum(len(integer.bits) for integer in program.integers)

    def progress(self) -> tuple[int, float]:
        """The work in the current tree, and the share of it that is done."""
        return (self.tree.polytope.work, share_done(self.tree)) if self.tree else (0, 0.0)

    def share(self) -> float:
        return 0.0 if self.is_retired else lattice_share(*self.progress(), self.engine.work, self.is_sparse)

    def next_cost(self) -> int:
        least, most = self.cost_range()
        return min(least + self.step, (least + most) // 2)

    def attempts(self) -> Iterator[None]:
        for weight in ROW_WEIGHTS:
            self.row_weight = weight
            yield from self.attempt_while_exact()

    def attempt_while_exact(self) -> Iterator[None]:
        while (yield from self.attempt(self.next_cost())):
            work = self.progress()[0] + len(self.program.tops) ** 3
            self.step = 2 * self.step + 1 if work < 2 * self.last_work else self.step // 2
            self.last_work = work
            yield

    def attempt(self, cost: int) -> Generator[None, None, bool]:
        """Returns whether the question was settled, here or by another strategy."""
        program, self.tree = self.program, None
        rows = [*program.others, Row(program.costs, None, cost - program.constant)]
        basis = yield from reduced_basis(self.engine, program, rows, self.row_weight)
        if basis is None:
            return False
        reformulation = Reformulation(program, rows, basis)
        self.engine.work += reformulation.work
        if not reformulation.is_empty:
            self.cube = (reformulation, basis) if is_cube(reformulation, basis) else self.cube
            tree = self.tree = reformulation.new_tree()
            if tree is None:
                return False
            yield from self.explore(tree, reformulation, cost)
            if not self.is_open(cost):
                return True
            if tree.has_gaps:
                return False
        if cost >= self.cost_range()[1] or self.progress()[0] > WORK_PER_BIT * self.bit_count:
            yield from self.conclude(cost, lambda script, case: TreeProof(script, reformulation, case).write())
        self.least_cost = cost + 1
        return True

    def explore(self, tree: Tree, reformulation: Reformulation, cost: int) -> Iterator[None]:
        """A tree that takes more than a slice gets help in finding solutions, slice for slice."""
        start_tree(tree)
        outcome, steps = None, cost - self.program.constant - self.program.extremes(self.program.costs)[0]
        corners = (
            look_for_corners(self.engine, *self.cube, steps) if self.cube and 0 <= steps <= MOST_STEPS else iter(())
        )
        while outcome != EXHAUSTED and self.is_open(cost):
            before = tree.polytope.work
            outcome = grow_tree(tree, before + min(SLICE, self.work_left()))
            self.engine.work += tree.polytope.work - before
            if outcome == FOUND:
                self.incumbent.try_literals(reformulation.literals_at([level.value for level in tree.levels]))
            elif outcome == PAUSED and tree.polytope.work >= SLICE and (literals := next(corners, None)):
                self.incumbent.try_literals(literals)
            yield


class LatticeDescent(LatticeSearch):
    """It asks for costs somewhat below the best, where solutions are many."""

    name = "descent"

    def share(self) -> float:
        least, most = self.cost_range()
        return 0.0 if self.is_retired or least >= most else descent_share(self.progress()[0])

    def next_cost(self) -> int:
        least, most = self.cost_range()
        return most - (most - least) // 4 if self.incumbent.goal.has_limit else most
