"""Bounded integers as weighted literals, with their sums, products and comparisons."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from prs.integrations.cpmpy.gates import FALSE, TRUE, Gates
from prs.problem.rows import Term

# Up to this many values, an integer has a literal for each bound. Beyond, it is written in binary.
MOST_ORDERED_VALUES = 16
# Up to this many, the first `x == value` makes a literal for every value, so that the solver can count them.
MOST_LISTED_VALUES = 512


class Integer:
    """`low` plus the weights of the true digits. Each value has exactly one pattern of digits."""

    def __init__(self, low: int, high: int, digits: Sequence[Term]) -> None:
        self.low, self.high, self.digits = low, high, digits
        self.is_ordered = len(digits) == high - low
        self.value_literals: list[int] = []

    def value_in(self, model: bytes) -> int:
        return self.low + sum(weight for weight, literal in self.digits if model[literal >> 1])

    def pattern_of(self, value: int) -> list[int]:
        """The literals that give it that value."""
        offset = value - self.low
        bits = (1 << offset) - 1 if self.is_ordered else offset
        return [literal ^ 1 ^ (bits >> place & 1) for place, (_, literal) in enumerate(self.digits)]


class Sum(NamedTuple):
    weights: dict[Integer, int]
    constant: int = 0

    def expanded(self) -> tuple[list[Term], int]:
        """As weighted literals and a constant."""
        items = self.weights.items()
        terms = [(weight * size, literal) for integer, weight in items for size, literal in integer.digits]
        return terms, self.constant + sum(weight * integer.low for integer, weight in items)

    def bounds(self) -> tuple[int, int]:
        ends = [(weight * integer.low, weight * integer.high) for integer, weight in self.weights.items()]
        return self.constant + sum(map(min, ends)), self.constant + sum(map(max, ends))

    def scaled(self, factor: int, shift: int = 0) -> "Sum":
        return combine([(factor, self), (shift, ONE)])


ONE = Sum({}, 1)


def combine(parts: Iterable[tuple[int, Sum]]) -> Sum:
    weights: dict[Integer, int] = {}
    constant = 0
    for factor, part in parts:
        constant += factor * part.constant
        for integer, weight in part.weights.items():
            weights[integer] = weights.get(integer, 0) + factor * weight
    return Sum({integer: weight for integer, weight in weights.items() if weight}, constant)


class Arithmetic:
    def __init__(self, gates: Gates) -> None:
        self.gates = gates
        self.flags: dict[int, Integer] = {}  # by positive literal

    def new_integer(self, low: int, high: int) -> Integer:
        gates, span = self.gates, high - low
        if span < MOST_ORDERED_VALUES:
            digits = [(1, gates.new_literal()) for _ in range(span)]
            for (_, lower), (_, higher) in pairwise(digits):
                gates.require_any([lower, higher ^ 1])
        else:
            digits = [(1 << place, gates.new_literal()) for place in range(span.bit_length())]
            gates.require_at_least([(-weight, literal) for weight, literal in digits], -span)
        return Integer(low, high, digits)

    def with_one_integer(self, total: Sum) -> Sum:
        """An equal sum, whose comparisons with constants are cheap."""
        if len(total.weights) <= 1:
            return total
        named = Sum({self.new_integer(*total.bounds()): 1})
        self.require_zero(combine([(1, total), (-1, named)]), ())
        return named

    def indicator(self, literal: int) -> Sum:
        """1 if the literal is true, and otherwise 0."""
        if literal in (TRUE, FALSE):
            return Sum({}, int(literal == TRUE))
        if literal & ~1 not in self.flags:
            self.flags[literal & ~1] = Integer(0, 1, [(1, literal & ~1)])
        flag = self.flags[literal & ~1]
        return Sum({flag: -1}, 1) if literal & 1 else Sum({flag: 1})

    def product(self, left: Sum, right: Sum) -> Sum:
        """Long multiplication: one gate for each pair of digits."""
        if not left.weights or not right.weights:
            return right.scaled(left.constant) if right.weights else left.scaled(right.constant)
        (left_terms, left_constant), (right_terms, right_constant) = left.expanded(), right.expanded()
        return combine(
            (left_weight * right_weight, self.indicator(self.gates.all_of([left_literal, right_literal])))
            for left_weight, left_literal in [*left_terms, (left_constant, TRUE)]
            for right_weight, right_literal in [*right_terms, (right_constant, TRUE)]
        )

    def is_nonnegative(self, total: Sum) -> int:
        if len(total.weights) == 1:
            [(integer, weight)] = total.weights.items()
            if weight < 0:
                return self.reaches(integer, total.constant // -weight + 1) ^ 1
            return self.reaches(integer, -(total.constant // weight))
        terms, constant = total.expanded()
        return self.gates.at_least(terms, -constant)

    def reaches(self, integer: Integer, value: int) -> int:
        if not integer.low < value <= integer.high:
            return TRUE if value <= integer.low else FALSE
        if integer.is_ordered:
            return integer.digits[value - integer.low - 1][1]
        return self.gates.at_least(integer.digits, value - integer.low)

    def is_zero(self, total: Sum) -> int:
        if len(total.weights) != 1:
            return self.gates.all_of([self.is_nonnegative(total), self.is_nonnegative(total.scaled(-1))])
        [(integer, weight)] = total.weights.items()
        value, remainder = divmod(-total.constant, weight)
        return FALSE if remainder else self.equals(integer, value)

    def equals(self, integer: Integer, value: int) -> int:
        if not integer.low <= value <= integer.high:
            return FALSE
        if not 2 <= integer.high - integer.low < MOST_LISTED_VALUES:
            return self.gates.all_of(integer.pattern_of(value))
        if not integer.value_literals:
            self.list_values(integer)
        return integer.value_literals[value - integer.low]

    def list_values(self, integer: Integer) -> None:
        gates, values = self.gates, range(integer.low, integer.high + 1)
        if integer.is_ordered:
            literals = [gates.all_of([self.reaches(integer, v), self.reaches(integer, v + 1) ^ 1]) for v in values]
        else:
            literals = [gates.all_of(integer.pattern_of(value)) for value in values]
        # These follow from the gates, but propagation and the relaxation would not find them.
        channel = [*enumerate(literals), *((-weight, literal) for weight, literal in integer.digits)]
        for sign in (1, -1):
            gates.require_at_least([(sign, literal) for literal in literals], sign)
            gates.require_at_least([(sign * weight, literal) for weight, literal in channel], 0)
        integer.value_literals = literals

    def require_nonnegative(self, total: Sum, unless: Sequence[int]) -> None:
        if len(total.weights) == 1 and next(iter(total.weights)).is_ordered:
            self.gates.require_any([*unless, self.is_nonnegative(total)])
        else:
            terms, constant = total.expanded()
            self.gates.require_at_least(terms, -constant, unless)

    def require_zero(self, total: Sum, unless: Sequence[int]) -> None:
        if len(total.weights) == 1:
            self.gates.require_any([*unless, self.is_zero(total)])
        else:
            self.require_nonnegative(total, unless)
            self.require_nonnegative(total.scaled(-1), unless)
