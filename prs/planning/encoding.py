"""A ground task as rows, one step at a time.

Each step has `stride` variables: the facts and gates at its start, then its actions, their conditional effects, and
helpers. The actions of a step all find their conditions at its start, and their effects agree. There are two kinds of
step: in an independent one, no action may falsify what another needs; in an ordered one (Rintanen's exists-step), none
may falsify what a later one needs, which lets far more happen at once.
"""

from collections.abc import Iterable, Sequence

from prs.planning.graphs import components, inverted
from prs.planning.ground import Action, Ground, Plan
from prs.planning.lists import Lists, append_clauses, append_lists, pack_lists
from prs.planning.task import TooLargeError, atom_text
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, Row, Rows

MOST_LITERALS = 40_000_000  # over all steps
MOST_STEPS = 10_000


class Exclusions:
    """Rows, linear in size, that keep actions from disabling each other within a step."""

    def __init__(self, first_helper: int, is_ordered: bool) -> None:
        self.variable_count = first_helper
        self.is_ordered = is_ordered
        self.clauses: list[Sequence[int]] = []
        self.at_most_ones: list[Sequence[int]] = []

    def protect(self, requirers: set[int], deleters: set[int]) -> None:
        """For one literal. Of the actions that both require and delete it, any two clash in either order."""
        consumers = requirers & deleters
        if len(consumers) > 1:
            self.at_most_ones.append([2 * action for action in sorted(consumers)])
        for earlier, later in ((deleters - consumers, requirers), (consumers, requirers - consumers)):
            if earlier and later:
                self.forbid(sorted(earlier | later) if self.is_ordered else [*earlier, *later], earlier)

    def forbid(self, sequence: list[int], disablers: set[int]) -> None:
        """No disabler may go with one of the others that comes after it. A helper stands for all disablers so far."""
        so_far: list[int] = []
        for action in sequence:
            if action in disablers:
                so_far.append(action)
                continue
            if len(so_far) > 1:
                helper, self.variable_count = self.variable_count, self.variable_count + 1
                self.clauses.extend((2 * earlier + 1, 2 * helper) for earlier in so_far)
                so_far = [helper]
            self.clauses.extend((2 * earlier + 1, 2 * action + 1) for earlier in so_far)


def falsified(action: Action) -> list[int]:
    return [literal ^ 1 for literal in action.possible_changes]


def disablers_last(task: Ground) -> list[Action]:
    """An order in which actions come before those that disable them (Rintanen, Heljanko and Niemelä).

    The graph goes from an action to the literals that it makes false, and on to the actions that need them.
    """
    first = task.literal_count
    graph = [*inverted(first, map(task.guarded, task.actions), first), *map(falsified, task.actions)]
    return [task.actions[vertex - first] for component in components(graph) for vertex in component if vertex >= first]


class Encoding:
    """The rows of a step do not depend on the task's initial state, its goal or the room in its resources."""

    def __init__(self, task: Ground, is_ordered: bool) -> None:
        self.task = task
        self.actions = disablers_last(task) if is_ordered else task.actions
        first = self.state_size = len(task.facts) + len(task.gates)
        self.action_variables = range(first, first + len(self.actions))
        self.effects = [
            (first + place, effect) for place, action in enumerate(self.actions) for effect in action.effects
        ]
        changes = [action.changes for action in self.actions] + [effect.changes for _, effect in self.effects]
        self.makers = inverted(task.literal_count, changes, first)
        holders = [holder for resource in task.resources for holder in resource.holders]
        self.held = {holder: 2 * variable for variable, holder in enumerate(holders, first + len(changes))}
        exclusions = Exclusions(first + len(changes) + len(holders), is_ordered)
        requirers = inverted(task.literal_count, map(task.guarded, self.actions), first)
        for literal, deleters in enumerate(inverted(task.literal_count, map(falsified, self.actions), first)):
            if deleters and requirers[literal]:
                exclusions.protect(set(requirers[literal]), set(deleters))
        self.stride = max(1, exclusions.variable_count)
        mutexes = [[2 * self.stride + literal for literal in group] for group in task.groups]
        self.clauses = pack_lists(Lists(), self.transition_clauses(changes) + exclusions.clauses)  # of the first step
        self.at_most_ones = pack_lists(Lists(), exclusions.at_most_ones + mutexes)
        self.step_size = len(self.clauses.items) + len(self.at_most_ones.items)

    def transition_clauses(self, changes: list[tuple[int, ...]]) -> list[Sequence[int]]:
        """An action implies its precondition and its effects, and a fact changes only through an action."""
        clauses: list[Sequence[int]] = []
        later = 2 * self.stride

        def define(output: int, inputs: list[int]) -> None:
            clauses.extend((output ^ 1, literal) for literal in inputs)
            clauses.append([output, *(literal ^ 1 for literal in inputs)])

        for variable, action in zip(self.action_variables, self.actions, strict=True):
            clauses += [(2 * variable + 1, literal) for literal in action.precondition]
        for variable, made in enumerate(changes, self.state_size):
            clauses += [(2 * variable + 1, later + literal) for literal in made]
        for literal, makers in enumerate(self.makers):
            clauses.append([literal, later + literal ^ 1, *(2 * maker for maker in makers)])
        for variable, (owner, effect) in enumerate(self.effects, self.action_variables.stop):
            define(2 * variable, [2 * owner, *effect.condition])
        for variable, inputs in enumerate(self.task.gates, len(self.task.facts)):
            define(later + 2 * variable, [later + literal for literal in inputs])
        return clauses + [(holder + shift ^ 1, held) for holder, held in self.held.items() for shift in (0, later)]

    def variable_count(self, steps: int) -> int:
        return steps * self.stride + self.state_size

    def initial_rows(self) -> Rows:
        rows = Rows()
        append_clauses(rows, [[literal] for literal in sorted(self.task.with_gates(self.task.initial))])
        return rows

    def append_step(self, rows: Rows, step: int) -> None:
        """A capacity must have room for all that is held at either end of the step, so that any order fits."""
        append_lists(rows.packed, self.clauses, AT_LEAST, step * self.stride)
        append_lists(rows.packed, self.at_most_ones, AT_MOST, step * self.stride)
        for room, holders in self.task.resources:
            if holders:
                terms = [(amount, self.held[holder] + 2 * step * self.stride) for holder, amount in holders.items()]
                rows.append(
                    Row(terms, AT_MOST, room + sum(holders[held] for held in self.task.initial & holders.keys()))
                )

    def total(self, weights: Iterable[int], steps: int) -> list[tuple[int, int]]:
        """The terms of a sum over all actions taken, given a weight for each action."""
        terms = [term for term in zip(weights, self.action_variables, strict=True) if term[0]]
        return [(weight, 2 * (step * self.stride + variable)) for step in range(steps) for weight, variable in terms]

    def append_budgets(self, rows: Rows, steps: int) -> None:
        """One weighted row over all these steps for each resource that is only ever taken."""
        for number, (room, holders) in enumerate(self.task.resources):
            if not holders:
                amounts = (dict(action.uses).get(number, 0) for action in self.actions)
                rows.append(Row(self.total(amounts, steps), AT_MOST, room))

    def goal_literals(self, steps: int) -> list[int]:
        return [2 * steps * self.stride + literal for literal in self.task.goal]

    def walks(self, steps: int) -> Problem:
        """Its solutions are the ways to take that many steps, some of which may be empty."""
        self.require_room(steps)
        rows = self.initial_rows()
        for step in range(steps):
            self.append_step(rows, step)
        self.append_budgets(rows, steps)
        return Problem(self.variable_count(steps), rows)

    def problem(self, steps: int) -> Problem:
        """Its solutions are the plans of that many steps."""
        problem = self.walks(steps)
        append_clauses(problem.rows, [[literal] for literal in self.goal_literals(steps)])
        return problem

    def most_steps(self, further_literals: int = 0) -> int:
        return min(MOST_STEPS, MOST_LITERALS // max(1, self.step_size + further_literals))

    def require_room(self, steps: int, further_literals: int = 0) -> None:
        if steps > (most := self.most_steps(further_literals)):
            raise TooLargeError(f"this task can be encoded for at most {most:,} steps, not {steps:,}")

    def plan_of(self, action_variables: Iterable[int]) -> Plan:
        steps: dict[int, list[int]] = {}
        for variable in sorted(action_variables):
            steps.setdefault(variable // self.stride, []).append(variable % self.stride - self.state_size)
        return [[self.actions[place] for place in places] for places in steps.values()]

    def plan_in(self, model: bytes, steps: int) -> Plan:
        variables = (step * self.stride + variable for step in range(steps) for variable in self.action_variables)
        return self.plan_of(variable for variable in variables if model[variable])

    def names(self, steps: int) -> list[str]:
        """Of all variables, such as `(at ball1 rooma) at time 0` and `(move rooma roomb) in step 1`."""
        labels = [(f"{atom_text(fact)} at time", 0) for fact in self.task.facts]
        labels += [("a condition at time", 0)] * len(self.task.gates)
        labels += [(f"{atom_text(action.name)} in step", 1) for action in self.actions]
        labels += [("a helper in step", 1)] * (self.stride - len(labels))
        names = [f"{label} {time + offset}" for time in range(steps + 1) for label, offset in labels]
        return names[: self.variable_count(steps)]
