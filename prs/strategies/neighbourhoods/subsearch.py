"""A whole solver on a restricted problem. The engine replays what it finds, so it needs no proof."""

from prs.presolve.derived import underived
from prs.problem.answer import Answer
from prs.problem.problem import Problem
from prs.search.state import NO_LIMIT
from prs.strategies.neighbourhoods.restriction import Restriction, lift_free_values
from prs.strategies.shares import SLICE
from prs.strategies.strategy import SolvePart

START_WORK, WORK_PER_VARIABLE = 500_000, 100  # what Python takes to set up a solver


class Subsearch:
    """It gives up after so much effort without a better solution."""

    def __init__(
        self, restriction: Restriction, problem: Problem, known: Answer, effort: int, solve_part: SolvePart
    ) -> None:
        self.restriction, self.engine = restriction, restriction.engine
        options = self.engine.options.changed(neighbourhoods=False, symmetry=False)
        self.steps = solve_part(underived(problem), options, None, NO_LIMIT, known)
        self.answer = known
        self.work, self.effort, self.work_limit = 0, effort, effort
        self.is_settled = False
        self.engine.work += START_WORK + WORK_PER_VARIABLE * problem.variable_count

    @property
    def is_over(self) -> bool:
        return self.is_settled or self.work >= self.work_limit

    def search(self, cost: int | None) -> bool:
        """For one slice. If it finds a solution below that cost, the restriction's values become it."""
        start, earlier, self.is_settled = self.work, self.answer.cost, True
        for answer, _, work in self.steps:
            self.answer, self.work = answer, work
            if work >= min(start + SLICE, self.work_limit):
                self.is_settled = False
                break
        self.engine.work += self.work - start
        answer = self.answer
        self.is_settled |= answer.bound is not None and cost is not None and answer.bound >= cost
        if answer.model is None or answer.cost in (None, earlier) or not answer.is_better_than(cost):
            return False
        lift_free_values(self.restriction, answer.model)
        self.work_limit = self.work + self.effort
        return True
