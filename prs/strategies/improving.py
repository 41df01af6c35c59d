"""Plain search. With an objective it is Barth's improving search, since each solution tightens the bound."""

from collections.abc import Iterator

from prs.propagate.root import propagate_root
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, SATISFIED, failed_assumptions, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import EVEN, SLICE
from prs.strategies.strategy import Strategy
from prs.strategies.strides import Strides, take_stride

FEW_CONFLICTS, GLANCES = 10, 50


class ImprovingSearch(Strategy):
    name = "search"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.strides = Strides(search=self.search, goal=incumbent.goal)

    def share(self) -> float:
        return EVEN

    def search_while_easy(self, work: int) -> Iterator[None]:
        """From the root and back to it."""
        engine, work_limit = self.engine, self.engine.work + work
        while engine.statistics.conflicts <= FEW_CONFLICTS and engine.work < work_limit:
            yield from self.take_turn(engine.work + 1 + work // GLANCES)
        retreat(self.search, 0)
        propagate_root(engine)
        yield

    def take_turn(self, work_limit: int) -> Iterator[None]:
        self.search.assumptions.extend(self.incumbent.assumptions)
        while self.engine.work < work_limit:
            outcome = run_search(self.search, min(work_limit, self.engine.work + SLICE))
            if outcome == SATISFIED:
                self.incumbent.record_solution()
                take_stride(self.strides)
            elif outcome == ASSUMPTIONS_FAILED:
                self.incumbent.core = failed_assumptions(self.search)
            yield
