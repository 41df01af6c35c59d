"""From schemas to the actions that could be taken if nothing were ever deleted, by Fast Downward's translator.

It turns disjunctions and quantifiers into derived atoms, and runs the task as a Datalog program (Helmert 2009).
Ignoring deletions only reaches more, so no action of any plan is missed.
"""

import gc
import io
from collections import defaultdict
from collections.abc import Iterable
from contextlib import redirect_stdout
from typing import Any

from fast_downward.translate import build_model, instantiate, normalize, options, pddl

from prs.planning.circuit import FALSE, Circuit, Literals
from prs.planning.formulas import ROOT_TYPE, junction, typed_objects
from prs.planning.ground import Action, Effect, Ground
from prs.planning.task import Formula, Schema, Task, TooLargeError

MOST_ATOMS = 3_000_000
# The default multiplies disjunctions out, which can take exponential room.
OPTIONS = ["domain", "problem", "--condition-normalization-strategy", "axiomatize_disjunctions_existentials"]


class BoundedQueue(build_model.Queue):  # type: ignore[misc]
    """The translator has no limit of its own, and would fill the memory."""

    def push(self, predicate: object, arguments: object, push: Any = build_model.Queue.push) -> None:
        push(self, predicate, arguments)
        if len(self.queue) > MOST_ATOMS:
            raise TooLargeError(f"the task has more than {MOST_ATOMS:,} facts, actions and partial bindings")


def lifted_action(name: str, schema: Schema) -> pddl.Action:
    effects = [
        pddl.Effect(typed_objects(variables), junction(True, condition) if condition else pddl.Truth(), literal)
        for variables, condition, literal in schema.changes
    ]
    parameters = typed_objects(schema.parameters)
    return pddl.Action(name, parameters, len(parameters), schema.precondition, effects, None)


def lifted_task(task: Task) -> pddl.Task:
    """The translator knows no `either`, so each object gets a type of its own, below all that it belongs to."""
    names = sorted(task.members[ROOT_TYPE])
    types = [pddl.Type(f"@{name}") for name in names]
    for name, own in zip(names, types, strict=True):
        own.supertype_names = [kind for kind, members in task.members.items() if name in members]
    objects = typed_objects({name: f"@{name}" for name in names})
    initial = [pddl.Atom(atom[0], atom[1:]) for atom in task.initial]
    actions = [lifted_action(*item) for item in task.schemas.items()]
    axioms = [
        pddl.Axiom(name, typed_objects(rule.parameters), len(rule.parameters), rule.body)
        for name, rules in task.rules.items()
        for rule in rules
    ]
    return pddl.Task("", "", None, types, objects, [], [], initial, task.goal, actions, axioms, False)


def explore(lifted: pddl.Task) -> Any:
    options.set_options(OPTIONS)
    queue, build_model.Queue = build_model.Queue, BoundedQueue
    was_collecting = gc.isenabled()
    gc.disable()  # it makes millions of objects, and no garbage
    try:
        with redirect_stdout(io.StringIO()):  # it reports its progress there
            normalize.normalize(lifted)
            return instantiate.explore(lifted)
    finally:
        build_model.Queue = queue
        if was_collecting:
            gc.enable()


def ground(task: Task) -> Ground:
    """Everything is sorted, because the translator's order follows Python's hashes."""
    lifted = lifted_task(task)
    _, atoms, instances, goal, axioms, _ = explore(lifted)
    derived = {axiom.name for axiom in lifted.axioms}
    keys = sorted((atom.predicate in derived, atom.predicate, atom.args) for atom in atoms)
    numbers = {key[1:]: 2 * number for number, key in enumerate(keys)}
    facts = [(predicate, *terms) for is_derived, predicate, terms in keys if not is_derived]

    def numbered(literals: Iterable[Formula]) -> list[int]:
        return [numbers[literal.predicate, literal.args] + literal.negated for literal in literals]

    rules: list[list[Literals]] = [[] for _ in keys]
    for axiom in axioms:
        rules[numbered([axiom.effect])[0] >> 1].append(tuple(sorted(numbered(axiom.condition))))
    circuit, is_helper = Circuit(len(facts)), [key[1] not in task.rules for key in keys[len(facts) :]]
    meanings = circuit.define([sorted(bodies) for bodies in rules[len(facts) :]], is_helper)

    def meant(literals: Iterable[Formula]) -> list[int]:
        return [meanings[literal >> 1] ^ literal & 1 for literal in numbered(literals)]

    actions = []
    for instance in sorted(instances, key=lambda instance: instance.name):
        name = tuple(instance.name[1:-1].split())
        precondition, cost = circuit.condition(meant(instance.precondition)), task.cost_of(name)
        if precondition is not None and cost is not None:
            causes = defaultdict(list)
            for sign, effects in enumerate((instance.add_effects, instance.del_effects)):
                for condition, atom in effects:
                    causes[numbers[atom.predicate, atom.args] + sign].append(meant(condition) if condition else [])
            actions.append(Action(name, precondition, *resolved(circuit, precondition, causes), cost))
    true = set(task.initial)
    initial = frozenset(2 * number + (fact not in true) for number, fact in enumerate(facts))
    return Ground(facts, circuit.gates, actions, initial, circuit.goal([FALSE] if goal is None else meant(goal)))


def resolved(
    circuit: Circuit, precondition: Literals, causes: dict[int, list[list[int]]]
) -> tuple[Literals, tuple[Effect, ...]]:
    """An action's sure changes and its conditional effects, none of which contradict each other: adding wins."""
    by_condition: dict[Literals, list[int]] = defaultdict(list)
    for change, conditions in causes.items():
        rivals = causes.get(change ^ 1, [])
        if change in precondition:
            continue
        if conditions == [[]] and not rivals:
            by_condition[()].append(change)
            continue
        # Making a literal true if it is false is making it true, unless the action may also do the opposite.
        given = set(precondition) if rivals else {*precondition, change ^ 1}
        veto = [circuit.any_of(rivals) ^ 1] if change & 1 else []
        for literals in conditions:
            condition = circuit.condition(literals + veto)
            if condition is not None and not any(literal ^ 1 in given for literal in condition):
                by_condition[tuple(sorted(set(condition) - given))].append(change)
    changes = tuple(dict.fromkeys(by_condition.pop((), ())))
    return changes, tuple(Effect(condition, tuple(dict.fromkeys(made))) for condition, made in by_condition.items())
