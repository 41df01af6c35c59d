"""Plain search. With an objective it is Barth's improving search, since each solution tightens the bound."""

from collections.abc import Iterator

from prs.optimize.strategy import Strategy
from prs.search.state import SATISFIED


class ImprovingSearch(Strategy):
    name = "search"

    def share(self) -> float:
        return 1.0

    def take_turn(self, work_limit: int) -> Iterator[None]:
        while self.engine.work < work_limit:
            if self.search_slice(work_limit) == SATISFIED:
                self.incumbent.record_solution()
            yield
