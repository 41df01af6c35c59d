"""What the strategies for few rows have in common: one long computation, which pauses when its turn is over."""

from abc import abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence

from prs.native import int32s
from prs.search.questions import search_under
from prs.search.state import SATISFIED, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.rows import FewRows
from prs.strategies.knapsacks.splits import Case, Target
from prs.strategies.shares import SLICE
from prs.strategies.strategy import Strategy


class AttemptingStrategy(Strategy):
    needs_few_rows = True

    def __init__(self, incumbent: Incumbent, few: FewRows) -> None:
        super().__init__(incumbent)
        self.few = few
        self.least_cost = few.constant + sum(cost for cost in few.costs.values() if cost < 0)
        self.most_cost = few.constant + sum(cost for cost in few.costs.values() if cost > 0)
        self.steps: Iterator[None] | None = None
        self.work_limit = 0
        self.has_ended = self.is_proving = False

    @abstractmethod
    def attempts(self) -> Iterator[None]:
        """Yield after each slice and each solution. End if nothing more can be done."""

    def take_turn(self, work_limit: int) -> Iterator[None]:
        self.steps, self.work_limit = self.steps or self.attempts(), work_limit
        for _ in self.steps:
            yield
            if self.engine.work >= work_limit and not self.is_proving:
                return
        self.has_ended = True

    def work_left(self) -> int:
        return max(1, self.work_limit - self.engine.work)

    def cost_range(self) -> tuple[int, int]:
        """The values of the goal that are still in question."""
        goal = self.incumbent.goal
        most = min(goal.limit, self.most_cost) if goal.has_limit else self.most_cost
        return min(most, max(self.least_cost, self.incumbent.goal_bound)), most

    def is_open(self, target: Target) -> bool:
        least, most = self.cost_range()
        return least <= target.cost <= most

    def offer(self, literals: Sequence[int]) -> None:
        """The engine checks a solution, and gives values to the variables that no row has."""
        if search_under(self.search, int32s(literals), SLICE) == SATISFIED:
            self.incumbent.record_solution()
        retreat(self.search, 0)
        self.search.assumptions.clear()

    def conclude(self, target: Target, write_proof: Callable[[Case], Generator[None, None, int]]) -> Iterator[None]:
        """The proof is written within one turn and counts as no work, so a run is the same with it and without."""
        yield
        denial_id = 0
        if self.engine.proof.enabled:
            self.is_proving = True
            denial_id = yield from write_proof(target.assume())
            self.is_proving = False
        target.reject(denial_id)
