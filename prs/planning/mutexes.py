"""Groups of facts of which at most one holds in any reachable state, and the actions that this rules out.

Two facts exclude each other if `pairs.py` never reaches them together. Cliques of such pairs become at-most-one rows,
which the engine can count with. They are implied, so leaving some out loses no plan.
"""

from array import array
from collections.abc import Iterable, Iterator
from itertools import compress
from typing import NamedTuple

from prs.native import int32s
from prs.planning.lists import pack_lists
from prs.planning.pairs import Pairs, extend_pairs, start_pairs
from prs.planning.strips import Strips

# Larger tasks go without, because time and memory grow with the square.
MOST_FACTS = 20_000
# The groups may hold this many facts for each fact and action, so that they never dwarf the rest of a step.
GROUP_ALLOWANCE = 4


class Mutexes(NamedTuple):
    strips: Strips  # without the actions that can never be taken
    groups: list[list[int]]
    rule_out_goal: bool


def bits_of(facts: Iterable[int]) -> int:
    return sum(1 << fact for fact in facts)


def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def reachable_pairs(strips: Strips) -> tuple[list[int], list[bool]]:
    """For each fact, the bits of those that may hold beside it. For each action, whether it may ever be taken."""
    pairs = Pairs()
    pack_lists(pairs.preconditions, [action.precondition for action in strips.actions])
    pack_lists(pairs.additions, [action.additions for action in strips.actions])
    pack_lists(pairs.deletions, [action.deletions for action in strips.actions])
    start_pairs(pairs, len(strips.facts), int32s(strips.initial))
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


def most_states(fact_count: int, groups: list[list[int]]) -> int:
    """A bound on the reachable states, from splitting the facts among the groups."""
    unplaced, states = set(range(fact_count)), 1
    for group in sorted(groups, key=len, reverse=True):
        states *= 1 + len(unplaced.intersection(group))
        unplaced.difference_update(group)
    return states << len(unplaced)


def find_mutexes(strips: Strips) -> Mutexes:
    if len(strips.facts) > MOST_FACTS:
        return Mutexes(strips, [], False)
    beside, is_applicable = reachable_pairs(strips)
    reached = bits_of(fact for fact, bits in enumerate(beside) if bits)
    groups, allowance = [], GROUP_ALLOWANCE * (len(strips.facts) + len(strips.actions))
    for group in covering_cliques([reached & ~bits if bits else 0 for bits in beside]):
        allowance -= len(group)
        if allowance < 0:
            break
        groups.append(group)
    goal, actions = bits_of(strips.goal), list(compress(strips.actions, is_applicable))
    return Mutexes(strips._replace(actions=actions), groups, any(goal & ~beside[fact] for fact in strips.goal))
