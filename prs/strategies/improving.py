"""Plain search. With an objective it is Barth's improving search, since each solution tightens the bound."""

from collections.abc import Iterator

from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, SATISFIED
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import EVEN, SLICE
from prs.strategies.strategy import Strategy
from prs.strategies.strides import Strides, take_stride


class ImprovingSearch(Strategy):
    name = "search"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.strides = Strides(search=self.search, goal=incumbent.goal)

    def share(self) -> float:
        return EVEN

    def take_turn(self, work_limit: int) -> Iterator[None]:
        self.search.assumptions.extend(self.incumbent.assumptions)
        while self.engine.work < work_limit:
            outcome = run_search(self.search, min(work_limit, self.engine.work + SLICE))
            if outcome == SATISFIED:
                self.incumbent.record_solution()
                take_stride(self.strides)
            elif outcome == ASSUMPTIONS_FAILED:
                self.incumbent.record_core()
            yield
