"""What all strategies share: the best solution and the proved bound, both in terms of the original problem.

Strategies see the objective as a goal: whole weights that fit in 64 bits. The objective is at least `offset` plus
`unit` times the goal, and equal to that unless its weights were too wide and lost their last digits. Bounds and limits
on such a goal are still rigorous, only not tight. So a solution may come that is no better than the best, and only then
is the exact limit stated, which takes carry variables.
"""

from collections.abc import Sequence

from prs.native import Int8, Span, int32s
from prs.presolve.derived import Derived
from prs.problem.answer import Answer, Status
from prs.problem.exact import Exact, at_least, at_most
from prs.problem.terms import in_units, packed, value_in
from prs.prooflog.log import log_solution
from prs.prooflog.rules import literal_name, log_rule, log_sum
from prs.prooflog.supposing import log_supposition
from prs.propagate.wide import add_exact
from prs.search.questions import keep_solution, search_under
from prs.search.state import SATISFIED, Search, grow_search, retreat
from prs.strategies.following import follow
from prs.strategies.goal import Goal, demand_better, fill_goal
from prs.strategies.role import Role
from prs.strategies.shares import SLICE

# The LP multiplies the goal, so it needs room. Where digits must go anyway, it gets more than a double can tell apart.
EXACT_BITS, LEADING_BITS = 52, 48


class Incumbent:
    def __init__(
        self, derived: Derived, search: Search, assumptions: Sequence[int] = (), may_lose_solutions: bool = False
    ) -> None:
        self.derived, self.problem = derived, derived.problem
        self.search, self.engine = search, search.engine
        self.assumptions = assumptions  # only plain search can work under these
        self.may_lose_solutions = may_lose_solutions  # only an engine that will get no further question may
        self.is_between_turns = False  # then the engine is at the root, and may be given constraints
        self.turn_count = 0  # of those that have ended
        self.has_all_strategies = False
        self.role = Role()  # a team changes it between turns
        self.model: bytes | None = None
        self.cost: int | None = None
        self.core: tuple[int, ...] | None = None
        self.solution_count = self.goal_bound = 0
        self.cost_work = self.bound_work = 0  # the engine's, when each last moved
        objective, log = self.problem.objective, self.engine.proof
        normal = self.normal = at_least(packed(objective.terms), -objective.constant) if objective else at_least((), 0)
        self.offset = self.bound = -normal.degree
        divisor = normal.common_divisor()
        bits = (normal.total // divisor).bit_length()
        self.is_wide = bits > EXACT_BITS
        unit = self.unit = divisor << (bits - LEADING_BITS if self.is_wide else 0)
        self.most_goal = normal.total // unit
        self.goal, leading = Goal(), in_units(normal.terms, unit)
        fill_goal(self.goal, leading.coefficients, leading.literals)
        rests = [(literal_name(log, x), w % unit) for w, x in normal.terms] if self.is_wide and log.enabled else []
        self.link_id = self.bound_id = log_sum(log, [(derived.link_id, 1), *rests])  # objective >= offset + unit * goal

    @property
    def is_settled(self) -> bool:
        if self.model is not None and (self.cost is None or self.cost <= self.bound):
            return True
        return self.core is not None or self.engine.refuted

    @property
    def goal_cost(self) -> int | None:
        """What a better solution must stay below."""
        return self.goal.limit + 1 if self.goal.has_limit else None

    @property
    def is_cost_moving(self) -> bool:
        """Whether the cost has moved long after the bound last did, and not too long ago."""
        return 2 * self.bound_work < self.cost_work > self.engine.work // 6 and self.goal_bound > 0

    def record_solution(self) -> None:
        """The trail is complete. From now on only better solutions count (Barth 1995)."""
        keep_solution(self.search)
        solution, cost = self.search.phases.solution, None
        self.solution_count += 1
        if self.problem.objective is not None:
            cost = self.offset + value_in(self.normal.terms, bytes(solution.view()))
            if self.cost is not None and cost >= self.cost:
                return self._demand_exactly(self.cost)
        values = self.derived.lift(solution)
        self.model, self.cost = bytes(values[: self.derived.original.variable_count]), cost
        if cost is not None:
            self.cost_work = self.engine.work
            self._log_solution(values, cost)
            self._demand_better(cost)
        return None

    def replay(self, values: Span[Int8]) -> bool:
        """Lead the engine to a solution that was found outside it, and record that. False if a conflict came first."""
        is_reached = follow(self.search, values) == SATISFIED
        if is_reached:
            self.record_solution()
        return is_reached

    def try_literals(self, literals: Sequence[int], budget: int = SLICE) -> None:
        """Record a solution that has them, if a short search finds one. It ends at the root, with no assumptions."""
        if search_under(self.search, int32s(literals), budget) == SATISFIED:
            self.record_solution()
        retreat(self.search, 0)
        self.search.assumptions.clear()

    def _log_solution(self, values: Span[Int8], cost: int) -> None:
        log, objective = self.engine.proof, self.derived.original.objective
        if not self.derived.is_part:
            log_solution(log, values)
        elif log.enabled and objective is not None:
            log_supposition(log, at_most(objective.terms, cost - 1))

    def carry_on(self, known: Answer) -> None:
        """Take what is better in an answer from elsewhere. With a proof, its solution must be the latest there."""
        if known.is_better_than(self.cost):
            self.model, self.cost = known.model, known.cost
        if known.bound is not None and known.bound > self.bound:
            self.bound, self.bound_id = known.bound, log_sum(self.engine.proof, [(known.bound_id, 1)])
            self.goal_bound = (self.bound - self.offset) // self.unit

    def take_over(self, known: Answer) -> None:
        """The same at the root of a loaded engine, which then looks near that solution for a better one."""
        is_better = known.is_better_than(self.cost)
        self.carry_on(known)
        if is_better:
            self.follow_model()

    def follow_model(self) -> None:
        assert self.model is not None and self.cost is not None
        phases, values = self.search.phases, self.derived.project(self.model).view()
        phases.solution.resize(len(self.engine.assignments))
        phases.solution.view()[: len(values)] = phases.best.view()[: len(values)] = values
        self.solution_count += 1
        self._demand_better(self.cost)

    def _demand_better(self, cost: int) -> None:
        log, limit = self.engine.proof, (cost - 1 - self.offset) // self.unit
        if not -1 <= limit < self.most_goal:
            return  # a solution from elsewhere has settled the problem, or is worse than any here
        self.goal.limit_id = log.solution_id
        if self.link_id or self.unit > 1:
            linked = (self.link_id, "+") if self.link_id else ()
            self.goal.limit_id = log_rule(log, "pol", log.solution_id, *linked, self.unit, "d")
        demand_better(self.goal, self.search, limit)

    def _demand_exactly(self, cost: int) -> None:
        assert self.is_wide, "an exact limit lets no such solution through"
        log, search = self.engine.proof, self.search
        retreat(search, 0)
        limit_id = log_sum(log, [(log.solution_id, 1), (self.derived.link_id, 1)])
        add_exact(self.engine, at_most(self.normal.terms, cost - 1 - self.offset), limit_id)
        grow_search(search)
        search.phases.solution.resize(len(self.engine.assignments))

    def refute(self, proof_id: int) -> None:
        """That step of the proof must be a contradiction."""
        retreat(self.search, 0)
        add_exact(self.engine, Exact([], 1), proof_id)

    def raise_bound(self, goal_bound: int, proof_id: int) -> None:
        """That step of the proof must imply `goal >= goal_bound`."""
        if goal_bound > self.goal_bound:
            self.goal_bound, self.bound = goal_bound, self.offset + self.unit * goal_bound
            self.bound_work = self.engine.work
            self.bound_id = log_sum(self.engine.proof, [(proof_id, self.unit), (self.link_id, 1)])

    def answer(self) -> Answer:
        if self.model is None and self.is_settled:
            return Answer(Status.UNSATISFIABLE, core=self.core or ())
        status = Status.UNKNOWN if self.model is None else Status.SATISFIABLE
        if self.problem.objective is None:
            return Answer(status, self.model)
        if self.is_settled:
            return Answer(Status.OPTIMAL, self.model, self.cost, self.cost, 0 if self.engine.refuted else self.bound_id)
        return Answer(status, self.model, self.cost, self.bound, self.bound_id)
