"""Integers that are written in bits, as the relaxation sees them: columns that double from one to the next.

The relaxation cares only for their sum, so which bits are fractional is chance, and a cut that only objects to that
moves no bound. So cuts, branching and RENS aim at the sums. A wrong guess at the integers costs nothing but time.
"""

import numpy

from prs.presolve.derived import Derived
from prs.propagate.engine import NONE, UNASSIGNED
from prs.strategies.lp.floats import Array, array_of
from prs.strategies.lp.relaxation import Changes, Relaxation, list_costs
from prs.strategies.lp.signatures import pick_sums, sum_columns

MOST_BITS = 50
HIGH = 0.9  # of an integer's range
WEIGHT_OF_COSTS = 1 / 3000


def signatures_of(derived: Derived, relaxation: Relaxation) -> Array:
    """By variable, and 0 for one that is fixed or in no row."""
    count, costs = relaxation.matrix.variable_count, Changes().coefficients
    sums: Array = numpy.zeros(derived.original.variable_count)
    picked: Array = numpy.zeros(count)
    sum_columns(derived.original.rows.packed, sums)
    pick_sums(derived.numbering, sums, picked)
    list_costs(relaxation, costs)
    is_open = array_of(relaxation.search.engine.values)[: 2 * count : 2] == UNASSIGNED
    relaxation.search.engine.work += 20_000 + 2 * len(derived.original.rows.packed.literals) + 30 * count
    return (picked + WEIGHT_OF_COSTS * array_of(costs)) * (picked != 0) * is_open


def in_doubling_order(sizes: Array) -> Array:
    """Equal columns are dealt out in turn, to as many integers."""
    order = numpy.argsort(sizes, kind="stable")
    copies = numpy.empty(len(sizes), int)
    copies[order] = places_in_runs(numpy.diff(sizes[order], prepend=-1) == 0)
    return numpy.lexsort((sizes, copies, numpy.frexp(sizes)[0]))


def places_in_runs(follows: Array) -> Array:
    places = numpy.arange(len(follows))
    return places - numpy.maximum.accumulate(~follows * places)


class Bits:
    """Every variable is a bit of one integer, most often the only one."""

    def __init__(self, signatures: Array) -> None:
        order = in_doubling_order(abs(signatures))
        sizes = abs(signatures[order])
        places = places_in_runs((sizes == 2 * numpy.append(0, sizes[:-1])) & (sizes > 0)) % MOST_BITS
        lowest = order[numpy.arange(len(order)) - places]
        self.literals = 2 * order + (signatures[order] * signatures[lowest] < 0)  # each integer's, from its lowest bit
        self.positions = numpy.argsort(order)  # by variable, as are the rest
        self.integers, self.places = (places == 0).cumsum()[self.positions] - 1, places[self.positions]
        self.are_many = bool(20 * numpy.count_nonzero(places) > numpy.count_nonzero(sizes))
        self.multiples = 1 << self.places
        self.is_negated = self.literals[self.positions] % 2 == 1
        self.tops = numpy.bincount(self.integers, self.multiples)[self.integers]

    def sums(self, values: Array) -> Array:
        """By variable: the value of its integer."""
        return numpy.bincount(self.integers, abs(self.is_negated - values) * self.multiples)[self.integers]

    def floors(self, values: Array) -> Array:
        """By variable, and below the top of its integer."""
        return numpy.minimum(numpy.floor(self.sums(values) + 1e-6), self.tops - 1).astype(int)

    def written(self, sums: Array) -> Array:
        """The values that give those whole sums."""
        return ((sums >> self.places) & 1) ^ self.is_negated

    def tidied(self, values: Array) -> Array:
        """The same sums, each as a mix of the two whole numbers beside it."""
        floors = self.floors(values)
        share = (self.sums(values) - floors).clip(0, 1)
        return (1 - share) * self.written(floors) + share * self.written(floors + 1)

    def ends(self, values: Array) -> tuple[Array, Array]:
        """By variable: its value at the nearer end of its integer, and how far that is. In doubt, the lower end."""
        sums = self.sums(values)
        is_high = sums > numpy.where(self.tops > 1, HIGH * self.tops, 0.5)
        return is_high ^ self.is_negated, numpy.where(is_high, self.tops - sums, sums)

    def as_roundings(self, literals: Array, values: Array, random: numpy.random.Generator) -> Array:
        """Given a literal for some lowest bits, make it say that the integer takes the upper of two values.

        Those are the two beside its sum. A sum that is whole may go either way, by chance.
        """
        floors, lowest = self.floors(values), self.literals[self.positions - self.places] >> 1
        floors -= (random.random(len(floors))[lowest] < 0.5) & (self.sums(values) - floors < 1e-6) & (floors > 0)
        lower, upper = self.written(floors), self.written(floors + 1)
        return numpy.where((lower != upper) & (literals[lowest] != NONE), literals[lowest] + lower, NONE)


def bits_of(derived: Derived, relaxation: Relaxation) -> Bits | None:
    if relaxation.matrix.largest <= 1:
        return None
    bits = Bits(signatures_of(derived, relaxation))
    return bits if bits.are_many else None
