"""A planning task as PDDL states it, and the replay of a plan on it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

# A predicate or an action, then its arguments. Parameters begin with a question mark.
Atom = tuple[str, ...]
# Equality and types are predicates that no action changes. No PDDL name can be mistaken for theirs.
EQUALS = "="


def type_predicate(names: Iterable[str]) -> str:
    return "- " + " ".join(names)


def atom_text(atom: Atom) -> str:
    return f"({' '.join(atom)})"


class Literals(NamedTuple):
    positive: list[Atom]
    negative: list[Atom]


class Schema(NamedTuple):
    name: str
    parameters: list[str]
    precondition: Literals  # it gives every parameter a type
    effect: Literals


class Task(NamedTuple):
    schemas: list[Schema]
    initial: list[Atom]
    goal: Literals


class TooLargeError(Exception):
    """The task is past one of the planner's limits, which the text names."""


def replay(task: Task, plan: Iterable[Atom]) -> bool:
    """Whether the actions can be taken in that order and reach the goal. It relies on nothing that grounding did."""
    schemas, state = {schema.name: schema for schema in task.schemas}, set(task.initial)

    def bound(atoms: list[Atom], binding: dict[str, str]) -> Iterator[Atom]:
        return (tuple(binding.get(word, word) for word in atom) for atom in atoms)

    def holds(condition: Literals, binding: dict[str, str]) -> bool:
        positive, negative = condition
        return state.issuperset(bound(positive, binding)) and state.isdisjoint(bound(negative, binding))

    for name, *arguments in plan:
        schema = schemas[name]
        binding = dict(zip(schema.parameters, arguments, strict=True))
        if not holds(schema.precondition, binding):
            return False
        state.difference_update(bound(schema.effect.negative, binding))
        state.update(bound(schema.effect.positive, binding))
    return holds(task.goal, {})
