"""Turns of search with the relaxation: first the root and its cuts, then dives, neighbourhoods and the tree."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Protocol

from prs.propagate.matrix import Matrix, matrix_of
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.relaxation import Relaxation
from prs.strategies.shares import EVEN, cuts_share, lp_share
from prs.strategies.strategy import SolvePart, Strategy

if TYPE_CHECKING:
    from prs.strategies.lp.branch_and_cut import BranchAndCut
    from prs.strategies.lp.rens import Rens

# Importing HiGHS takes as long as several turns, so the other strategies get the first chance, unless a team has
# given them another core.
TURNS_BEFORE_IMPORT = 8


class Part(Protocol):
    def take_turn(self, work_limit: int) -> Iterator[None]: ...


class LpSearch(Strategy):
    name = "lp"
    is_solo = True

    def __init__(self, incumbent: Incumbent, solve_part: SolvePart | None = None, matrix: Matrix | None = None) -> None:
        super().__init__(incumbent)
        self.solve_part = solve_part
        self.relaxation = Relaxation(search=self.search, goal=incumbent.goal, matrix=matrix or matrix_of(self.engine))
        self.branch_and_cut: BranchAndCut | None = None
        self.parts: dict[Part, Callable[[], float]] = {}  # each with its share
        self.searches: list[Rens] = []
        self.clocks: dict[Part, float] = {}
        self.is_available = True
        self.start_work = self.engine.work + TURNS_BEFORE_IMPORT * self.engine.options.first_turn

    def share(self) -> float:
        if self.branch_and_cut is None:
            is_due = self.engine.work >= self.start_work or self.incumbent.role.factors.get(self.name)
            return EVEN if self.is_available and is_due else 0.0
        share, root = self.branch_and_cut.share(self.spent), self.branch_and_cut.root
        if root.is_waiting() and not any(part_share() for part_share in self.parts.values()):
            return 0.0
        searching = sum(each.share() for each in self.searches)
        is_leading = root.tree.bound >= max(1, self.incumbent.goal_bound)
        return share and lp_share(
            share, searching, is_leading, root.has_many_columns and len(self.incumbent.goal.terms) > 0
        )

    def take_turn(self, work_limit: int) -> Iterator[None]:
        if self.branch_and_cut is None:
            try:
                self.branch_and_cut = self.begin()
            except (ImportError, RuntimeError):  # another package can bring a HiGHS that clashes with ours
                self.is_available = False
                return
        yield from self.branch_and_cut.root.reuse_duals()
        start = -1
        while start < self.engine.work < work_limit:  # a part may need less than the turn
            start = self.engine.work
            yield from self.give_turn(work_limit)

    def give_turn(self, work_limit: int) -> Iterator[None]:
        """To the part that is furthest behind its share."""
        shares, start = {part: share() for part, share in self.parts.items()}, self.engine.work
        part = min((part for part in shares if shares[part] > 0), key=self.clocks.__getitem__, default=None)
        if part is None:
            return
        for other in shares:
            self.clocks[other] = max(self.clocks[other], self.clocks[part])
        yield from part.take_turn(work_limit)
        self.clocks[part] += (1 + self.engine.work - start) / (self.parts[part]() or shares[part])

    def begin(self) -> "BranchAndCut":
        from prs.strategies.lp.branch_and_cut import BranchAndCut
        from prs.strategies.lp.first_order import FirstOrder
        from prs.strategies.lp.rens import PumpedRens, Rens

        exact = BranchAndCut(self.incumbent, self.relaxation)
        first_order = FirstOrder(exact.root)
        if self.solve_part is not None:
            self.searches = [Rens(exact.root, self.solve_part), PumpedRens(first_order, self.solve_part)]
        self.parts = {first_order: first_order.share, **{each: each.share for each in self.searches}}
        self.parts[exact] = lambda: 0.0 if exact.root.is_waiting() else cuts_share(exact.root.are_cuts_paying())
        self.clocks = dict.fromkeys(self.parts, 0.0)
        return exact
