"""What all strategies share: the best solution and the proved bound."""

from collections.abc import Sequence

from prs.native import int32s, int64s
from prs.problem.answer import Answer, Status
from prs.problem.exact import at_least, at_most
from prs.problem.problem import Problem
from prs.problem.rows import PACKED_LIMIT
from prs.prooflog.rules import log_rule
from prs.propagate.store import BOUND
from prs.propagate.wide import add_exact
from prs.search.questions import keep_solution
from prs.search.state import Search, failed_assumptions, grow_search, retreat
from prs.strategies.goal import Goal, cost_of, demand_better, discard_bound, fill_goal, log_improvement


class Incumbent:
    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem = problem
        self.search = search
        self.engine = search.engine
        self.goal = Goal()
        self.model: bytes | None = None
        self.cost: int | None = None
        self.solution_count = 0
        self.assumptions: Sequence[int] = ()  # only plain search can work under these
        self.core: tuple[int, ...] | None = None
        self.may_lose_solutions = False  # only an engine that will get no further question may
        self.is_between_turns = False  # then the engine is at the root, and may be given constraints
        self.bound_id = self.goal_bound = 0
        objective = problem.objective
        normal = at_least(objective.terms, -objective.constant) if objective else at_least((), 0)
        self.offset = self.bound = -normal.degree  # the objective is this plus `unit` times the goal
        self.unit = normal.common_divisor()
        self.is_wide = 2 * normal.total // self.unit >= PACKED_LIMIT
        if not self.is_wide:
            weights = int64s([weight // self.unit for weight, _ in normal.terms])
            fill_goal(self.goal, weights, int32s([literal for _, literal in normal.terms]))

    @property
    def is_settled(self) -> bool:
        if self.model is not None and (self.cost is None or self.cost <= self.bound):
            return True
        return self.core is not None or self.engine.refuted

    def record_solution(self) -> None:
        """The trail is complete. From now on only better solutions count (Barth 1995)."""
        keep_solution(self.search)
        self.model = bytes(self.search.phases.solution[: self.problem.variable_count])
        self.solution_count += 1
        if self.problem.objective is not None:
            log_improvement(self.goal, self.search)
            self._demand_better()

    def take_over(self, model: bytes, limit_id: int) -> None:
        """The same for a solution from another engine. That step of the proof must ask for a better one."""
        solution = self.search.phases.solution
        solution.resize(len(self.engine.assignments))
        solution.view()[: len(model)] = self.search.phases.best.view()[: len(model)] = memoryview(model).cast("b")
        self.model, self.goal.limit_id = model, limit_id
        self.solution_count += 1
        self._demand_better()

    def _demand_better(self) -> None:
        objective, solution = self.problem.objective, self.search.phases.solution
        assert objective is not None and self.model is not None
        if not self.is_wide:
            if self.unit > 1:
                self.goal.limit_id = log_rule(self.engine.proof, "pol", self.goal.limit_id, self.unit, "d")
            goal_cost = cost_of(self.goal, solution)
            self.cost = self.offset + self.unit * goal_cost
            demand_better(self.goal, self.search, goal_cost)
            return
        self.cost = objective.cost(self.model)
        retreat(self.search, 0)
        discard_bound(self.engine, BOUND)
        add_exact(self.engine, at_most(objective.terms, self.cost - 1 - objective.constant), self.goal.limit_id, BOUND)
        grow_search(self.search)

    def record_core(self) -> None:
        self.core = failed_assumptions(self.search)

    def raise_bound(self, goal_bound: int, proof_id: int) -> None:
        """That step of the proof must imply `goal >= goal_bound`."""
        if goal_bound > self.goal_bound:
            self.goal_bound, self.bound = goal_bound, self.offset + self.unit * goal_bound
            self.bound_id = log_rule(self.engine.proof, "pol", proof_id, self.unit, "*")

    def answer(self) -> Answer:
        if self.model is None and self.is_settled:
            return Answer(Status.UNSATISFIABLE, core=self.core or ())
        status = Status.UNKNOWN if self.model is None else Status.SATISFIABLE
        if self.problem.objective is None:
            return Answer(status, self.model)
        if self.is_settled:
            return Answer(Status.OPTIMAL, self.model, self.cost, self.cost, 0 if self.engine.refuted else self.bound_id)
        return Answer(status, self.model, self.cost, self.bound, self.bound_id)
