"""A program in the coordinates of a reduced basis.

The integer solutions of the equalities are one point plus a lattice (Aardal, Hurkens and Lenstra 2000). In a reduced
basis of that lattice, the last coordinates take few values within the polytope, however large the numbers of the rows
are. Each coordinate is a linear function of the integers with whole coefficients, so a proof can split on it.
"""

from collections.abc import Iterator, Sequence

from prs.strategies.knapsacks.lattice.bases import chunks
from prs.strategies.knapsacks.lattice.program import Program, Row, dot
from prs.strategies.knapsacks.lattice.reduction import Basis
from prs.strategies.knapsacks.lattice.tree import Bounded, Tree, plant_tree

WORK_PER_PRODUCT = 8  # of Python's numbers


class Reformulation:
    """The integers are `origin + sum(value * vector)`, where a value is a coordinate less its middle."""

    def __init__(self, program: Program, rows: list[Row], basis: Basis) -> None:
        """The rows are those beside the equalities."""
        self.program, self.rows = program, rows
        count = basis.count
        self.dimension = count - len(program.equalities)
        self.vectors = [vector[:count] for vector in chunks(basis.vectors.view(), basis.size)]
        self.by_integer = [list(entries) for entries in zip(*self.vectors, strict=True)]
        self.coordinates = [program.coordinate(dual) for dual in chunks(basis.duals.view(), count)]
        middles = [coordinate.middle for coordinate in self.coordinates]
        self.origin = [dot(entries, middles) for entries in self.by_integer]
        self.is_empty = any(coordinate.low > coordinate.high for coordinate in self.coordinates)
        self.work = WORK_PER_PRODUCT * count * count * (4 + len(rows) + 5 * len(program.equalities))

    def forms(self) -> Iterator[Bounded]:
        """The integers and then the rows."""
        for entries, start, top in zip(self.by_integer, self.origin, self.program.tops, strict=True):
            yield Bounded(entries, start, 0, top)
        for row in self.rows:
            entries = [dot(row.coefficients, vector) for vector in self.vectors]
            yield Bounded(entries, dot(row.coefficients, self.origin), row.low, row.high)

    def new_tree(self) -> Tree | None:
        ranges = [(each.low - each.middle, each.high - each.middle) for each in self.coordinates]
        return plant_tree(self.forms(), ranges, self.dimension)

    def literals_at(self, values: Sequence[int]) -> list[int]:
        places = zip(self.program.integers, self.origin, self.by_integer, strict=True)
        return [x for integer, start, entries in places for x in integer.literals_for(start + dot(entries, values))]
