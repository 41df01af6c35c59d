"""Strengthening during search, as a strategy whose share follows what it finds."""

from collections.abc import Iterator

from prs.search.state import favour_variables
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import strengthening_share
from prs.strategies.strategy import Strategy
from prs.strengthen.rounds import Strengthening

LARGEST_BUDGET = 30_000_000


class Inprocessing(Strategy):
    name = "strengthening"

    def __init__(self, incumbent: Incumbent, strengthening: Strengthening) -> None:
        super().__init__(incumbent)
        self.strengthening = strengthening

    def share(self) -> float:
        return strengthening_share(self.fruitless_turns)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        before, recovered = self.strengthening.findings(), self.strengthening.strengthener.recovered_variables
        budget = max(self.strengthening.first_budget(), min(work_limit - self.engine.work, LARGEST_BUDGET))
        yield from self.strengthening.run_round(budget)
        favour_variables(self.search, recovered)
        recovered.clear()
        self.fruitless_turns = self.fruitless_turns + 1 if self.strengthening.findings() == before else 0
