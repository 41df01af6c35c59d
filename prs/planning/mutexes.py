"""Groups of literals of which at most one holds in any reachable state, and the actions that this rules out.

Two literals exclude each other if `pairs.py` never reaches them together. Cliques of such pairs become at-most-one
rows, which the engine can count with. They are implied, so leaving some out loses no plan.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from prs.native import int32s
from prs.planning.ground import Ground
from prs.planning.lists import pack_lists
from prs.planning.pairs import Pairs, extend_pairs, start_pairs

# Larger tasks go without, because time and memory grow with the square.
MOST_FACTS = 20_000
# The groups may hold this many facts for each fact and action, so that they never dwarf the rest of a step.
GROUP_ALLOWANCE = 4


class Mutexes(NamedTuple):
    task: Ground  # with its groups, and without the actions that can never be taken
    rule_out_goal: bool
    may_join: Callable[[Iterable[int], int], bool]  # whether a fact may be true while a condition holds


def bits_of(facts: Iterable[int]) -> int:
    return sum(1 << fact for fact in facts)


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def reachable_pairs(task: Ground, numbers: dict[int, int]) -> tuple[list[int], list[bool]]:
    """For each numbered literal, the bits of those that may hold beside it. For each action, whether it may be taken.

    Gates are taken to hold, and conditional effects to make true all that they can and to make nothing false.
    """

    def numbered(literals: Iterable[int], sign: int = 0) -> list[int]:
        return [numbers[literal ^ sign] for literal in literals if literal ^ sign in numbers]

    pairs = Pairs()
    pack_lists(pairs.preconditions, [numbered(action.precondition) for action in task.actions])
    pack_lists(pairs.additions, [numbered(action.possible_changes) for action in task.actions])
    pack_lists(pairs.deletions, [numbered(action.changes, 1) for action in task.actions])
    start_pairs(pairs, len(numbers), int32s(numbered(task.initial)))
    while extend_pairs(pairs):
        pass
    matrix, width = pairs.matrix.view(), pairs.width
    rows = (array("I", matrix[start : start + width]) for start in range(0, len(matrix), width))
    return [int.from_bytes(row, "little") for row in rows], list(pairs.is_applicable)


def covering_cliques(neighbours: list[int]) -> Iterator[list[int]]:
    """Maximal cliques that cover every edge of a graph, chosen greedily: one from each vertex in turn."""
    uncovered = neighbours.copy()
    while any(uncovered):
        for vertex in range(len(neighbours)):
            if not uncovered[vertex]:
                continue
            clique, candidates = [vertex], neighbours[vertex]
            while candidates:
                clique.append(lowest_bit(candidates & uncovered[vertex] or candidates))
                candidates &= neighbours[clique[-1]]
            others = ~bits_of(clique)
            for member in clique:
                uncovered[member] &= others
            yield clique


def most_states(task: Ground) -> int:
    """A bound on the reachable values of the facts, from splitting them among the groups."""
    unplaced, states = set(range(len(task.facts))), 1
    for group in sorted(task.groups, key=len, reverse=True):
        facts = unplaced.intersection(literal >> 1 for literal in group)
        states *= 1 + len(facts)
        unplaced -= facts
    return states << len(unplaced)


def find_mutexes(task: Ground) -> Mutexes:
    """Of the negative literals, only those that a precondition or the goal asks for take part."""
    asked = set(task.goal).union(*(action.precondition for action in task.actions))
    literals = [literal for literal in range(task.literal_count) if not literal & 1 or literal in asked]
    is_hopeless = any(goal >= task.literal_count and goal & 1 and not task.inputs(goal) for goal in task.goal)
    if len(literals) > MOST_FACTS:
        return Mutexes(task, is_hopeless, lambda condition, literal: True)
    numbers = {literal: number for number, literal in enumerate(literals)}
    beside, is_applicable = reachable_pairs(task, numbers)
    reached = bits_of(number for number, bits in enumerate(beside) if bits)
    groups, allowance = [], GROUP_ALLOWANCE * (len(literals) + len(task.actions))
    for clique in covering_cliques([reached & ~bits if bits else 0 for bits in beside]):
        allowance -= len(clique)
        if allowance < 0:
            break
        if len(clique) > 2 or literals[clique[0]] != literals[clique[1]] ^ 1:
            groups.append([literals[number] for number in clique])

    def may_join(condition: Iterable[int], literal: int) -> bool:
        return all(beside[numbers[literal]] >> numbers[other] & 1 for other in condition if other in numbers)

    is_hopeless = is_hopeless or not all(may_join(task.goal, goal) for goal in task.goal if goal in numbers)
    return Mutexes(
        replace(task, actions=list(compress(task.actions, is_applicable)), groups=groups), is_hopeless, may_join
    )
