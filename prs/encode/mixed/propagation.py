"""Bounds that follow from one constraint at a time. They lose no solution."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator

from prs.encode.mixed.constraints import Constraint, Row
from prs.encode.mixed.linear import Linear, Ranges, size_of
from prs.encode.mixed.system import System

MOST_VISITS = 8  # to a constraint, since rows in a circle can move their bounds by 1 for ever
# Of a bound, since a product can square it with each visit; and of one that drifts towards an open end.
MOST_BITS, MOST_DRIFTING_BITS = 4096, 64


class NoSolutionError(Exception):
    """Within the present ranges."""


def limits_from(system: System, side: Linear) -> Iterator[tuple[int, int, int]]:
    """A flexible column, a direction, and how far that way the side lets it go."""
    most, unlimited = system.ranges.reach(side, 1)
    for column in (unlimited or side.terms) if len(unlimited) < 2 else ():
        if column in system.flexible:
            weight = side.terms[column]
            rest = most - weight * (system.ranges.ends(weight)[column] or 0)
            yield column, -1 if weight > 0 else 1, rest // size_of(weight)


def narrow_by(system: System, side: Linear) -> list[tuple[int, bool]]:
    """Returns each column that it narrowed, and whether that closed an end."""
    ranges, narrowed = system.ranges, []
    if (most := ranges.extreme(side, 1)) is not None and most < 0:
        raise NoSolutionError
    for column, direction, distance in limits_from(system, side):
        was_open = ranges.ends(direction)[column] is None
        most_bits = MOST_BITS if was_open or not ranges.is_open(column) else MOST_DRIFTING_BITS
        if distance.bit_length() <= most_bits and ranges.narrow(column, direction * distance, direction):
            narrowed.append((column, was_open))
    return narrowed


def narrow_by_end(ranges: Ranges, column: int, end: int, direction: int) -> bool:
    if (other := ranges.ends(-direction)[column]) is not None and direction * other > direction * end:
        raise NoSolutionError
    return ranges.narrow(column, end, direction)


def narrow_by_all(system: System, constraints: list[Constraint]) -> None:
    """Short ones go first, so that a long one is not visited again for each link of a chain."""
    users: dict[int, list[int]] = defaultdict(list)
    sides: dict[int, list[Linear]] = {}
    ranks = []
    for index, constraint in enumerate(constraints):
        columns = list(constraint.columns())
        ranks.append(len(columns).bit_length() // 4)
        for column in system.flexible.keys() & columns:
            users[column].append(index)
    waiting = {index for indexes in users.values() for index in indexes}
    queue, visits, turn = sorted((ranks[index], 0, index) for index in waiting), Counter[int](), 0
    while queue:
        index, turn = heapq.heappop(queue)[2], turn + 1
        waiting.remove(index)
        visits[index] += 1
        if index not in sides or not isinstance(constraints[index], Row):  # only a row's never change
            sides[index] = constraints[index].sure_sides(system.ranges)
        for side in sides[index]:
            for column, has_closed in narrow_by(system, side):
                for user in users[column]:
                    if user not in waiting and (has_closed or visits[user] < MOST_VISITS):
                        waiting.add(user)
                        heapq.heappush(queue, (ranks[user], turn, user))


def narrow_by_switches(system: System) -> bool:
    """An open end is closed if indicator rows close it for both values of their switch. Returns whether any was."""
    cases: dict[int, tuple[list[Linear], list[Linear]]] = defaultdict(lambda: ([], []))
    for row in system.constraints:
        if isinstance(row, Row) and row.condition and row.condition.is_sufficient:
            cases[row.condition.column][row.condition.value].extend(row.sides())
    has_closed = False
    for if_off, if_on in cases.values():
        off, on = closed_ends(system, if_off), closed_ends(system, if_on)
        for column, direction in off.keys() & on.keys():
            end = direction * max(off[column, direction], on[column, direction])
            has_closed |= narrow_by_end(system.ranges, column, end, direction)
    return has_closed


def closed_ends(system: System, sides: list[Linear]) -> dict[tuple[int, int], int]:
    """The tightest of the limits on open ends."""
    limits = sorted((limit for side in sides for limit in limits_from(system, side)), reverse=True)
    return {(column, way): distance for column, way, distance in limits if system.ranges.ends(way)[column] is None}
