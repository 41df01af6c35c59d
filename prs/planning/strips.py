"""A ground task, whose facts are numbers and whose conditions are positive, and what can be left out of it."""

from collections.abc import Iterable
from typing import NamedTuple

from prs.planning.task import Atom

Facts = tuple[int, ...]


class Action(NamedTuple):
    name: Atom
    precondition: Facts
    additions: Facts  # none is in the precondition
    deletions: Facts  # none is added


class Strips(NamedTuple):
    facts: list[Atom]
    actions: list[Action]
    initial: Facts
    goal: Facts


# The actions of each step, in an order in which they can be taken.
Plan = list[list[Action]]


def action_count(plan: Plan) -> int:
    return sum(map(len, plan))


def by_fact(fact_count: int, lists: Iterable[Facts]) -> list[list[int]]:
    """For each fact, the places of the lists that have it."""
    places: list[list[int]] = [[] for _ in range(fact_count)]
    for place, facts in enumerate(lists):
        for fact in facts:
            places[fact].append(place)
    return places


def relevant_actions(strips: Strips) -> list[Action]:
    """Those that add a goal, or a precondition of another such action. Any plan stays one without the rest."""
    adders = by_fact(len(strips.facts), (action.additions for action in strips.actions))
    needed, waiting, relevant = set(strips.goal), list(strips.goal), set()
    while waiting:
        for place in adders[waiting.pop()]:
            relevant.add(place)
            for fact in strips.actions[place].precondition:
                if fact not in needed:
                    needed.add(fact)
                    waiting.append(fact)
    return [strips.actions[place] for place in sorted(relevant)]


def pruned(strips: Strips) -> Strips:
    """The task with only its relevant actions, and without the facts that then neither change nor stand in the way."""
    actions, initial = relevant_actions(strips), set(strips.initial)
    kept = {fact for action in actions for fact in action.deletions if fact in initial}
    kept |= {fact for action in actions for fact in action.precondition + action.additions} - initial
    kept |= set(strips.goal) - initial
    if len(kept) == len(strips.facts):
        return strips._replace(actions=actions)
    numbers = {fact: number for number, fact in enumerate(sorted(kept))}

    def renumbered(facts: Facts) -> Facts:
        return tuple([numbers[fact] for fact in facts if fact in numbers])

    actions = [Action(action.name, *map(renumbered, action[1:])) for action in actions]
    return Strips(
        [strips.facts[fact] for fact in numbers], actions, renumbered(strips.initial), renumbered(strips.goal)
    )
