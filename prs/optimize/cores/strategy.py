"""Turns of core-guided search, from the heaviest stratum of weights down."""

from collections.abc import Iterator

from prs.optimize.cores.extraction import find_cores, heaviest_below
from prs.optimize.cores.reformulation import (
    Reformulation,
    expand_waiting,
    harden,
    prove_lower_bound,
    start_reformulation,
)
from prs.optimize.incumbent import Incumbent
from prs.optimize.strategy import SLICE, Strategy
from prs.problem.rows import PACKED_LIMIT
from prs.proof.log import log_deletion
from prs.search.state import SATISFIED, retreat

STRATUM_RATIO = 2


class CoreGuidedSearch(Strategy):
    name = "cores"

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.reformulation = Reformulation(search=self.search, goal=incumbent.goal)
        start_reformulation(self.reformulation)
        self.threshold = PACKED_LIMIT
        self.lower_threshold()
        self.published = (0, 0, 0)
        self.rate = 0.0  # how much the bound rose in the last turn, for each unit of work

    def share(self) -> float:
        """High while the bound rises fast enough to meet the best solution soon."""
        goal, lower = self.incumbent.goal, self.reformulation.lower
        if not goal.has_limit:
            return 0.5
        if self.rate * 2 * self.engine.work > goal.limit + 1 - lower:
            return 3.0
        share = 1.0 if goal.limit - lower < 10 else 0.4
        return share if lower >= self.incumbent.goal_bound else share / 3

    def lower_threshold(self) -> None:
        self.threshold = max(1, -(-heaviest_below(self.reformulation, self.threshold) // STRATUM_RATIO))

    def take_turn(self, work_limit: int) -> Iterator[None]:
        start, lower = self.engine.work, self.reformulation.lower
        self.publish()
        while self.engine.work < work_limit:
            if find_cores(self.reformulation, self.threshold, min(work_limit, self.engine.work + SLICE)) == SATISFIED:
                self.incumbent.record_solution()
                retreat(self.search, 0)
                if len(self.reformulation.waiting) == 0:
                    self.lower_threshold()
                expand_waiting(self.reformulation)
                self.publish()
            elif self.incumbent.goal.has_limit and self.reformulation.lower > self.incumbent.goal.limit:
                self.publish()
            yield
        self.publish()
        self.rate = (self.reformulation.lower - lower) / (1 + self.engine.work - start)

    def publish(self) -> None:
        """Share the bound, and what it implies with the best solution."""
        reformulation = self.reformulation
        state = (reformulation.lower, len(self.engine.assignments), self.incumbent.solution_count)
        if state == self.published or reformulation.lower == 0 or self.engine.refuted:
            return
        self.published = state
        retreat(self.search, 0)
        proof_id = prove_lower_bound(reformulation)
        self.incumbent.raise_bound(reformulation.lower, proof_id)
        if self.incumbent.goal.has_limit:
            harden(reformulation, proof_id)
        log_deletion(self.engine.proof, proof_id)
