"""Turns of local search. Its solutions go through the engine, and its near misses become phases."""

from collections.abc import Iterator

from prs.propagate.matrix import Matrix
from prs.search.phases import suggest_phases
from prs.search.state import SATISFIED, retreat
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent
from prs.strategies.local.walk import start_walk, walk
from prs.strategies.local.walker import Walker
from prs.strategies.shares import SLICE, local_share
from prs.strategies.strategy import Strategy

# Walks take turns with these: the interval of smoothing, and the step of the cost's weight.
DECISION_WALKS = ((10, 0.0), (10, 0.0), (0, 0.0))
OPTIMISATION_WALKS = ((0, 0.5), (50, 0.25), (0, 2.0), (10, 1.0), (0, 0.05))
# A walk starts anew after this many flips without progress for each variable, or after as many as its progress took.
PATIENCE = 20


class LocalSearch(Strategy):
    name = "local"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.walker = Walker(engine=self.engine, goal=incumbent.goal, matrix=matrix)
        self.walks = 0
        self.first_step = 0
        self.offered_step = -1
        self.fewest_violations = len(matrix.rows)
        self.last_success = 0  # in work spent

    def share(self) -> float:
        has_objective = self.incumbent.problem.objective is not None
        return local_share(has_objective, self.fewest_violations, self.last_success, self.spent)

    def is_stuck(self) -> bool:
        walker = self.walker
        patience = max(PATIENCE * len(walker.values), 30_000 * self.walks, walker.best_step - self.first_step)
        return self.walks == 0 or walker.step - walker.best_step > patience

    def start_anew(self) -> None:
        phases, walks = self.search.phases, OPTIMISATION_WALKS if self.incumbent.problem.objective else DECISION_WALKS
        values = phases.solution if len(phases.solution) > 0 and self.walks % 3 else phases.saved
        start_walk(self.walker, values, *walks[self.walks % len(walks)])
        self.walks, self.first_step = self.walks + 1, self.walker.step

    def take_turn(self, work_limit: int) -> Iterator[None]:
        walker, goal = self.walker, self.incumbent.goal
        while self.engine.work < work_limit:
            retreat(self.search, 0)
            if self.is_stuck():
                self.start_anew()
            slice_end = min(work_limit, self.engine.work + SLICE)
            walk(walker, max(slice_end, self.engine.work + 1))
            is_new, self.offered_step = walker.best_step != self.offered_step, walker.best_step
            if is_new and walker.best_violations == 0 and (not goal.has_limit or walker.own_best <= goal.limit):
                if follow(self.search, walker.best) == SATISFIED:
                    self.incumbent.record_solution()
                    self.last_success = self.spent + 1
            elif is_new and walker.best_violations <= self.fewest_violations and self.incumbent.model is None:
                suggest_phases(self.search, walker.best)
            self.fewest_violations = min(self.fewest_violations, walker.best_violations)
            self.engine.work = max(self.engine.work, slice_end)
            yield
