"""What a strategy is, and whose turn comes next."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence

from prs.options import Options
from prs.presolve.derived import Derived
from prs.problem.answer import Answer
from prs.prooflog.log import ProofLog
from prs.propagate.root import propagate_root
from prs.search.state import retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import EVEN, earned_share, faded, progress_between

# Solves on a budget, with an answer to beat. It yields the answer so far, and the conflicts and the work it has taken.
SolvePart = Callable[[Derived, Options, ProofLog | None, int, Answer], Iterator[tuple[Answer, int, int]]]


class Strategy(ABC):
    """A way to make progress. Each gets work in proportion to its share, by a rule of `shares.py`."""

    name: str
    needs_few_rows = False
    is_solo = False  # whether a second worker that ran it would only repeat the first

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self.search = incumbent.search
        self.engine = incumbent.engine
        self.spent = 0
        self.fruitless_turns = 0  # in a row
        self.is_retired = False
        self.recent_progress = 0.0  # in the gap; it fades as the strategy goes on
        self.clock = 0.0  # work spent, each piece divided by the share at the time

    @abstractmethod
    def share(self) -> float:
        """By its prospects. A strategy with 0 sits out."""

    def merit(self) -> float:
        """Its share, or more if its progress has earned that."""
        share = self.share()
        return share and max(share, earned_share(self.recent_progress, self.spent, self.engine.work))

    def claim(self) -> float:
        return self.merit() * self.incumbent.role.factors.get(self.name, 1.0)

    def is_closing_in(self) -> bool:
        """Whether it expects to end soon, even if another strategy's bound hides its progress."""
        return False

    def may_restart(self) -> bool:
        """Whether it can do without all that it has built, for the sake of a smaller problem."""
        return True

    @abstractmethod
    def take_turn(self, work_limit: int) -> Iterator[None]:
        """Start at the root with no assumptions. Yield after each slice and each solution."""


def give_turn(strategy: Strategy, work: int) -> Iterator[None]:
    engine, search, share, start = strategy.engine, strategy.search, strategy.claim() or EVEN, strategy.engine.work
    spent, strategy.incumbent.is_between_turns = strategy.spent, False
    before = strategy.incumbent.answer()
    for _ in strategy.take_turn(start + work):
        strategy.spent = spent + engine.work - start
        yield
    retreat(search, 0)
    search.assumptions.clear()
    propagate_root(engine)
    strategy.spent = spent + engine.work - start
    progress = progress_between(before, strategy.incumbent.answer())
    strategy.recent_progress = progress + faded(strategy.recent_progress, spent, strategy.spent)
    strategy.clock += max(work, engine.work - start) / (strategy.claim() or share)
    strategy.incumbent.is_between_turns = True
    strategy.incumbent.turn_count += 1
    yield


def take_turns(strategies: Sequence[Strategy], first_turn: int) -> Iterator[None]:
    """Turns grow with the work done, so that switching costs ever less."""
    while True:
        ready = [strategy for strategy in strategies if strategy.claim() > 0]
        strategy = min(ready, key=lambda strategy: strategy.clock)
        for other in strategies:
            other.clock = max(other.clock, strategy.clock)
        full_turn = first_turn + sum(each.spent for each in strategies) // 25
        yield from give_turn(strategy, 1 + int(full_turn * min(strategy.claim(), strategy.incumbent.role.longest_turn)))
