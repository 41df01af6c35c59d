"""A ground task as rows, one step at a time.

Each step has `stride` variables: the facts at its start, then its actions, then helpers. The actions of a step all find
their preconditions at its start, and their effects agree. Beyond that there are two kinds of step:
in an independent one, no action deletes a precondition of another; in an ordered one (Rintanen's exists-step), none
deletes a precondition of a later one, which lets far more happen at once.
"""

from collections.abc import Iterable, Sequence

from prs.planning.lists import Lists, append_clauses, append_lists, pack_lists
from prs.planning.ordering import disablers_last
from prs.planning.strips import Plan, Strips, by_fact
from prs.planning.task import TooLargeError, atom_text
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, Rows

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
        """For one fact. Of the actions that both require and delete it, any two clash in either order."""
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


class Encoding:
    def __init__(self, strips: Strips, groups: list[list[int]], is_ordered: bool) -> None:
        self.strips = strips
        self.groups = groups
        self.actions = disablers_last(strips) if is_ordered else strips.actions
        self.fact_count = len(strips.facts)
        self.action_variables = range(self.fact_count, self.fact_count + len(self.actions))
        self.adders = self.variables_by_fact(action.additions for action in self.actions)
        self.deleters = self.variables_by_fact(action.deletions for action in self.actions)
        requirers = self.variables_by_fact(action.precondition for action in self.actions)
        exclusions = Exclusions(self.action_variables.stop, is_ordered)
        for fact in range(self.fact_count):
            exclusions.protect(set(requirers[fact]), set(self.deleters[fact]))
        self.stride = max(1, exclusions.variable_count)
        mutexes = [[2 * (self.stride + fact) for fact in group] for group in groups]
        self.clauses = pack_lists(Lists(), self.transition_clauses() + exclusions.clauses)  # of the first step
        self.at_most_ones = pack_lists(Lists(), exclusions.at_most_ones + mutexes)
        self.step_size = len(self.clauses.items) + len(self.at_most_ones.items)

    def variables_by_fact(self, lists: Iterable[tuple[int, ...]]) -> list[list[int]]:
        return [[self.fact_count + place for place in places] for places in by_fact(self.fact_count, lists)]

    def transition_clauses(self) -> list[Sequence[int]]:
        """An action implies its precondition and its effects, and a fact changes only through an action."""
        clauses: list[Sequence[int]] = []
        later = 2 * self.stride
        for variable, action in zip(self.action_variables, self.actions, strict=True):
            idle = 2 * variable + 1
            clauses += [(idle, 2 * fact) for fact in action.precondition]
            clauses += [(idle, later + 2 * fact) for fact in action.additions]
            clauses += [(idle, later + 2 * fact + 1) for fact in action.deletions]
        for fact in range(self.fact_count):
            clauses.append([2 * fact, later + 2 * fact + 1, *(2 * adder for adder in self.adders[fact])])
            clauses.append([2 * fact + 1, later + 2 * fact, *(2 * deleter for deleter in self.deleters[fact])])
        return clauses

    def variable_count(self, steps: int) -> int:
        return steps * self.stride + self.fact_count

    def initial_rows(self) -> Rows:
        rows, initial = Rows(), set(self.strips.initial)
        append_clauses(rows, [[2 * fact + (fact not in initial)] for fact in range(self.fact_count)])
        return rows

    def append_step(self, rows: Rows, step: int) -> None:
        append_lists(rows.packed, self.clauses, AT_LEAST, step * self.stride)
        append_lists(rows.packed, self.at_most_ones, AT_MOST, step * self.stride)

    def goal_literals(self, steps: int) -> list[int]:
        return [2 * (steps * self.stride + fact) for fact in self.strips.goal]

    def problem(self, steps: int) -> Problem:
        """Its solutions are the plans of that many steps, some of which may be empty."""
        self.require_room(steps)
        rows = self.initial_rows()
        for step in range(steps):
            self.append_step(rows, step)
        append_clauses(rows, [[literal] for literal in self.goal_literals(steps)])
        return Problem(self.variable_count(steps), rows)

    def most_steps(self, further_literals: int = 0) -> int:
        return min(MOST_STEPS, MOST_LITERALS // max(1, self.step_size + further_literals))

    def require_room(self, steps: int, further_literals: int = 0) -> None:
        if steps > (most := self.most_steps(further_literals)):
            raise TooLargeError(f"this task can be encoded for at most {most:,} steps, not {steps:,}")

    def plan_of(self, action_variables: Iterable[int]) -> Plan:
        steps: dict[int, list[int]] = {}
        for variable in sorted(action_variables):
            steps.setdefault(variable // self.stride, []).append(variable % self.stride - self.fact_count)
        return [[self.actions[place] for place in places] for places in steps.values()]

    def plan_in(self, model: bytes, steps: int) -> Plan:
        variables = (step * self.stride + variable for step in range(steps) for variable in self.action_variables)
        return self.plan_of(variable for variable in variables if model[variable])

    def names(self, steps: int) -> list[str]:
        """Of all variables, such as `(at ball1 rooma) at time 0` and `(move rooma roomb) in step 1`."""
        facts, actions = map(atom_text, self.strips.facts), (atom_text(action.name) for action in self.actions)
        labels = [(f"{fact} at time", 0) for fact in facts] + [(f"{action} in step", 1) for action in actions]
        labels += [("a helper in step", 1)] * (self.stride - len(labels))
        names = [f"{label} {time + offset}" for time in range(steps + 1) for label, offset in labels]
        return names[: self.variable_count(steps)]
