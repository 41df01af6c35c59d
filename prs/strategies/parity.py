"""Parity reasoning as a strategy. After its first turn it waits for new units or equivalences."""

from collections.abc import Iterator

from prs.native import Int32, Span
from prs.propagate.census import count_given_literals
from prs.propagate.collect import collect_if_worthwhile
from prs.search.questions import search_under
from prs.search.state import SATISFIED
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import structure_share
from prs.strategies.strategy import Strategy
from prs.strengthen.parity.reasoning import ParityRound

# Both grow with the work of the whole run, by one part in so many.
LEAST_BUDGET, BUDGET_PARTS = 10_000_000, 100
LEAST_PATIENCE, PATIENCE_PARTS = 20_000, 400
LARGEST_BUDGET = 200_000_000


class ParityReasoning(Strategy):
    name = "parity"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.known_facts = -1
        self.retry_at: int | None = None  # the work after which a turn that was cut short is taken again

    def count_facts(self) -> int:
        """A unit counts again once the constraints are free of it."""
        return len(self.engine.trail) + self.engine.simplified_units + self.engine.statistics.equivalent

    def share(self) -> float:
        is_retry_due = self.retry_at is not None and self.engine.work >= self.retry_at
        if self.count_facts() == self.known_facts and not is_retry_due:
            return 0.0
        return structure_share(self.fruitless_turns)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, before = self.engine, self.engine.statistics.parities
        collect_if_worthwhile(engine)
        if engine.refuted:
            return
        self.known_facts = self.count_facts()
        attempt = ParityRound(engine, min(LEAST_BUDGET + engine.work // BUDGET_PARTS, LARGEST_BUDGET))
        yield from attempt.run(LEAST_PATIENCE + engine.work // PATIENCE_PARTS, self.search.phases.saved)
        self.retry_at = 4 * engine.work if attempt.system.is_cut_short else None
        self.fruitless_turns = 0 if engine.statistics.parities > before else self.fruitless_turns + 1
        encoded = attempt.system.encoding_literals
        if self.incumbent.model is None and encoded and 2 * encoded >= count_given_literals(engine, True):
            self.try_solution(attempt.findings.solution)
            yield

    def try_solution(self, literals: Span[Int32]) -> None:
        """Of the XORs, where they are most of the problem. If it fails, it still leaves its phases."""
        if search_under(self.search, literals, len(self.engine.arena)) == SATISFIED:
            self.incumbent.record_solution()
