"""Orbit fixing: if any literal of an orbit is true, let it be the first (Anders, Brenner and Rattan 2024).

That is a binary clause for each other literal, and the same again for the symmetries that keep the first in place.
Where the orbit has an at-most-one or an at-least-one, probing turns those clauses into units.
"""

from collections.abc import Iterator

import numpy as np

from prs.strategies.symmetry.permutations import Effort, Literals, Permutation, orbits_of


def fixing(generators: list[Permutation], literal: int) -> list[Permutation]:
    return [generator for generator in generators if literal not in generator.moved]


def choose_base(generators: list[Permutation], candidates: Literals, size: int, effort: Effort) -> list[int]:
    """Literals with large orbits, each of which leaves many generators for the next. Ties go to the earlier."""
    base: list[int] = []
    while generators and len(candidates) > 0:
        moved = np.concatenate([generator.moved for generator in generators])
        if not effort.spend(30 + 2 * len(generators), 20 * len(moved) + 10 * size):
            break
        orbits = orbits_of(generators, size)
        sizes, movers = np.bincount(orbits)[orbits][candidates], np.bincount(moved, minlength=size)[candidates]
        if sizes.max() == 1:
            break
        base.append(int(candidates[np.lexsort((movers, -sizes))[0]]))
        generators = fixing(generators, base[-1])
    return base


def reach_orbit(literal: int, generators: list[Permutation], size: int, effort: Effort) -> Iterator[Permutation]:
    """For each other literal of the orbit, a symmetry that takes this one there."""
    if not effort.spend(3 * len(generators), 2 * size * len(generators)):
        return
    tables = [generator.table(size) for generator in generators]
    reached, queue = {literal}, [np.arange(size)]
    for way in queue:
        for table in tables:
            if (image := int(table[way[literal]])) not in reached:
                if not effort.spend(5 + len(tables) // 4, 8 * size):
                    return
                reached.add(image)
                queue.append(table[way])
                yield Permutation.of(queue[-1])


def orbit_symmetries(
    order: Literals, swaps: list[Permutation], others: list[Permutation], size: int, effort: Effort
) -> Iterator[Permutation]:
    """Down the order, while some of the `others` is left: sorted rows imply the clauses that swaps alone give."""
    for literal in order.tolist():
        if not others or not effort.spend(2 * len(swaps + others), sum(len(each.moved) for each in swaps + others)):
            return
        fewer_swaps, fewer_others = fixing(swaps, literal), fixing(others, literal)
        if len(fewer_swaps + fewer_others) < len(swaps + others):
            by_swaps = orbits_of(swaps, size)
            effort.spend(30, 20 * size)
            for symmetry in reach_orbit(literal, swaps + others, size, effort):
                if by_swaps[symmetry.images[symmetry.moved == literal][0]] != by_swaps[literal]:
                    yield symmetry
        swaps, others = fewer_swaps, fewer_others
