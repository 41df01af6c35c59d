"""An engine that holds the first steps of an encoding, and searches them for a plan."""

from collections import deque
from collections.abc import Iterable
from enum import Enum, auto

from prs.native import int32s
from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.ground import Plan
from prs.planning.lists import pack_lists
from prs.planning.support import Support, assume_goals, collect_actions, search_for_plan
from prs.problem.problem import Problem
from prs.problem.rows import Row, Rows
from prs.propagate.loading import new_engine
from prs.search.loop import run_search
from prs.search.state import load_search, new_search
from prs.solve.limits import Limits


class Branching(Enum):
    THRIFTY = auto()  # on the cheapest action that an open subgoal needs, at the earliest time
    PATIENT = auto()  # on the same at any time, because the earliest can be very hard to refute
    ACTIVE = auto()  # on the most active such action, at the earliest time
    PLAIN = auto()  # on the most active of all variables


def new_support(encoding: Encoding) -> Support:
    task, variables = encoding.task, encoding.action_variables
    support = Support(stride=encoding.stride, first_action=variables.start, action_end=variables.stop)
    owners = [encoding.actions[owner - variables.start] for owner, _ in encoding.effects]
    needs = [()] * len(task.facts) + task.gates + [action.precondition for action in encoding.actions]
    needs += [
        owner.precondition + effect.condition for owner, (_, effect) in zip(owners, encoding.effects, strict=True)
    ]
    # Even an action that costs nothing takes a step.
    costs = [action.cost + 1 for action in encoding.actions + owners]
    prices = [min([costs[maker - variables.start] for maker in makers], default=0) for makers in encoding.makers]
    pack_lists(support.makers, encoding.makers)
    pack_lists(support.needs, needs)
    support.prices.extend(prices + [price for price in [1] * len(task.gates) + costs for _ in range(2)])
    return support


class Timeline:
    def __init__(self, encoding: Encoding, options: Options, limits: Limits, support: Support | None = None) -> None:
        self.encoding = encoding
        self.limits = limits
        self.engine = new_engine(options, encoding.variable_count(0))
        self.search = new_search(self.engine)
        self.support = support or new_support(encoding)
        self.steps = 0
        self.load(encoding.initial_rows())

    def load(self, rows: Rows) -> None:
        deque(load_search(self.search, Problem(self.encoding.variable_count(self.steps), rows)), 0)

    def require(self, rows: Iterable[Row]) -> None:
        packed = Rows()
        for row in rows:
            packed.append(row)
        self.load(packed)

    def extend(self, steps: int) -> None:
        """What propagation fixes is left out of later steps, so they hold only what the planning graph reaches."""
        while self.steps < steps:
            self.limits.check()
            rows = Rows()
            self.encoding.append_step(rows, self.steps)
            self.steps += 1
            if self.steps == steps:
                self.encoding.append_budgets(rows, steps)
            self.load(rows)

    def seek(self, steps: int, branching: Branching, work: int) -> int:
        """The outcome of so much search for a plan of that many steps. Raises StoppedError."""
        self.limits.check()
        self.extend(steps)
        self.support.search, self.support.is_thrifty = self.search, branching is not Branching.ACTIVE
        self.support.is_patient = branching is Branching.PATIENT
        assume_goals(self.support, int32s(self.encoding.goal_literals(steps)))
        if branching is Branching.PLAIN:
            return run_search(self.search, self.engine.work + work)
        return search_for_plan(self.support, steps, self.engine.work + work)

    def plan(self, steps: int) -> Plan:
        """After a search that was satisfied."""
        collect_actions(self.support, steps)
        return self.encoding.plan_of(self.support.taken)
