"""Finding the numbers that a task spells out in facts, such as fuel and capacity, so that rows can count them.

A ladder is a set of facts of which one holds, and which actions only exchange for each other. Actions that differ in
nothing but their rung are a family. If the rungs have heights such that each family always moves by the same amount,
and can do so wherever that stays on the ladder, one action can stand for the family, and a number for the ladder.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, pairwise
from math import lcm
from typing import NamedTuple

from prs.planning.graphs import inverted, search_trees
from prs.planning.ground import Action, Ground, Plan, Resource
from prs.planning.task import Atom

MOST_RUNGS = 2000

Family = dict[tuple[int, int], Action]  # by the rung that it leaves and the one that it reaches
Spelling = dict[tuple[Atom, int], Atom]  # the member that a family's action stands for, by the room that there is


class Counted(NamedTuple):
    task: Ground
    spellings: list[Spelling]  # by resource

    def names(self, plan: Plan) -> list[list[Atom]]:
        """The actions as the task names them."""
        rooms = [resource.room for resource in self.task.resources]

        def spelled(action: Action) -> Atom:
            name = action.name
            for resource, amount in reversed(action.uses):
                name = self.spellings[resource][name, rooms[resource]]
                rooms[resource] -= amount
            return name

        return [[spelled(action) for action in step] for step in plan]


def linked_facts(task: Ground) -> Iterator[set[int]]:
    """Sets of facts of one predicate that actions exchange for each other, and of which one holds at first."""
    links: list[list[int]] = [[] for _ in range(task.literal_count)]
    for action in task.actions:
        for old in action.precondition:
            if not old & 1 and old ^ 1 in action.changes:
                new = [x for x in action.changes if not x & 1 and task.facts[x >> 1][0] == task.facts[old >> 1][0]]
                if len(new) == 1:
                    links[old] += new
                    links[new[0]].append(old)
    for rungs in search_trees(links, range(len(links))):
        if 2 < len(rungs) <= MOST_RUNGS and len(task.initial.intersection(rungs)) == 1:
            yield set(rungs)


def split_families(task: Ground, rungs: set[int]) -> tuple[list[Action], dict[Action, Family]] | None:
    """The actions that leave the rungs alone, and the families. None unless the rungs are a ladder."""
    literals = rungs | {rung ^ 1 for rung in rungs}
    if not literals.isdisjoint(chain(task.goal, *task.gates)):
        return None
    others, families = [], defaultdict[Action, Family](dict)
    for action in task.actions:
        if action.effects and not literals.isdisjoint(chain(*chain(*action.effects))):
            return None
        old, new = literals.intersection(action.precondition), literals.intersection(action.changes)
        if not old and not new:
            others.append(action)
            continue
        if len(old) != 1 or len(new & rungs) != 1 or new - rungs != {min(old) ^ 1}:
            return None
        precondition, changes = (tuple(sorted(set(part) - literals)) for part in (action.precondition, action.changes))
        families[Action((), precondition, changes, *action[3:])][min(old), min(new & rungs)] = action
    return others, families


def guess_heights(rungs: list[int], families: list[Family]) -> dict[int, int] | None:
    """The one solution, up to scale and shift, of the equations that each family's moves are equal."""
    moves = [(*one, *other) for family in families for one, other in pairwise(family)]
    if len(moves) < len(rungs) - 2:
        return None
    import numpy as np

    signs, places, gram = np.array([1, -1, -1, 1]), np.searchsorted(rungs, moves), np.zeros((len(rungs), len(rungs)))
    np.add.at(gram, (places[:, :, None], places[:, None, :]), np.outer(signs, signs))
    values, vectors = np.linalg.eigh(gram + 1)  # the ones rule out a shift
    if values[0] > 1e-9 or values[1] < 1e-9:
        return None
    heights = vectors[:, 0] - vectors[0, 0]
    ratios = [Fraction(height).limit_denominator(10 * MOST_RUNGS) for height in heights / max(heights, key=abs)]
    scale = lcm(*(ratio.denominator for ratio in ratios))
    return {rung: int(ratio * scale) for rung, ratio in zip(rungs, ratios, strict=True)}


def family_amount(family: Family, rooms: dict[int, int]) -> int | None:
    """What each member takes, if that is the same, and if there is a member for every room that allows it."""
    amount, *others = {rooms[old] - rooms[new] for old, new in family}
    most = max(rooms.values())
    allowed = {rung for rung, room in rooms.items() if 0 <= room - amount <= most}
    return amount if not others and allowed == {old for old, _ in family} else None


def find_holders(task: Ground, actions: list[Action], amounts: list[int]) -> dict[int, int] | None:
    """Facts that account for every amount that is taken or given back."""
    makers = inverted(task.literal_count, (action.possible_changes for action in actions))
    holders = {}
    for fact in range(0, task.literal_count, 2):
        taken = {amounts[place] for place in makers[fact]} | {-amounts[place] for place in makers[fact ^ 1]}
        if len(taken) == 1 and min(taken) > 0 and all(fact in actions[x].precondition for x in makers[fact ^ 1]):
            holders[fact] = min(taken)
    for action, amount in zip(actions, amounts, strict=True):
        touched = [literal for literal in action.possible_changes if literal & ~1 in holders]
        if len(touched) != (amount != 0) or not set(touched) <= set(action.changes):
            return None
    return holders


def with_resource(
    counted: Counted, others: list[Action], families: dict[Action, Family], heights: dict[int, int]
) -> Counted | None:
    task, lowest = counted.task, min(heights.values())
    rooms = {rung: height - lowest for rung, height in heights.items()}
    if len(set(rooms.values())) < len(rooms):
        return None
    actions, amounts = others.copy(), [0] * len(others)
    spelling: Spelling = {}
    for common, family in families.items():
        if not (amount := family_amount(family, rooms)):
            return None
        name = min(member.name for member in family.values())
        actions.append(common._replace(name=name, uses=(*common.uses, (len(task.resources), amount))))
        amounts.append(amount)
        spelling |= {(name, rooms[old]): member.name for (old, _), member in family.items()}
    if (holders := {} if min(amounts) >= 0 else find_holders(task, actions, amounts)) is None:
        return None
    (room,) = [rooms[rung] for rung in task.initial.intersection(rooms)]
    if room + sum(holders[holder] for holder in task.initial.intersection(holders)) > max(rooms.values()):
        return None  # giving all back would run off the ladder
    task = replace(task, actions=actions, resources=[*task.resources, Resource(room, holders)])
    return Counted(task, [*counted.spellings, spelling])


def count_resources(task: Ground) -> Counted:
    """The result has the same plans, provided that no action makes a holder true that is true already."""
    counted = Counted(task, [])
    for rungs in linked_facts(task):
        if any(not rungs.isdisjoint(resource.holders) for resource in counted.task.resources):
            continue
        split = split_families(counted.task, rungs)
        if split and (heights := guess_heights(sorted(rungs), list(split[1].values()))):
            downwards = {rung: -height for rung, height in heights.items()}
            counted = with_resource(counted, *split, heights) or with_resource(counted, *split, downwards) or counted
    return counted
