"""Choosing one order of literals for all symmetries, and what to compare under each.

Swaps of neighbouring rows break their whole group if the order follows the rows (Devriendt and others 2016). Under one
order, the greatest solution of each orbit passes every comparison, whichever are chosen or cut short.
"""

from collections.abc import Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from prs.strategies.symmetry.automorphisms import Group
from prs.strategies.symmetry.interchangeable import split_group
from prs.strategies.symmetry.orbits import choose_base, orbit_symmetries
from prs.strategies.symmetry.permutations import Effort, Literals, Permutation, Table, orbits_of
from prs.strategies.symmetry.plan import Comparison, Plan

LONGEST_COMPARISON = 50
# The proof's order has a coefficient of up to this many bits for each compared literal.
MOST_COMPARED = 4000
MOST_ORBIT_CLAUSES = 200
MOST_MOVED = 1_000_000

Numbers = NDArray[np.floating]


def orbit_means(orbits: Table, numbers: Numbers) -> Numbers:
    return np.bincount(orbits, numbers)[orbits] / np.bincount(orbits)[orbits]


def row_keys(matrices: list[list[Permutation]], size: int) -> Table:
    """A rank for each literal that follows its row in the first matrix that moves it, then in the next, and so on."""
    keys, next_key = np.zeros(size, dtype=np.intp), 1
    for swaps in reversed(matrices):
        moved = np.concatenate([swap.moved for swap in swaps])
        places = np.repeat(np.arange(len(swaps)), [len(swap.moved) for swap in swaps])
        literals, inverse = np.unique(moved, return_inverse=True)
        first, last = np.full(len(literals), len(swaps)), np.zeros(len(literals), dtype=np.intp)
        np.minimum.at(first, inverse, places)
        np.maximum.at(last, inverse, places)
        keys[literals[np.lexsort((keys[literals], last, first))]] = next_key + np.arange(len(literals))
        next_key += len(literals)
    return keys


def order_literals(orbits: Table, keys: Table, scores: Numbers, phases: Numbers) -> Literals:
    """One literal of each variable: the one that is seldom true. The orbits that search is busiest with come first."""
    truth = orbit_means(orbits, np.column_stack([phases, 1 - phases]).ravel())
    literals: Literals = np.arange(0, len(orbits), 2) + (truth[::2] > 0.5)
    urgency = orbit_means(orbits, np.repeat(scores, 2))
    return literals[np.lexsort((keys[literals], orbits[literals], -urgency[literals]))]


def compared_literals(symmetry: Permutation, ranks: Table, length: int) -> list[int]:
    ranked = np.flatnonzero(ranks[symmetry.moved] >= 0)
    first = ranked[np.argsort(ranks[symmetry.moved[ranked]])[: 2 * length]]
    images: dict[int, int] = {}
    for literal, image in zip(symmetry.moved[first].tolist(), symmetry.images[first].tolist(), strict=True):
        if images.get(image) != literal and images.get(image ^ 1) != literal ^ 1:
            images[literal] = image
        if image == literal ^ 1:  # the two differ, so the comparison ends here
            break
    return list(images)[:length]


def plan_from(wanted: list[tuple[Permutation, int]], order: Literals, names: Literals) -> Plan:
    """As many of the symmetries as the limits allow, each compared on up to so many literals."""
    ranks = np.full(len(names), -1)
    ranks[order] = np.arange(len(order))
    comparisons, moved_count = [], 0
    compared: set[int] = set()
    for symmetry, length in wanted:
        moved_count += len(symmetry.moved)
        if moved_count > MOST_MOVED or len(compared) > MOST_COMPARED:
            break
        literals = compared_literals(symmetry, ranks, length)
        compared.update(literals)
        images = dict(zip(names[symmetry.moved].tolist(), names[symmetry.images].tolist(), strict=True))
        comparisons.append(Comparison(images, names[literals].tolist()))
    return Plan(names[sorted(compared, key=ranks.__getitem__)].tolist(), comparisons)


def make_plan(group: Group, scores: Sequence[float], phases: Sequence[int], effort: Effort) -> Plan:
    """The scores and phases are those of a search, by variable."""
    size, variables = len(group.literals), group.literals[::2] >> 1
    orbits = orbits_of(group.generators, size)
    matrices, others = split_group(group.generators, orbits, effort)
    swaps, keys = [swap for matrix in matrices for swap in matrix], row_keys(matrices, size)
    order = order_literals(orbits, keys, np.asarray(scores)[variables], np.asarray(phases)[variables])
    in_rows, rest = order[keys[order] > 0], order[keys[order] == 0]
    base = np.array(choose_base(others, rest, size, effort), dtype=np.intp)
    order = np.concatenate([in_rows, base, rest[~np.isin(rest, base)]])
    length = max(1, min(LONGEST_COMPARISON, MOST_COMPARED // len(swaps + others)))
    wanted = [(symmetry, length) for symmetry in swaps + others]
    wanted += [(each, 1) for each in islice(orbit_symmetries(order, swaps, others, size, effort), MOST_ORBIT_CLAUSES)]
    return plan_from(wanted, order, group.literals)
