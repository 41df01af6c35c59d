"""Bounds from the linear relaxation. HiGHS only proposes multipliers: the sum of sides that they give is exact."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

import highspy
import numpy

from prs.encode.mixed.constraints import Constraint
from prs.encode.mixed.linear import Linear, Ranges, size_of
from prs.encode.mixed.propagation import narrow_by, narrow_by_end
from prs.encode.mixed.system import System
from prs.formats.decimals import Number
from prs.strategies.lp.highs import ERRORS, new_highs
from prs.strategies.lp.side_thread import SideThread

SIMPLE_DENOMINATOR = 10**6
FREE_ITERATIONS = 10_000  # for all calls, and ITERATIONS_FOR_A_SIDE more for each side
ITERATIONS_FOR_A_SIDE = 5
TERMS_FOR_AN_ITERATION = 20  # a call counts as some, by its size
MOST_SCALE_BITS = 1000
LARGEST_FLOAT = 10**19  # HiGHS takes more to be infinite


def as_float(number: "Number | None", infinity: float) -> float:
    return infinity if number is None or size_of(number) > LARGEST_FLOAT else float(number)


def scale_of(total: Linear) -> int:
    """A power of two near that of its coefficients."""
    return 1 << int(max(map(size_of, total.terms.values()), default=0)).bit_length()


def close_together(ranges: Ranges, leftovers: dict[tuple[int, int], Linear]) -> None:
    """Rounding leaves traces of other open ends in the sum that each end is at most.

    If the farthest of them is at `m`, and the traces add up to half at most, then `m` is at most a number plus `m / 2`.
    """
    reaches = {end: ranges.reach(leftover, 1) for end, leftover in leftovers.items()}

    def is_held(end: tuple[int, int]) -> bool:
        traces = {column: leftovers[end].terms[column] for column in reaches[end][1]}
        are_known = all((column, 1 if weight > 0 else -1) in reaches for column, weight in traces.items())
        return are_known and 2 * sum(map(size_of, traces.values())) <= 1

    while loose := [end for end in reaches if not is_held(end)]:
        for end in loose:
            del reaches[end]
    farthest = math.floor(2 * max([0, *[finite for finite, _ in reaches.values()]]))
    for (column, direction), (finite, traces) in reaches.items():
        distance = math.floor(
            finite + farthest * sum(size_of(leftovers[column, direction].terms[each]) for each in traces)
        )
        narrow_by_end(ranges, column, direction * distance, direction)


class Relaxation:
    def __init__(self, system: System, constraints: list[Constraint]) -> None:
        self.system, self.side_thread, ranges = system, SideThread(), system.ranges
        self.sides = [side for each in constraints for side in each.sure_sides(ranges) if side.terms]
        self.sizes = list(map(scale_of, self.sides))
        columns = dict.fromkeys(
            [*system.flexible, *system.cost.terms, *(column for side in self.sides for column in side.terms)]
        )
        self.places = {column: place for place, column in enumerate(columns)}
        self.call = 10 + sum(len(side.terms) for side in self.sides) // TERMS_FOR_AN_ITERATION
        self.iterations_left = FREE_ITERATIONS + ITERATIONS_FOR_A_SIDE * len(self.sides)
        self.highs = new_highs()
        lowers = [as_float(ranges.lowers[column], -math.inf) for column in columns]
        self.highs.addVars(len(columns), lowers, [as_float(ranges.uppers[column], math.inf) for column in columns])
        for side, size in zip(self.sides, self.sizes, strict=True):
            least = as_float(Fraction(-side.constant, size), -math.inf)
            weights = [float(each / size) for each in side.terms.values()]
            self.highs.addRow(least, math.inf, len(weights), [self.places[column] for column in side.terms], weights)

    def multipliers(self, total: Linear) -> list[float]:
        """The duals where the sum is least, or a ray of them if there is no solution."""
        if self.iterations_left <= 0 or not self.sides:
            return []
        costs, size = numpy.zeros(len(self.places)), scale_of(total)
        costs[[self.places[column] for column in total.terms]] = [weight / size for weight in total.terms.values()]
        with suppress(*ERRORS):
            self.highs.changeColsCost(len(costs), numpy.arange(len(costs), dtype=numpy.int32), costs)
            self.highs.setOptionValue("simplex_iteration_limit", self.iterations_left)
            self.side_thread.call(self.highs.run)
            self.iterations_left -= self.call + max(0, self.highs.getInfoValue("simplex_iteration_count")[1])
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                return list(self.highs.getSolution().row_dual)
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
                return list(map(abs, self.side_thread.call(self.highs.getDualRay)[2]))
        return []

    def sides_under(self, total: Linear) -> Iterator[Linear]:
        """Sure ones that come near to the sum less its least value. Only simple multipliers cancel a column exactly."""
        size, duals = scale_of(total), self.multipliers(total)
        weights = {
            place: Fraction(dual) * size / self.sizes[place] for place, dual in enumerate(duals) if 0 < dual < math.inf
        }
        simple = {place: weight.limit_denominator(SIMPLE_DENOMINATOR) for place, weight in weights.items()}
        for multipliers in (weights, simple) if weights else ():
            if (scale := math.lcm(*{each.denominator for each in multipliers.values()})).bit_length() < MOST_SCALE_BITS:
                side = Linear({})
                for place, multiplier in multipliers.items():
                    side.add(int(multiplier * scale), self.sides[place])
                yield side.times(Fraction(1, scale))

    def narrow(self, ends: list[tuple[int, int]]) -> None:
        """Each is a column and a direction. Their sum goes first, since one side can then close them all."""
        ranges = self.system.ranges
        anchored = {column: -direction for column, direction in ends if ranges.ends(-direction)[column] is not None}
        for side in self.sides_under(Linear(dict(anchored))) if anchored else ():
            narrow_by(self.system, side)
        leftovers: dict[tuple[int, int], Linear] = {}
        for column, direction in ends:
            aim = Linear({column: -direction})
            for side in self.sides_under(aim):
                narrow_by(self.system, side)
                leftovers.setdefault((column, direction), side.minus(aim))
        close_together(ranges, leftovers)

    def has_floor(self, total: Linear) -> bool:
        return any(self.system.ranges.extreme(total.minus(side), -1) is not None for side in self.sides_under(total))
