"""From a task to a plan, and on to a best one if that is asked for.

Planning as satisfiability (Kautz and Selman 1992): a problem's solutions are the plans of so many steps. Any plan
comes first, then fewer steps, then fewer actions, so that a run that is stopped has a valid plan to show.
"""

from typing import NamedTuple

from prs.options import Options
from prs.planning.counting import fewest_actions_problem
from prs.planning.encoding import Encoding
from prs.planning.grounding import ground
from prs.planning.horizons import Horizons
from prs.planning.mutexes import Mutexes, find_mutexes, most_states
from prs.planning.shortening import scheduled, shortened
from prs.planning.strips import Plan, action_count, pruned
from prs.planning.task import Task, TooLargeError
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.solve.deciding import decided
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.solve.solver import Solver, run_solver


class Request(NamedTuple):
    max_steps: int | None = None
    fewest_steps: bool = False
    fewest_actions: bool = False  # among the plans that meet the other two

    @property
    def counts_steps(self) -> bool:
        """Then steps are independent ones, whose number is a property of the task and not of an order of ours."""
        return self.fewest_steps or self.max_steps is not None


def prepare(task: Task) -> Mutexes:
    """Raises TooLargeError."""
    return find_mutexes(pruned(ground(task)))


def enough_steps(plan: Plan, max_steps: int | None) -> int:
    """A horizon that holds every allowed plan with fewer actions than this one, if need be with one action a step."""
    return action_count(plan) - 1 if max_steps is None else min(action_count(plan) - 1, max_steps)


class Planner:
    """Another thread may read `plan`, `least_steps` and `least_actions` at any time. The two bounds are proved."""

    def __init__(self, request: Request, seed: int, limits: Limits) -> None:
        self.request = request
        # Measured on competition tasks, these three only take time away from the cores.
        self.options = Options(seed=seed, lp=False, local_search=False, neighbourhoods=False)
        self.limits = limits
        self.plan: Plan | None = None
        self.least_steps = self.least_actions = 0
        self.is_unsolvable = False  # in any number of steps

    def run(self, task: Task) -> None:
        """Meet the request, or leave `plan` None because it cannot be met. Raises StoppedError or TooLargeError."""
        request = self.request
        strips, groups, self.is_unsolvable = prepare(task)
        if self.is_unsolvable:
            return
        self.encoding = Encoding(strips, groups, is_ordered=True)
        plan = self.find_any_plan()
        if plan is not None and request.counts_steps:
            # Ordered steps are far easier to search, and their plan often fits into few enough independent ones.
            self.encoding = Encoding(strips, groups, is_ordered=False)
            plan = scheduled(shortened(strips, plan))
            if request.max_steps is not None and len(plan) > request.max_steps:
                plan = self.find_any_plan()
        if plan is None:
            return
        plan = self.keep(plan)
        if request.fewest_steps:
            plan = self.minimise_steps(plan)
        if request.fewest_actions:
            self.minimise_actions(plan, len(plan) if request.fewest_steps else request.max_steps)

    def keep(self, plan: Plan) -> Plan:
        self.plan = plan  # shortening a very long plan can outlast the time limit
        self.plan = shortened(self.encoding.strips, plan)
        return self.plan

    def find_any_plan(self) -> Plan | None:
        encoding, max_steps = self.encoding, self.request.max_steps
        enough = most_states(encoding.fact_count, encoding.groups) - 1  # a shortest plan meets no state twice
        wanted = enough if max_steps is None else min(enough, max_steps)
        longest = min(wanted, encoding.most_steps())
        plan = Horizons(encoding, self.options, self.limits).find_plan(longest)
        if plan is None and longest < wanted:
            raise TooLargeError(f"no plan has at most {longest:,} steps, and this task cannot be encoded for more")
        self.is_unsolvable = plan is None and longest == enough
        return plan

    def minimise_steps(self, plan: Plan) -> Plan:
        """Refute one horizon after another, on one solver."""
        encoding = self.encoding
        problem = Problem(encoding.variable_count(0), encoding.initial_rows())
        session = Session(problem, self.options)
        for steps in range(len(plan)):
            model = decided(session, encoding.goal_literals(steps), self.limits).model
            if model is not None:
                return self.keep(encoding.plan_in(model, steps))
            self.least_steps = steps + 1
            problem.variable_count = encoding.variable_count(steps + 1)
            encoding.append_step(problem.rows, steps)
        return plan

    def minimise_actions(self, plan: Plan, max_steps: int | None) -> None:
        """The plan's own horizon goes first, because it is far smaller and most often holds a best plan too."""
        if 0 < len(plan) < enough_steps(plan, max_steps):
            plan = self.improve(plan, len(plan), is_enough=False)
        if plan:
            plan = self.improve(plan, enough_steps(plan, max_steps), is_enough=True)
        self.least_actions = action_count(plan)

    def improve(self, plan: Plan, steps: int, is_enough: bool) -> Plan:
        """The plan of that many steps with the fewest actions, or this one if that has no fewer."""
        encoding, best = self.encoding, plan

        def note(answer: Answer) -> None:
            nonlocal best
            assert answer.model is not None
            found = encoding.plan_in(answer.model, steps)
            if action_count(found) < action_count(best):
                best = self.keep(found)

        problem = fewest_actions_problem(encoding, steps)
        answer = run_solver(Solver(problem, self.options), self.limits, note)
        if answer.status in (Status.OPTIMAL, Status.UNSATISFIABLE):
            return best
        if is_enough:
            self.least_actions = min(action_count(best), answer.bound or 0)
        raise StoppedError
