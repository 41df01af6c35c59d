"""A planning task as PDDL states it."""

from typing import Any, NamedTuple

# A predicate, a function or an action, then its arguments. Variables begin with a question mark, and no two
# declarations share one.
Atom = tuple[str, ...]
Variables = dict[str, str]  # the type of each
# A condition in the classes of the translator, with negations only at atoms and with no constants.
Formula = Any


class Change(NamedTuple):
    """For all values of the variables that meet the condition, the literal is made true."""

    variables: Variables
    condition: list[Formula]
    literal: Formula


class Schema(NamedTuple):
    parameters: Variables
    precondition: Formula
    changes: list[Change]
    costs: list[int | Atom]  # to be added up


class Rule(NamedTuple):
    """One way to derive a predicate."""

    parameters: Variables
    body: Formula


class Task(NamedTuple):
    members: dict[str, set[str]]  # the objects of each type, and of each `either`
    schemas: dict[str, Schema]
    rules: dict[str, list[Rule]]
    strata: dict[str, int]  # a derived predicate depends on none above it, and is the negation only of those below
    initial: list[Atom]
    values: dict[Atom, int]  # of functions
    goal: Formula
    has_metric: bool

    def cost_of(self, action: Atom) -> int | None:
        """None if a function has no value there, so that the action cannot be taken."""
        schema, total = self.schemas[action[0]], 0
        for term in schema.costs:
            binding = dict(zip(schema.parameters, action[1:], strict=True))
            value = term if isinstance(term, int) else self.values.get(tuple(binding.get(word, word) for word in term))
            if value is None:
                return None
            total += value
        return total if self.has_metric else 1


def atom_text(atom: Atom) -> str:
    return f"({' '.join(atom)})"


class TooLargeError(Exception):
    """The task is past one of the planner's limits, which the text names."""
