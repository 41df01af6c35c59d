"""Logistics after Dixon and Ginsberg (2002): planes must bring packages to their destinations in so many steps.

In one step a plane either flies to any place, or stays while any packages are loaded and unloaded.
Variables say only where things are, as in Kautz and Selman's state-based encodings.
"""

import random
from collections.abc import Iterator
from itertools import count, islice, product
from math import comb

MOST_CLAUSES = 4_000_000


class Logistics:
    """`planes[time][plane][place]` and `packages[time][package][spot]` are DIMACS variables.

    A package's spots are the places, then the planes.
    """

    def __init__(self, planes: int, packages: int, places: int, steps: int, seed: int) -> None:
        if min(planes, packages, steps) < 1 or places < 2:
            raise ValueError("there must be at least one plane, one package, two places and one step")
        if clause_count(planes, packages, places, steps) > MOST_CLAUSES:
            raise ValueError(f"these sizes make more than {MOST_CLAUSES:,} clauses")
        chance, fresh, times = random.Random(seed), count(1), range(steps + 1)
        self.place_count = places
        self.bases = [chance.randrange(places) for _ in range(planes)]
        self.routes = [chance.sample(range(places), 2) for _ in range(packages)]
        self.planes = [[list(islice(fresh, places)) for _ in range(planes)] for _ in times]
        self.packages = [[list(islice(fresh, places + planes)) for _ in range(packages)] for _ in times]
        self.variable_count = next(fresh) - 1

    def groups(self) -> list[list[int]]:
        """Exactly one variable of each is true."""
        return [group for things in self.planes + self.packages for group in things]

    def clauses(self) -> Iterator[list[int]]:
        """All but that at most one of each group is true."""
        yield from ([plane[base]] for plane, base in zip(self.planes[0], self.bases, strict=True))
        for first, last, (origin, destination) in zip(self.packages[0], self.packages[-1], self.routes, strict=True):
            yield from ([first[origin]], [last[destination]])
        yield from self.groups()
        for time, package in product(range(len(self.planes) - 1), range(len(self.routes))):
            before, after = self.packages[time][package], self.packages[time + 1][package]
            yield from self.transfers(before, after, time)
            yield from self.transfers(after, before, time)

    def transfers(self, one: list[int], other: list[int], time: int) -> Iterator[list[int]]:
        """A package's spots at both ends of a step, in either order.

        It moves only between a place and a plane, and that plane is at that place at both ends.
        """
        places = self.place_count
        for spot, variable in enumerate(one):
            yield [-variable, other[spot], *(other[places:] if spot < places else other[:places])]
        for plane, place, end in product(range(len(self.bases)), range(places), (time, time + 1)):
            yield [-one[place], -other[places + plane], self.planes[end][plane][place]]


def clause_count(planes: int, packages: int, places: int, steps: int) -> int:
    """Of the CNF, which has a binary clause for each pair in a group."""
    groups = planes * (1 + comb(places, 2)) + packages * (1 + comb(places + planes, 2))
    transfers = 2 * packages * (places + planes + 2 * places * planes)
    return planes + 2 * packages + (steps + 1) * groups + steps * transfers
