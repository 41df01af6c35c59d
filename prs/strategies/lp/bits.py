"""Integers that are written in bits, as the relaxation sees them: columns that double from one to the next.

The relaxation cares only for their sum, so which bits are fractional is chance, and a cut that only objects to that
moves no bound. So cuts, branching and RENS aim at the sums. A wrong guess at the integers costs nothing but time.
"""

import numpy

from prs.propagate.engine import NONE
from prs.strategies.lp.floats import Array, FloatLp, FloatRows, estimate_of
from prs.strategies.lp.relaxation import Relaxation

MOST_BITS = 50


def signatures(lp: FloatLp) -> tuple[Array, Array]:
    """Two random sums of each column. Saturated rows are left out, since they have cut the top bits short."""
    rows = FloatRows(lp.relaxation, lp.rows)
    is_whole = (rows.lowers - rows.sums(rows.coefficients.clip(None, 0)) > 1 + 1e-9) | (rows.uppers < 1e20)
    sums = []
    for weights in numpy.random.default_rng(0).uniform(1, 2, (2, len(lp.rows) + 1)):
        terms = rows.coefficients * (weights[1:] * is_whole)[rows.term_rows]
        by_rows = numpy.bincount(rows.columns, terms, len(lp.costs))
        sums.append((by_rows + weights[0] * lp.costs / 1024) * (by_rows != 0) * lp.is_open)
    return sums[0], sums[1]


class Bits:
    """Every variable is a bit of one integer, most often the only one."""

    def __init__(self, lp: FloatLp) -> None:
        lengths, others = signatures(lp)
        directions = numpy.divide(others, lengths, out=numpy.zeros(len(lengths)), where=lengths != 0)
        order = numpy.lexsort((abs(lengths), directions.astype(numpy.float32)))
        sizes, count = abs(lengths[order]), len(order)
        follows = numpy.zeros(count, bool)
        is_parallel = abs(numpy.diff(directions[order])) < 1e-9
        follows[1:] = is_parallel & (abs(sizes[1:] - 2 * sizes[:-1]) < 1e-9 * sizes[1:])
        places = (numpy.arange(count) - numpy.maximum.accumulate(~follows * numpy.arange(count))) % MOST_BITS
        self.literals = 2 * order + (lengths[order] < 0)  # each integer's in a row, from its lowest bit
        self.positions = numpy.argsort(order)  # by variable, as are the rest
        self.integers, self.places = (places == 0).cumsum()[self.positions] - 1, places[self.positions]
        self.multiples = 1 << self.places
        self.is_negated = lengths < 0
        self.tops = numpy.bincount(self.integers, self.multiples)[self.integers]
        self.are_many = bool(20 * follows.sum() > lp.is_open.sum())
        lp.engine.work += 10 * lp.pass_work + 20 * count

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

    def as_roundings(self, literals: Array, values: Array, random: numpy.random.Generator) -> Array:
        """Given a literal for some lowest bits, make it say that the integer takes the upper of two values.

        Those are the two beside its sum. A sum that is whole may go either way, by chance.
        """
        floors, lowest = self.floors(values), self.literals[self.positions - self.places] >> 1
        floors -= (random.random(len(floors))[lowest] < 0.5) & (self.sums(values) - floors < 1e-6) & (floors > 0)
        lower, upper = self.written(floors), self.written(floors + 1)
        return numpy.where((lower != upper) & (literals[lowest] != NONE), literals[lowest] + lower, NONE)


def bits_of(relaxation: Relaxation) -> Bits | None:
    if relaxation.matrix.largest <= 1:
        return None
    bits = Bits(FloatLp(relaxation, estimate_of(relaxation)))
    return bits if bits.are_many else None
