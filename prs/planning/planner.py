"""From a task to a plan, and on to a best one if that is asked for.

Planning as satisfiability (Kautz and Selman 1992): a problem's solutions are the plans of so many steps. Any plan
comes first, then fewer steps, then a lower cost, so that a run that is stopped has a valid plan to show.
"""

from dataclasses import replace
from typing import NamedTuple

from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.ground import Ground, Plan, plan_cost, pruned
from prs.planning.horizons import Horizons
from prs.planning.mutexes import Mutexes, find_mutexes, most_states
from prs.planning.objectives import cheap_walk_problem, cheapest_plan_problem
from prs.planning.resources import Counted, count_resources
from prs.planning.shortening import scheduled, shortened
from prs.planning.stages import Stages
from prs.planning.task import TooLargeError
from prs.planning.timeline import Timeline
from prs.planning.windows import Windows
from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.solve.deciding import decided
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.solve.solver import Solver, run_solver

HEAD_START = 50_000_000  # in work, before stages join in: a plan for all goals at once tends to be shorter
PATIENCE = 100  # windows in a row that bring nothing


class Request(NamedTuple):
    max_steps: int | None = None
    fewest_steps: bool = False
    fewest_actions: bool = False  # among the plans that meet the two above
    cheapest: bool = False  # likewise

    @property
    def counts_steps(self) -> bool:
        """Then steps are independent ones, whose number is a property of the task and not of an order of ours."""
        return self.fewest_steps or self.max_steps is not None


def holders_are_exact(mutexes: Mutexes) -> bool:
    """No action takes room for a holder that is true already."""
    holders = {holder for resource in mutexes.task.resources for holder in resource.holders}
    takings = ((action, holder) for action in mutexes.task.actions for holder in holders.intersection(action.changes))
    return not any(mutexes.may_join(action.precondition, holder) for action, holder in takings)


def prepare(task: Ground, request: Request) -> tuple[Counted, bool]:
    """The task to encode, and whether it plainly has no plan. Counting resources would change what a step is."""
    task = pruned(task)
    if request.fewest_actions:
        task = replace(task, actions=[action._replace(cost=1) for action in task.actions])
    if not request.counts_steps and (counted := count_resources(task)).spellings:
        mutexes = find_mutexes(pruned(counted.task))
        if holders_are_exact(mutexes):
            return counted._replace(task=mutexes.task), mutexes.rule_out_goal
    mutexes = find_mutexes(task)
    return Counted(mutexes.task, []), mutexes.rule_out_goal


class Planner:
    """Another thread may read `plan` and the bounds at any time. They are proved, and are about the allowed plans."""

    def __init__(self, request: Request, seed: int, limits: Limits) -> None:
        self.request = request
        # Measured on competition tasks, these three only take time away from the cores.
        self.options = Options(seed=seed, lp=False, local_search=False, neighbourhoods=False)
        self.limits = limits
        self.plan: Plan | None = None
        self.least_steps = self.least_cost = 0  # for the fewest actions, each costs 1
        self.cheapest_within = 0  # no plan of at most so many steps is cheaper
        self.is_unsolvable = False  # in any number of steps

    def run(self, ground: Ground, has_metric: bool) -> None:
        """Meet the request, or leave `plan` None because it cannot be met. Raises StoppedError or TooLargeError."""
        request = self.request
        self.counted, self.is_unsolvable = prepare(ground, request)
        if self.is_unsolvable:
            return
        task = self.task = self.counted.task
        self.encoding = Encoding(task, is_ordered=True)
        plan = self.find_any_plan()
        if plan is not None and request.counts_steps:
            # Ordered steps are far easier to search, and their plan often fits into few enough independent ones.
            self.encoding = Encoding(task, is_ordered=False)
            plan = scheduled(task, shortened(task, plan, keeps_steps=False))
            if request.max_steps is not None and len(plan) > request.max_steps:
                plan = self.find_any_plan()
        if plan is None:
            return
        plan = self.keep(plan)
        if request.fewest_steps:
            plan = self.minimise_steps(plan)
        if (has_metric or request.cheapest) and not (request.counts_steps or request.fewest_actions):
            plan = self.replan_windows(plan)
        if request.fewest_actions or request.cheapest or (has_metric and self.limits.deadline is not None):
            self.minimise_cost(plan, len(plan) if request.fewest_steps else request.max_steps)

    def keep(self, plan: Plan) -> Plan:
        self.plan = plan  # shortening a very long plan can outlast the time limit
        self.plan = shortened(self.task, plan, self.request.counts_steps)
        return self.plan

    def find_any_plan(self) -> Plan | None:
        encoding, max_steps = self.encoding, self.request.max_steps
        enough = most_states(self.task) - 1  # a shortest plan meets no state twice
        wanted = enough if max_steps is None else min(enough, max_steps)
        longest = min(wanted, encoding.most_steps())
        horizons = Horizons(Timeline(encoding, self.options, self.limits), longest)
        stages = Stages(encoding, self.options, self.limits)
        stage_turns, has_stages = stages.turns(), max_steps is None and len(self.task.goal) > 1
        while horizons.open:
            is_stages_turn = has_stages and stages.work + HEAD_START < horizons.work
            if (plan := next(stage_turns) if is_stages_turn else horizons.take_turn()) is not None:
                return plan
        if longest < wanted:
            raise TooLargeError(f"no plan has at most {longest:,} steps, and this task cannot be encoded for more")
        self.is_unsolvable = longest == enough
        return None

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

    def replan_windows(self, plan: Plan) -> Plan:
        """Until they stall. If there is time to use up and no proof to seek, they then get more work instead."""
        windows, idle = Windows(self.task, self.options, self.limits), 0
        while plan_cost(plan):
            better = windows.improve(plan)
            idle = 0 if plan_cost(better) < plan_cost(plan) else idle + 1
            plan = plan if better is plan else self.keep(better)
            if idle >= PATIENCE or windows.has_settled_whole:
                if self.request.cheapest or self.limits.deadline is None or windows.has_settled_whole:
                    break
                windows.work, idle = 2 * windows.work, 0
        return plan

    def enough_steps(self, plan: Plan, max_steps: int | None) -> int:
        """A horizon that holds an allowed plan that is cheaper, if there is one, if need be with one action a step."""
        bounds = [most_states(self.task) - 1] + ([] if max_steps is None else [max_steps])
        if least := min(action.cost for action in self.task.actions):
            bounds.append((plan_cost(plan) - 1) // least)
        return min(bounds)

    def has_cheap_walk(self, steps: int, plan: Plan) -> bool:
        """Where some actions cost nothing, only a search can tell how many steps the plan's cost pays for."""
        if all(action.cost for action in self.task.actions):
            return True
        problem = cheap_walk_problem(self.encoding, steps + 1, plan_cost(plan) - 1)
        return decided(Session(problem, self.options), [], self.limits).model is not None

    def minimise_cost(self, plan: Plan, max_steps: int | None) -> None:
        """The plan's own horizon goes first, because it is far smaller and most often holds a best plan too."""
        steps = len(plan)
        while plan_cost(plan):
            enough = self.enough_steps(plan, max_steps)
            steps = min(steps, enough)
            plan = self.cheapest_plan(plan, steps, is_enough=steps == enough)
            self.cheapest_within = steps
            enough = self.enough_steps(plan, max_steps)
            if steps >= enough or not self.has_cheap_walk(steps, plan):
                break
            steps = enough if self.request.fewest_actions or enough <= 3 * steps else steps + steps // 2 + 1
        self.least_cost = plan_cost(plan)

    def cheapest_plan(self, plan: Plan, steps: int, is_enough: bool) -> Plan:
        """That of so many steps, or this one if that is no cheaper."""
        encoding, best = self.encoding, plan

        def note(answer: Answer) -> None:
            nonlocal best
            assert answer.model is not None
            found = encoding.plan_in(answer.model, steps)
            if plan_cost(found) < plan_cost(best):
                best = self.keep(found)

        answer = run_solver(Solver(cheapest_plan_problem(encoding, steps), self.options), self.limits, note)
        if answer.status in (Status.OPTIMAL, Status.UNSATISFIABLE):
            return best
        if is_enough:
            self.least_cost = min(plan_cost(best), answer.bound or 0)
        raise StoppedError
