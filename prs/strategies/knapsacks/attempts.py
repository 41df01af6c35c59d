"""What the strategies for few rows have in common: one long computation, which pauses when its turn is over.

It makes attempts to find a solution of at most some cost. If there is none, the proof assumes that cost as a case of a
split, and refutes it. Everything but the bound is deleted afterwards.
"""

from abc import abstractmethod
from collections.abc import Callable, Generator, Iterator

from prs.strategies.incumbent import Incumbent
from prs.strategies.knapsacks.rows import FewRows
from prs.strategies.knapsacks.script import Case, Script, Sum
from prs.strategies.strategy import Strategy

# Given the case that the goal is at most the cost, it returns the id of the clause that denies this.
Refutation = Callable[[Script, Case], Generator[None, None, int]]


class AttemptingStrategy(Strategy):
    needs_few_rows = is_solo = True

    def __init__(self, incumbent: Incumbent, few: FewRows) -> None:
        super().__init__(incumbent)
        self.few = few
        self.least_cost = few.constant + sum(cost for cost in few.costs.values() if cost < 0)
        self.most_cost = few.constant + sum(cost for cost in few.costs.values() if cost > 0)
        self.steps: Iterator[None] | None = None
        self.script: Script | None = None  # while a proof is being written
        self.work_limit = 0

    @abstractmethod
    def attempts(self) -> Iterator[None]:
        """Yield after each slice and each solution. End if nothing more can be done."""

    def take_turn(self, work_limit: int) -> Iterator[None]:
        self.steps, self.work_limit = self.steps or self.attempts(), work_limit
        for _ in self.steps:
            if self.script:
                self.script.flush()
            yield
            if self.engine.work >= work_limit and not self.script:
                return
        self.is_retired = True

    def work_left(self) -> int:
        return max(1, self.work_limit - self.engine.work)

    def cost_range(self) -> tuple[int, int]:
        """The values of the goal that are still in question."""
        goal = self.incumbent.goal
        most = min(goal.limit, self.most_cost) if goal.has_limit else self.most_cost
        return min(most, max(self.least_cost, self.incumbent.goal_bound)), most

    def is_open(self, cost: int) -> bool:
        least, most = self.cost_range()
        return least <= cost <= most

    def log_bound(self, script: Script, cost: int, refute: Refutation) -> Generator[None, None, int]:
        goal = Sum(script, [(weight, 2 * variable) for variable, weight in self.few.costs.items()])
        threshold = cost + 1 - self.few.constant
        reached, missed = goal.split(threshold)
        denial = yield from refute(script, missed)
        units = [(script.derive(f"rup 1 {script.name_of(x)} >= 1 "), weight) for weight, x in self.few.paid]
        bound = script.add_up([(reached.proof_id, 1), (denial, max(1, threshold - goal.least)), *units])
        script.delete([denial, reached.proof_id, missed.proof_id])
        return bound

    def conclude(self, cost: int, refute: Refutation) -> Iterator[None]:
        """No solution costs this little. The proof takes one turn and no work, so a run is the same without it."""
        yield
        bound_id = 0
        if self.engine.proof.enabled:
            script = self.script = Script(self.engine.proof)
            bound_id = yield from self.log_bound(script, cost, refute)
            script.flush()
            self.script = None
        if cost < self.most_cost:
            self.incumbent.raise_bound(cost + 1, bound_id)
        else:
            self.incumbent.refute(bound_id)
