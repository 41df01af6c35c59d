"""A ground task, whose facts are numbers, and what can be left out of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from prs.planning.circuit import FALSE, TRUE, Circuit, Literals
from prs.planning.graphs import inverted
from prs.planning.task import Atom


class Effect(NamedTuple):
    condition: Literals
    changes: Literals


class Action(NamedTuple):
    """It never makes a literal both true and false."""

    name: Atom
    precondition: Literals
    changes: Literals  # the literals that it makes true; none is in the precondition
    effects: tuple[Effect, ...] = ()  # conditional ones
    cost: int = 1
    uses: tuple[tuple[int, int], ...] = ()  # a resource, and how much is taken from it or, if negative, given back

    @property
    def possible_changes(self) -> Literals:
        if not self.effects:
            return self.changes
        return tuple(dict.fromkeys(chain(self.changes, *(effect.changes for effect in self.effects))))


class Resource(NamedTuple):
    """An amount that must not go below zero. Either it is only ever taken, or all that is taken is held by facts."""

    room: int  # at the start
    holders: dict[int, int]  # how much each of these literals holds while it is true


# The actions of each step, in an order in which they can be taken.
Plan = list[list[Action]]


def action_count(plan: Plan) -> int:
    return sum(map(len, plan))


def plan_cost(plan: Plan) -> int:
    return sum(action.cost for action in chain(*plan))


@dataclass(frozen=True)
class Ground:
    facts: list[Atom]
    gates: list[Literals]  # the inputs of each, which come before it
    actions: list[Action]
    initial: frozenset[int]  # a literal of each fact
    goal: Literals
    resources: Sequence[Resource] = ()
    groups: Sequence[Sequence[int]] = ()  # at most one literal of each holds in a reachable state

    @property
    def literal_count(self) -> int:
        """Of facts. Those of gates come next."""
        return 2 * len(self.facts)

    def inputs(self, literal: int) -> Literals:
        """Of a gate's literal: all of these make it true if it is positive, and any one if it is negative."""
        return tuple([part ^ literal & 1 for part in self.gates[(literal >> 1) - len(self.facts)]])

    def with_gates(self, state: Iterable[int]) -> set[int]:
        true = set(state)
        for variable, inputs in enumerate(self.gates, len(self.facts)):
            true.add(2 * variable + (not true.issuperset(inputs)))
        return true

    @cached_property
    def known_leaves(self) -> dict[int, list[int]]:
        return {}

    def leaves(self, literals: Literals) -> Literals:
        """The literals of facts on which these rest: they stay true as long as none of those turns false."""
        first_gate = self.literal_count
        if not self.gates or max(literals, default=0) < first_gate:
            return literals
        for root in literals:
            if root not in self.known_leaves:
                seen, waiting = {root}, [root]
                for literal in waiting:
                    if literal >= first_gate:
                        waiting += (new := [part for part in self.inputs(literal) if part not in seen])
                        seen.update(new)
                self.known_leaves[root] = [literal for literal in waiting if literal < first_gate]
        return tuple({leaf: None for root in literals for leaf in self.known_leaves[root]})

    def needs(self, action: Action) -> Literals:
        """While none of these turns false, the action can still be taken, and to the same effect."""
        if not action.effects:
            return self.leaves(action.precondition)
        tested = [literal ^ sign for effect in action.effects for literal in effect.condition for sign in (0, 1)]
        return self.leaves(tuple(dict.fromkeys([*action.precondition, *tested])))

    def guarded(self, action: Action) -> Literals:
        """What no action before it in its step may make false."""
        if not action.effects:
            return self.needs(action)
        return tuple(dict.fromkeys(chain(self.needs(action), *(effect.changes for effect in action.effects))))


def relevant_actions(task: Ground) -> list[Action]:
    """Those that may make a goal true, or something that another such action needs. Plans do without the rest."""
    makers = inverted(task.literal_count, (action.possible_changes for action in task.actions))
    needed = {*task.leaves(task.goal), *(holder ^ 1 for resource in task.resources for holder in resource.holders)}
    waiting, relevant = list(needed), set()
    while waiting:
        for place in makers[waiting.pop()]:
            if place not in relevant:
                relevant.add(place)
                waiting += (new := [literal for literal in task.needs(task.actions[place]) if literal not in needed])
                needed.update(new)
    return [task.actions[place] for place in sorted(relevant)]


def used_gates(task: Ground, actions: list[Action]) -> list[int]:
    """Their variables, in ascending order."""
    if not task.gates:
        return []
    conditions = [effect.condition for action in actions for effect in action.effects]
    used = {literal >> 1 for literal in chain(task.goal, *conditions, *(action.precondition for action in actions))}
    for variable in reversed(range(len(task.facts), len(task.facts) + len(task.gates))):
        if variable in used:
            used.update(literal >> 1 for literal in task.inputs(2 * variable))
    return sorted(variable for variable in used if variable >= len(task.facts))


def pruned(task: Ground) -> Ground:
    """The task with only its relevant actions, and without the facts that none of them changes."""
    actions = relevant_actions(task)
    kept = sorted(literal >> 1 for literal in set().union(*(a.possible_changes for a in actions)) - task.initial)
    if len(kept) == len(task.facts) and not task.gates:
        return Ground(task.facts, [], actions, task.initial, task.goal, task.resources, task.groups)
    circuit = Circuit(len(kept))
    meanings = {literal ^ sign: (TRUE, FALSE)[sign] for literal in task.initial for sign in (0, 1)}
    meanings |= {2 * fact + sign: 2 * number + sign for number, fact in enumerate(kept) for sign in (0, 1)}
    meant = meanings.__getitem__
    for variable in used_gates(task, actions):
        meanings[2 * variable] = circuit.all_of(map(meant, task.inputs(2 * variable)))
        meanings[2 * variable + 1] = meanings[2 * variable] ^ 1

    def renumbered(literals: Iterable[int]) -> Literals:
        return tuple([literal for literal in map(meant, literals) if literal >= 0])

    remaining = []
    for name, old_precondition, old_changes, old_effects, cost, uses in actions:
        if (precondition := circuit.condition(map(meant, old_precondition))) is None:
            continue
        changes, effects = renumbered(old_changes), []
        for effect in old_effects:
            condition, made = circuit.condition(map(meant, effect.condition)), renumbered(effect.changes)
            if condition and made:
                effects.append(Effect(condition, made))
            elif condition is not None:
                changes += tuple(literal for literal in made if literal not in changes)
        remaining.append(Action(name, precondition, changes, tuple(effects), cost, uses))
    resources = [
        Resource(room, {meant(holder): amount for holder, amount in holders.items() if meant(holder) >= 0})
        for room, holders in task.resources
    ]
    groups = [group for group in map(renumbered, task.groups) if len(group) > 1]
    initial, goal = frozenset(renumbered(task.initial)), circuit.goal(map(meant, task.goal))
    return Ground([task.facts[fact] for fact in kept], circuit.gates, remaining, initial, goal, resources, groups)
