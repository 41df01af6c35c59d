"""Permutations of the movable literals, which are numbered from 0 among themselves."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Literals = NDArray[np.intp]
Table = NDArray[np.intp]  # the image of every literal
# What one call into numpy costs, in the engine's units of work.
CALL = 150


class Effort:
    """Counted work, so that runs repeat."""

    def __init__(self, budget: int) -> None:
        self.left = budget

    def spend(self, calls: int, items: int) -> bool:
        self.left -= CALL * calls + items // 4
        return self.left > 0


class Permutation(NamedTuple):
    moved: Literals
    images: Literals

    @staticmethod
    def of(table: Table) -> "Permutation":
        moved = np.flatnonzero(table != np.arange(len(table)))
        return Permutation(moved, table[moved])

    def table(self, size: int) -> Table:
        table = np.arange(size)
        table[self.moved] = self.images
        return table

    def renamed(self, table: Table) -> "Permutation":
        """The conjugate: it does to the images what this does to the literals."""
        return Permutation(table[self.moved], table[self.images])


def involution_among_powers(table: Table) -> Table | None:
    """The power whose square is the identity, if it is one of the first few."""
    identity, power = np.arange(len(table)), table
    for _ in range(12):
        if np.array_equal(power, identity):
            break
        if np.array_equal(power[power], identity):
            return power
        power = table[power]
    return None


def orbits_of(permutations: list[Permutation], size: int) -> Table:
    """The least literal of each literal's orbit."""
    least = np.arange(size)
    if not permutations:
        return least
    moved, images = map(np.concatenate, zip(*permutations, strict=True))
    while len(apart := np.flatnonzero(least[moved] != least[images])):
        moved, images = moved[apart], images[apart]
        left, right = least[moved], least[images]
        np.minimum.at(least, np.maximum(left, right), np.minimum(left, right))
        while not np.array_equal(least[least], least):
            least = least[least]
    return least
