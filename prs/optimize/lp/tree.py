"""Depth-first branch and bound, in which conflict analysis does the backtracking, and dives."""

from collections.abc import Iterator

from prs.optimize.following import follow
from prs.optimize.lp.branching import (
    Brancher,
    diving_literal,
    is_unknown,
    observe_rise,
    rank_candidates,
    round_values,
    score_of,
)
from prs.optimize.lp.imposing import NO_EFFECT
from prs.optimize.lp.nodes import Evaluator, Node
from prs.optimize.lp.path import Path, leave_tree, reenter_tree
from prs.optimize.lp.simplex import Outcome
from prs.propagate.engine import NONE
from prs.propagate.fixpoint import propagate
from prs.propagate.trail import decide
from prs.search.branching import branch
from prs.search.loop import is_reduction_due, reduce_constraints, settle
from prs.search.state import PAUSED, SATISFIED, retreat

TRIAL_ITERATIONS = 40
MOST_DIVE_CONFLICTS = 10
MOST_FAILURES = 20


class Tree:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self.simplex = evaluator.simplex
        self.search = evaluator.search
        self.engine = evaluator.engine
        self.goal = evaluator.relaxation.goal
        self.brancher = Brancher(relaxation=evaluator.relaxation)
        self.brancher.costs.resize(2 * len(evaluator.relaxation.values))
        self.path = Path()
        self.trial_credit = 0  # work that strong branching may still spend
        self.closed = 0.0  # the share of the whole tree that is finished, if each decision halves it

    def explore(self, work_limit: int) -> Iterator[None]:
        """Go on from where the last call stopped. Under assumptions it is a tree of its own, which is not kept."""
        is_main = len(self.search.assumptions) == 0
        if is_main:
            reenter_tree(self.search, self.path)
        last_branch: tuple[int, float, float] | None = None
        while self.evaluator.failures < MOST_FAILURES:
            start, depth = self.engine.work, len(self.engine.level_starts)
            node = yield from self.evaluator.evaluate(work_limit)
            self.trial_credit += self.engine.work - start
            if last_branch is not None and node in (Node.SOLVED, Node.PRUNED):
                self.observe(*last_branch, node is Node.PRUNED)
            last_branch = None
            if node is Node.STOPPED:
                break
            if node is Node.PRUNED:
                self.closed += is_main * 0.5**depth
            elif node is Node.BLIND:
                branch(self.search)
            elif node is Node.COMPLETE or not rank_candidates(self.brancher):
                if not self.complete(is_main):
                    break
            elif is_main and is_reduction_due(self.search):
                leave_tree(self.search, self.path)
                reduce_constraints(self.search)
                reenter_tree(self.search, self.path)
            else:
                last_branch = self.branch()
            yield
        if is_main and settle(self.search) in (PAUSED, SATISFIED):
            leave_tree(self.search, self.path)

    def complete(self, is_main: bool) -> bool:
        """Take a whole-numbered solution of the relaxation. False if the assumptions have failed."""
        if is_main:
            leave_tree(self.search, self.path)
            reenter_tree(self.search, self.path)
        round_values(self.brancher)
        state = follow(self.search, self.brancher.rounded)
        if state == SATISFIED:
            self.evaluator.incumbent.record_solution()
            if is_main and not self.evaluator.incumbent.is_settled:
                reenter_tree(self.search, self.path)
        return state in (PAUSED, SATISFIED)

    def observe(self, literal: int, value: float, parent: float, was_pruned: bool) -> None:
        if not was_pruned:
            observe_rise(self.brancher, literal, value, self.simplex.objective - parent)
        elif self.goal.has_limit:
            observe_rise(self.brancher, literal, value, self.goal.limit + 1 - parent)

    def branch(self) -> tuple[int, float, float] | None:
        """Decide on the best candidate, after trying the sides of which nothing is known. None if a trial pruned."""
        parent, candidates = self.simplex.objective, [(each.literal, each.value) for each in self.brancher.candidates]
        for literal, value in candidates if len(self.goal.terms) > 0 else ():
            for side, side_value in ((literal, value), (literal ^ 1, 1 - value)):
                wants_trial = self.trial_credit > 0 and is_unknown(self.brancher, side)
                if wants_trial and not self.survives_trial(side, side_value, parent):
                    return None
        literal, value = max(candidates, key=lambda candidate: score_of(self.brancher, *candidate))
        self.engine.statistics.decisions += 1
        decide(self.engine, literal)
        return literal, value, parent

    def survives_trial(self, literal: int, value: float, parent: float) -> bool:
        start, level = self.engine.work, len(self.engine.level_starts)
        decide(self.engine, literal)
        survives = propagate(self.engine)
        if survives:
            outcome = self.simplex.solve(TRIAL_ITERATIONS)
            is_doomed = outcome in (Outcome.INFEASIBLE, Outcome.TOO_COSTLY)
            survives = not is_doomed or self.evaluator.apply_duals(outcome) == NO_EFFECT
        self.observe(literal, value, parent, not survives)
        self.trial_credit -= self.engine.work - start
        if survives:
            retreat(self.search, level)
        else:
            self.closed += (len(self.search.assumptions) == 0) * 0.5 ** (level + 1)
        return survives

    def dive(self, way: int, work_limit: int) -> Iterator[None]:
        """Round one variable after another, until there is a solution or too many conflicts."""
        conflict_limit = self.engine.statistics.conflicts + MOST_DIVE_CONFLICTS
        while self.engine.statistics.conflicts < conflict_limit:
            node = yield from self.evaluator.evaluate(work_limit)
            if node in (Node.STOPPED, Node.BLIND):
                break
            if node is not Node.PRUNED:
                literal = diving_literal(self.brancher, way)
                if literal == NONE:
                    self.complete(False)
                    break
                decide(self.engine, literal)
            yield
        settle(self.search)
        retreat(self.search, 0)
