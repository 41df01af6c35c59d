"""Interchangeable rows: sets of literals of which any two can be swapped (Devriendt and others 2016).

Generators seldom show them outright. One swap of two rows is enough, because its conjugates are the other swaps.
The rows may overlap, as the vertices of a graph do in the variables for its edges. Every swap is a product of
symmetries, so a wrong guess about the rows can only make the breaking weaker.
"""

from itertools import pairwise

import numpy as np

from prs.strategies.symmetry.permutations import Effort, Permutation, Table, involution_among_powers

NO_ROW = -1
COLUMNS_TRIED = 3


class Rows:
    """A row is known by its literal in one column."""

    def __init__(self, swap: Table, literal: int) -> None:
        self.size = len(swap)
        self.column = [literal, int(swap[literal])]
        self.swaps = [Permutation.of(np.arange(0)), Permutation.of(swap)]  # of each row with the first
        self.places = {literal: place for place, literal in enumerate(self.column)}
        self.is_in_column = np.zeros(self.size, dtype=bool)
        self.is_in_column[self.column] = True
        self.is_moved = swap != np.arange(self.size)

    def add_if_new(self, swap: Permutation) -> bool:
        """It must swap a known row with an unknown one."""
        hits = np.flatnonzero(self.is_in_column[swap.moved])
        if len(hits) != 1:
            return False
        known, new = int(swap.moved[hits[0]]), int(swap.images[hits[0]])
        if new ^ 1 in self.places:
            return False
        self.swaps.append(swap.renamed(self.swaps[self.places[known]].table(self.size)))
        self.places[new] = len(self.column)
        self.column.append(new)
        self.is_in_column[new] = self.is_moved[swap.moved] = True
        return True

    def grow_by(self, generator: Permutation, effort: Effort) -> bool:
        effort.spend(3, len(generator.moved))
        if not (self.is_moved[generator.moved] & ~self.is_moved[generator.images]).any():
            return False
        table = generator.table(self.size)
        effort.spend(2, 2 * self.size)
        for swap in self.swaps[:0:-1]:
            if not effort.spend(4, 3 * len(swap.moved)):
                break
            if self.add_if_new(swap.renamed(table)):
                return True
        return False

    def grow(self, generators: list[Permutation], effort: Effort) -> None:
        count = 0
        while count < len(self.column) and effort.left > 0:
            count = len(self.column)
            for generator in generators:
                while self.grow_by(generator, effort):
                    pass

    def row_of_literals(self) -> Table:
        """For the literals that lie in just one row, of three or more."""
        counts, rows = np.zeros(self.size, dtype=np.intp), np.full(self.size, NO_ROW)
        for row, swap in enumerate(self.swaps):
            counts[swap.moved] += 1
            rows[swap.moved] = row
        rows[counts != 1] = NO_ROW
        second = self.swaps[1]
        rows[second.images[rows[second.moved] == 1]] = 0
        return rows

    def neighbour_swaps(self) -> list[Permutation]:
        """Of each row with the next, in the order of the problem's variables."""
        order = sorted(range(len(self.column)), key=self.column.__getitem__)
        pairs = [sorted(pair) for pair in pairwise(order)]
        return [self.swaps[high].renamed(self.swaps[low].table(self.size)) for low, high in pairs]


def without_row_moves(generator: Permutation, rows: Rows, row_of: Table, effort: Effort) -> Permutation:
    """Compose it with swaps until it leaves each row in place, if it only permutes these rows."""
    if not effort.spend(2, len(generator.moved)) or not rows.is_in_column[generator.moved].any():
        return generator
    table = generator.table(rows.size)
    targets = row_of[table[rows.column]].tolist()
    effort.spend(8 + len(targets) // 20, 4 * rows.size)
    if sorted(targets) != list(range(len(targets))):
        return generator

    def swap_with_first(row: int) -> None:
        swap = rows.swaps[row]
        table[swap.moved] = table[swap.images]
        targets[0], targets[row] = targets[row], targets[0]
        effort.spend(2, len(swap.moved))

    for row in range(len(targets)):
        if targets[row] != row:
            swap_with_first(row)
            while targets[0] != 0:
                swap_with_first(targets[0])
    return Permutation.of(table)


def rows_around(seed: Permutation, generators: list[Permutation], orbits: Table, effort: Effort) -> Rows | None:
    """The most rows that a column in one of the smallest orbits gives: in the larger ones, rows may overlap."""
    swap = involution_among_powers(seed.table(len(orbits))) if effort.spend(20, 12 * len(orbits)) else None
    if swap is None:
        return None
    moved = np.flatnonzero(swap >> 1 != np.arange(len(swap)) >> 1)
    literals = moved[np.unique(orbits[moved] >> 1, return_index=True)[1]]
    sizes = np.bincount(orbits)[orbits[literals]]
    best = None
    for size, literal in sorted(zip(sizes.tolist(), literals.tolist(), strict=True))[:COLUMNS_TRIED]:
        rows = Rows(swap, literal)
        if size > 2:
            rows.grow(generators, effort)
        if len(rows.column) > (len(best.column) if best else 2):
            best = rows
        if len(rows.column) == size:
            break
    return best


def split_group(
    generators: list[Permutation], orbits: Table, effort: Effort
) -> tuple[list[list[Permutation]], list[Permutation]]:
    """For each set of rows the swaps of neighbours, and the generators that those do not explain."""
    matrices: list[list[Permutation]] = []
    untried, others = list(generators), []
    while untried and effort.spend(len(untried) // 20, 0):
        untried.sort(key=lambda generator: -len(generator.moved))
        others.append(untried.pop())
        rows = rows_around(others[-1], generators, orbits, effort)
        if rows is not None:
            matrices.append(rows.neighbour_swaps())
            row_of = rows.row_of_literals()
            for rest in (untried, others):
                reduced = [without_row_moves(generator, rows, row_of, effort) for generator in rest]
                rest[:] = [generator for generator in reduced if len(generator.moved) > 0]
    return matrices, others + untried
