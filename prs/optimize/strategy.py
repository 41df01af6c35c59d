"""What a strategy is, and whose turn comes next."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from prs.optimize.incumbent import Incumbent
from prs.search.loop import run_search
from prs.search.state import retreat

# A few dozen milliseconds. Between slices the caller sees limits, signals and the proof.
SLICE = 3_000_000


class Strategy(ABC):
    """A way to make progress. Each gets work in proportion to its share, which follows its payoff."""

    name: str

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self.search = incumbent.search
        self.engine = incumbent.engine
        self.spent = 0
        self.clock = 0.0  # work spent, each piece divided by the share at the time

    @abstractmethod
    def share(self) -> float:
        """Plain search has 1. A strategy with 0 sits out."""

    @abstractmethod
    def take_turn(self, work_limit: int) -> Iterator[None]:
        """Start at the root with no assumptions. Yield after each slice and each solution."""

    def search_slice(self, work_limit: int) -> int:
        return run_search(self.search, min(work_limit, self.engine.work + SLICE))


def take_turns(strategies: Sequence[Strategy], first_turn: int) -> Iterator[None]:
    """Turns grow with the work done, so that switching costs ever less."""
    engine, search, now = strategies[0].engine, strategies[0].search, 0.0
    while True:
        shares = {strategy: strategy.share() for strategy in strategies}
        strategy = min((each for each in strategies if shares[each] > 0), key=lambda each: each.clock)
        now = max(now, strategy.clock)
        for idle in (each for each in strategies if shares[each] == 0):
            idle.clock = max(idle.clock, now)
        start = engine.work
        yield from strategy.take_turn(start + 1 + int((first_turn + start // 20) * min(1.0, shares[strategy])))
        retreat(search, 0)
        search.assumptions.clear()
        strategy.spent += engine.work - start
        strategy.clock += (1 + engine.work - start) / (strategy.share() or shares[strategy])
        yield
