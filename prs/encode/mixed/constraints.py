"""The kinds of constraint, as the analysis sees them and as the encoder gets them.

To the analysis a constraint is two lists of sides. Every solution meets the *sure* ones. The *possible* ones include
those: values that meet all the possible sides that a solution meets satisfy the constraint too, as long as the
switches of indicator rows and the columns of products stay as they are.
"""

import math
from collections.abc import Callable, Iterator

from prs.encode.encoder import FALSE, UNEQUAL, Encoder, Guard
from prs.encode.functions import maximum
from prs.encode.gates import any_of
from prs.encode.linear import require, truth_of
from prs.encode.mixed.linear import Linear, Ranges, common_measure
from prs.encode.mixed.program import Condition
from prs.encode.sums import Sum, combine, indicator
from prs.formats.decimals import Number
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

SumOf = Callable[[Linear], Sum]


class Constraint:
    __slots__ = ("line", "sums")

    def __init__(self, line: int, sums: list[Linear]) -> None:
        self.line, self.sums = line, sums

    def columns(self) -> Iterator[int]:
        return (column for total in self.sums for column in total.terms)

    def sure_sides(self, ranges: Ranges) -> list[Linear]:
        """Once it is whole."""
        return []

    def possible_sides(self) -> list[Linear]:
        return []

    def make_whole(self) -> None:
        """Once all its columns are integers."""
        for total in self.sums:
            total.divide_by(common_measure(total.numbers()))

    def encode(self, encoder: Encoder, sum_of: SumOf) -> None:
        raise NotImplementedError


class Row(Constraint):
    __slots__ = ("condition", "lower", "upper")

    def __init__(
        self,
        line: int,
        total: Linear,
        lower: "Number | None",
        upper: "Number | None",
        condition: Condition | None = None,
    ) -> None:
        super().__init__(line, [total])
        self.lower, self.upper, self.condition = lower, upper, condition

    @property
    def is_equality(self) -> bool:
        return self.condition is None and self.lower is not None and self.lower == self.upper

    def sides(self) -> list[Linear]:
        limits = ((1, self.lower), (-1, self.upper))
        return [self.sums[0].times(sign, -sign * limit) for sign, limit in limits if limit is not None]

    def sure_sides(self, ranges: Ranges) -> list[Linear]:
        return [] if self.condition else self.sides()

    def possible_sides(self) -> list[Linear]:
        sides = self.sides()
        return sides + [side.times(-1, -1) for side in sides if self.condition and self.condition.is_necessary]

    def make_whole(self) -> None:
        (total,) = self.sums
        measure, shift, total.constant = common_measure(total.terms.values()), total.constant, 0
        total.divide_by(measure)
        self.lower = None if self.lower is None else -((shift - self.lower) // measure)
        self.upper = None if self.upper is None else (self.upper - shift) // measure

    def encode(self, encoder: Encoder, sum_of: SumOf) -> None:
        total, guard = sum_of(self.sums[0]), Guard(self.line)
        limits = [(EQUAL, self.lower)] if self.lower == self.upper else [(AT_LEAST, self.lower), (AT_MOST, self.upper)]
        parts = [(total - int(limit), relation) for relation, limit in limits if limit is not None]
        if self.condition:
            switch = truth_of(encoder, sum_of(Linear({self.condition.column: 1}, -1)), AT_LEAST) ^ (
                1 - self.condition.value
            )
            if self.condition.is_necessary:
                encoder.clause([switch, *[truth_of(encoder, *part) ^ 1 for part in parts]], guard)
            guard = guard.unless(switch ^ 1)
        for part in parts if self.condition is None or self.condition.is_sufficient else ():
            require(encoder, *part, guard)


class Maximum(Constraint):
    """The first sum is the largest of the others."""

    __slots__ = ()

    def sure_sides(self, ranges: Ranges) -> list[Linear]:
        result, *operands = self.sums
        sides = [result.minus(operand) for operand in operands]
        highs = [high for operand in operands if (high := ranges.extreme(operand, 1)) is not None]
        return sides if len(highs) < len(operands) else [*sides, result.times(-1, max(highs))]

    def possible_sides(self) -> list[Linear]:
        result, *operands = self.sums
        return [side for operand in operands for side in (result.minus(operand), operand.minus(result))]

    def make_whole(self) -> None:
        measure = common_measure(number for total in self.sums for number in total.numbers())
        for total in self.sums:
            total.divide_by(measure)

    def encode(self, encoder: Encoder, sum_of: SumOf) -> None:
        result, *operands = map(sum_of, self.sums)
        require(encoder, result - maximum(encoder, operands), EQUAL, Guard(self.line))


class Product(Constraint):
    """A column that the file does not have is the product of two sums. It gets no literals of its own."""

    __slots__ = ("column",)

    def __init__(self, line: int, column: int, left: Linear, right: Linear) -> None:
        super().__init__(line, [Linear({column: 1}), left, right])
        self.column = column

    def sure_sides(self, ranges: Ranges) -> list[Linear]:
        result, left, right = self.sums
        is_square = (left.terms, left.constant) == (right.terms, right.constant)
        lows, highs = ([ranges.extreme(total, direction) for total in self.sums] for direction in (-1, 1))
        corners = [a * b for a in (lows[1], highs[1]) for b in (lows[2], highs[2]) if a is not None and b is not None]
        sides = [result.times(1, -min(corners)), result.times(-1, max(corners))] if len(corners) == 4 else []
        if lows[1] is not None and lows[2] is not None and min(lows[1], lows[2]) >= 0:
            sides += [result.minus(left.times(lows[2])), result.minus(right.times(lows[1]))]
        if is_square and highs[0] is not None:
            root = math.isqrt(max(0, int(highs[0])))
            sides += [left.times(1, root), left.times(-1, root)]
        return [*sides, result] if is_square else sides

    def encode(self, encoder: Encoder, sum_of: SumOf) -> None:
        """The column stands for the encoder's product wherever it is used."""


class OrderedSet(Constraint):
    __slots__ = ("width",)

    def __init__(self, line: int, members: list[Linear], width: int) -> None:
        super().__init__(line, members)
        self.width = width

    def possible_sides(self) -> list[Linear]:
        return [member.times(sign) for member in self.sums for sign in (1, -1)]

    def encode(self, encoder: Encoder, sum_of: SumOf) -> None:
        nonzero, guard = [truth_of(encoder, sum_of(member), UNEQUAL) for member in self.sums], Guard(self.line)
        require(encoder, combine([(1, indicator(literal)) for literal in nonzero]) - self.width, AT_MOST, guard)
        earlier = FALSE
        for left_behind, literal in zip(nonzero, nonzero[self.width :] if self.width > 1 else (), strict=False):
            earlier = any_of(encoder, [earlier, left_behind])
            encoder.clause([earlier ^ 1, literal ^ 1], guard)
