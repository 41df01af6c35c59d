"""Turns of core-guided search, from the heaviest stratum of weights down (Ansótegui and others 2012).

A core pays only its least weight, so light literals wait until the heavy ones have no core left. The threshold only
falls. Cores keep splitting the weights, so the next one is read from those that remain.
"""

from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager

from prs.problem.rows import PACKED_LIMIT
from prs.prooflog.log import log_deletion
from prs.search.state import NO_LIMIT, SATISFIED, Search, retreat
from prs.strategies.cores.extraction import find_cores, heaviest_below
from prs.strategies.cores.reformulation import (
    Reformulation,
    expand_waiting,
    harden,
    prove_lower_bound,
    start_reformulation,
)
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import MAJOR, SLICE, cores_share
from prs.strategies.strategy import Strategy

STRATUM_RATIO = 2
MOST_PATIENCE = 100 * SLICE
# Hardening states a row on all the weights. Each term beyond so many puts off the next time by so much work.
FREE_TERMS, WORK_PER_TERM = 20_000, 300


@contextmanager
def focused(search: Search) -> Iterator[None]:
    """Each core is a refutation, and the stable mode steers towards solutions."""
    pace = search.pace
    earlier = pace.stable, pace.mode_changes, pace.mode_end
    pace.stable, pace.mode_changes, pace.mode_end = False, 1, NO_LIMIT
    yield
    pace.stable, pace.mode_changes, pace.mode_end = earlier


class CoreGuidedSearch(Strategy):
    name = "cores"
    is_solo = True

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        self.reformulation = Reformulation(search=self.search, goal=incumbent.goal)
        start_reformulation(self.reformulation)
        self.threshold = PACKED_LIMIT
        self.lower_threshold()
        self.published = self.hardened = (0, 0, 0)
        self.next_hardening = 0  # in the engine's work
        self.patience = self.engine.options.first_turn // 2 + 4 * len(self.engine.assignments)
        self.idle_work = 0  # since the last core
        self.rate = 0.0  # how much the bound rose in the last turn, for each unit of work
        self.phases = b""  # of its last turn, if that found a core; those of other strategies lead to solutions
        self.history = [(0, 0)]  # the work spent and the bound, before each turn

    def share(self) -> float:
        goal, lower = self.incumbent.goal, self.reformulation.lower
        gap = goal.limit + 1 - lower if goal.has_limit else None
        lag = self.incumbent.goal_bound - lower
        return cores_share(
            gap, (min(self.rate, self.steady_rate()) if lag > 0 else self.rate) * 2 * self.engine.work, lag
        )

    def steady_rate(self) -> float:
        """Over the latter half of its work, since one lucky turn says little."""
        spent, lower = self.history[bisect(self.history, (self.spent // 2, PACKED_LIMIT)) - 1]
        return (self.reformulation.lower - lower) / (1 + self.spent - spent)

    def is_closing_in(self) -> bool:
        """A bound that lags by only a little is in plain sight, and would show in the gap if it were closing it."""
        is_hidden = 4 * self.reformulation.lower < 3 * self.incumbent.goal_bound
        return self.share() >= MAJOR if is_hidden else self.share() > MAJOR

    def may_restart(self) -> bool:
        """Not while it has the best bound: its own hardening fixes many variables just before it ends."""
        return self.reformulation.lower < self.incumbent.goal_bound or self.reformulation.lower == 0

    def lower_threshold(self) -> None:
        self.threshold = max(1, -(-heaviest_below(self.reformulation, self.threshold) // STRATUM_RATIO))

    def take_turn(self, work_limit: int) -> Iterator[None]:
        goal, reformulation = self.incumbent.goal, self.reformulation
        start, first_lower = self.engine.work, reformulation.lower
        self.history.append((self.spent, first_lower))
        self.search.phases.saved.view()[: len(self.phases)] = memoryview(self.phases).cast("b")
        self.publish()
        while self.engine.work < work_limit:
            lower, slice_start = reformulation.lower, self.engine.work
            slice_end = slice_start + min(SLICE, 1 + self.patience // 4)
            with focused(self.search):
                outcome = find_cores(reformulation, self.threshold, min(work_limit, slice_end))
            self.idle_work = 0 if reformulation.lower > lower else self.idle_work + self.engine.work - slice_start
            if outcome == SATISFIED:
                self.incumbent.record_solution()
                self.publish()
            # Under the bound on the objective, a stratum with no more cores can take very long to satisfy.
            if outcome == SATISFIED or self.idle_work > self.patience or len(self.search.assumptions) == 0:
                self.assume_more()
            if goal.has_limit and reformulation.lower > goal.limit:
                self.publish()
            yield
        self.publish()
        self.phases = bytes(self.search.phases.saved.view()) if reformulation.lower > first_lower else b""
        self.rate = (reformulation.lower - first_lower) / (1 + self.engine.work - start)

    def assume_more(self) -> None:
        """The counting variables of the cores so far or, if there are none to make, the next stratum."""
        has_waiting = len(self.reformulation.waiting) > 0
        if has_waiting or self.threshold > 1:
            retreat(self.search, 0)
            if not has_waiting:
                self.lower_threshold()
            expand_waiting(self.reformulation)
            self.publish()
        if self.idle_work > self.patience:  # a hasty descent splits the weights into ever smaller pieces
            self.patience = min(self.patience + self.patience // (8 if has_waiting else 1), MOST_PATIENCE)
        self.idle_work = 0

    def publish(self) -> None:
        """Share the bound, and what it implies with the best solution."""
        reformulation = self.reformulation
        state = (reformulation.lower, len(self.engine.assignments), self.incumbent.solution_count)
        goal = self.incumbent.goal
        is_due = self.engine.work >= self.next_hardening or reformulation.lower > goal.limit
        hardens = goal.has_limit and is_due and state != self.hardened
        if (state == self.published and not hardens) or reformulation.lower == 0 or self.engine.refuted:
            return
        self.published = state
        retreat(self.search, 0)
        proof_id = prove_lower_bound(reformulation)
        self.incumbent.raise_bound(reformulation.lower, proof_id)
        if hardens:
            harden(reformulation, proof_id)
            self.hardened = state
            self.next_hardening = self.engine.work + WORK_PER_TERM * (len(reformulation.weighted) - FREE_TERMS)
        log_deletion(self.engine.proof, proof_id)
