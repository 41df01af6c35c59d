"""Turns of search with the relaxation: first the root and its cuts, then dives, neighbourhoods and the tree."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from prs.propagate.matrix import copy_constraints
from prs.strategies.incumbent import Incumbent
from prs.strategies.lp.relaxation import Relaxation
from prs.strategies.shares import EVEN
from prs.strategies.strategy import Strategy

if TYPE_CHECKING:
    from prs.strategies.lp.branch_and_cut import BranchAndCut

# Importing HiGHS takes as long as several turns, so the other strategies get the first chance.
TURNS_BEFORE_IMPORT = 2


class LpSearch(Strategy):
    name = "lp"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.relaxation = Relaxation(search=self.search, goal=incumbent.goal)
        copy_constraints(self.relaxation.matrix, self.engine, True)
        self.branch_and_cut: BranchAndCut | None = None
        self.is_available = True
        self.clock = TURNS_BEFORE_IMPORT * self.engine.options.first_turn

    def share(self) -> float:
        if self.branch_and_cut is None:
            return EVEN if self.is_available else 0.0
        return self.branch_and_cut.share(self.spent)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        if self.branch_and_cut is None:
            try:
                from prs.strategies.lp.branch_and_cut import BranchAndCut

                self.branch_and_cut = BranchAndCut(self.incumbent, self.relaxation)
            except (ImportError, RuntimeError):  # another package can bring a HiGHS that clashes with ours
                self.is_available = False
                return
        yield from self.branch_and_cut.take_turn(work_limit)
