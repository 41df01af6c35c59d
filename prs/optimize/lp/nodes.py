"""Evaluating one node: propagate, solve the relaxation, and apply what its duals prove."""

from collections.abc import Generator
from enum import Enum, auto

from prs.optimize.incumbent import Incumbent
from prs.optimize.lp.duals import combine_ray, combine_with_limit, derive_root_bound
from prs.optimize.lp.imposing import FIXED, NO_EFFECT, VIOLATED, impose
from prs.optimize.lp.relaxation import Relaxation, activate_violated, agrees_with_trail
from prs.optimize.lp.simplex import Outcome, Simplex
from prs.optimize.strategy import SLICE
from prs.proof.log import log_derivation
from prs.propagate.fixpoint import propagate
from prs.search.loop import settle
from prs.search.state import PAUSED, SATISFIED

LEAST_ITERATIONS = 300
MANY_ROWS = 3000


class Node(Enum):
    SOLVED = auto()  # the relaxation's values agree with the trail
    PRUNED = auto()  # the trail has changed
    COMPLETE = auto()  # the trail is a solution
    BLIND = auto()  # HiGHS was no help
    STOPPED = auto()  # the work is done, or the assumptions have failed


class Evaluator:
    def __init__(self, incumbent: Incumbent, relaxation: Relaxation) -> None:
        self.incumbent = incumbent
        self.relaxation = relaxation
        self.search = incumbent.search
        self.engine = incumbent.engine
        rows = len(relaxation.matrix.rows)
        self.is_lazy = rows > max(MANY_ROWS, 2 * relaxation.matrix.variable_count)
        self.simplex = Simplex(relaxation, self.is_lazy)
        self.failures = 0  # in a row
        self.prunings = 0
        self.root_bound = 0.0

    def evaluate(self, work_limit: int) -> Generator[None, None, Node]:
        conflicts = self.engine.statistics.conflicts
        while True:
            state = settle(self.search)
            if state != PAUSED:
                return Node.COMPLETE if state == SATISFIED else Node.STOPPED
            if self.engine.statistics.conflicts > conflicts:
                return Node.PRUNED
            if self.engine.work >= work_limit:
                return Node.STOPPED
            outcome = self.simplex.solve(max(LEAST_ITERATIONS, 4 * SLICE // self.simplex.iteration_work()))
            if outcome is not Outcome.UNFINISHED:
                effect = self.apply_duals(outcome)
                if outcome is not Outcome.OPTIMAL and effect != VIOLATED:
                    self.failures += 1
                    return Node.BLIND if effect == NO_EFFECT else Node.PRUNED
                self.failures = 0
                if effect != VIOLATED and not self.add_violated_rows() and (effect != FIXED or self.still_holds()):
                    return Node.SOLVED
            yield

    def still_holds(self) -> bool:
        """Whether what reduced costs fixed leaves the solution standing."""
        engine = self.engine
        return propagate(engine) and len(engine.trail) < len(engine.assignments) and agrees_with_trail(self.relaxation)

    def add_violated_rows(self) -> bool:
        relaxation = self.relaxation
        if not self.is_lazy or not activate_violated(relaxation, 200 + len(relaxation.active) // 2):
            return False
        self.simplex.send_rows()
        return True

    def apply_duals(self, outcome: Outcome) -> int:
        relaxation, effect = self.relaxation, NO_EFFECT
        if outcome is Outcome.INFEASIBLE:
            for sign in (1.0, -1.0):
                if effect == NO_EFFECT and combine_ray(relaxation, sign):
                    effect = impose(self.search, relaxation.combined)
        elif outcome in (Outcome.OPTIMAL, Outcome.TOO_COSTLY):
            if len(self.engine.level_starts) == 0:
                self.raise_bound()
            if relaxation.goal.has_limit and combine_with_limit(relaxation):
                effect = impose(self.search, relaxation.combined)
        self.prunings += effect == VIOLATED
        return effect

    def raise_bound(self) -> None:
        self.root_bound = self.simplex.objective
        if self.root_bound > self.incumbent.goal_bound:
            bound = derive_root_bound(self.relaxation)
            if bound > self.incumbent.goal_bound:
                self.incumbent.raise_bound(bound, log_derivation(self.engine.proof, self.relaxation.combined))
