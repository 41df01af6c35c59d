"""Bounds that keep a best solution, because columns beyond them can be moved back at no cost.

Take upper bounds; lower ones are their mirror image. The *members* are columns that cost no less when they grow. Each
side that a member needs to be large for gives it either a *need*, past which the side holds whatever the others are,
or a *lag* behind one other member, as in `start2 >= start1 + 3`. Call a member held if it is at most its need, or at
most a lag above one that is held. All the others can go down by 1 together. So some best solution has only held
members, and none of those exceeds the largest need plus one lag for each member.
"""

from collections import defaultdict
from collections.abc import Iterable

from prs.encode.mixed.linear import Linear, size_of
from prs.encode.mixed.system import System
from prs.encode.parts import connected_parts
from prs.formats.decimals import Number


def narrow_by_dominance(system: System, movable: Iterable[int], direction: int) -> bool:
    """Narrow those columns at their ends in that direction. Returns whether any end moved."""
    members = {column for column in movable if direction * system.cost.terms.get(column, 0) >= 0}
    members -= {column for product in system.products.values() for column in product.columns()}
    involved = [each for each in system.constraints if not members.isdisjoint(each.columns())]
    shift = Shift(system, members, direction, [side for each in involved for side in each.possible_sides()])
    shift.drop_unsuited()
    moved = [system.ranges.narrow(column, direction * end, direction) for column, end in shift.horizons().items()]
    return any(moved)


class Shift:
    """Its numbers are distances in its direction."""

    def __init__(self, system: System, members: set[int], direction: int, sides: list[Linear]) -> None:
        self.ranges, self.members, self.direction, self.sides = system.ranges, members, direction, sides

    def needed_in(self, side: Linear, sign: int = 1) -> list[int]:
        """The members that the side wants far out; or with -1, far back."""
        wanted = sign * self.direction
        return [column for column, weight in side.terms.items() if column in self.members and wanted * weight > 0]

    def leader_in(self, side: Linear, needed: list[int]) -> int | None:
        """The member that the only needed one must stay ahead of."""
        leaders = self.needed_in(side, -1)
        is_lag = len(needed) == len(leaders) == 1 and side.terms[needed[0]] == -side.terms[leaders[0]]
        return leaders[0] if is_lag else None

    def drop_unsuited(self) -> None:
        users: dict[int, list[Linear]] = defaultdict(list)
        for side in self.sides:
            for column in self.members.intersection(side.terms):
                users[column].append(side)
        waiting = dict.fromkeys(self.sides)
        while waiting:
            side = waiting.popitem()[0]
            if needed := self.needed_in(side):
                unlimited = set(self.ranges.reach(side, -1)[1]) - {self.leader_in(side, needed)}
                for column in needed:
                    if unlimited and unlimited != {column}:
                        self.members.remove(column)
                        waiting.update(dict.fromkeys(users[column]))

    def horizons(self) -> dict[int, Number]:
        backs = self.ranges.ends(-self.direction)
        needs: dict[int, list[Number]] = {
            column: [] if (back := backs[column]) is None else [self.direction * back]
            for column in sorted(self.members)
        }
        lags: dict[int, Number] = dict.fromkeys(needs, 0)  # the largest behind each member
        leaders: dict[int, list[int]] = {column: [column] for column in needs}
        for side in self.sides:
            needed, least = self.needed_in(side), self.ranges.reach(side, -1)[0]
            leader = self.leader_in(side, needed)
            for column in needed:
                rest = least - self.least_term(side, column) - (0 if leader is None else self.least_term(side, leader))
                distance = -(rest // size_of(side.terms[column]))
                if leader is None:
                    needs[column].append(distance)
                else:
                    lags[leader] = max(lags[leader], distance)
                    leaders[column].append(leader)
        horizons: dict[int, Number] = {column: max(each, default=0) for column, each in needs.items()}
        for part in connected_parts(leaders):
            farthest = max(horizons[column] for column in part) + sum(lags[column] for column in part)
            horizons.update({column: farthest for column in part if len(leaders[column]) > 1})
        return horizons

    def least_term(self, side: Linear, column: int) -> Number:
        """Its share of the finite part of the side's least value."""
        weight = side.terms[column]
        return weight * (self.ranges.ends(-weight)[column] or 0)
