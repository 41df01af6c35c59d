"""Sums of columns with exact coefficients, and the columns' ranges. A *side* is a sum that must not be negative."""

import math
from collections.abc import Iterable
from typing import Any

from prs.formats.decimals import Number, divide


def size_of(number: Number) -> Number:
    """As `abs`, which to a type checker gives no number here."""
    return -number if number < 0 else number


def common_measure(numbers: Iterable[Number]) -> Number:
    """The largest number of which they all are whole multiples; or 1, if they all are 0."""
    listed: Any = list(numbers)
    if set(map(type, listed)) <= {int}:
        return math.gcd(*listed) or 1
    numerator = math.gcd(*[number.numerator for number in listed])
    return divide(numerator or 1, math.lcm(*[number.denominator for number in listed]))


class Linear:
    """No coefficient is 0."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, Number], constant: Number = 0) -> None:
        self.terms, self.constant = terms, constant

    def numbers(self) -> list[Number]:
        return [self.constant, *self.terms.values()]

    def times(self, factor: Number, shift: Number = 0) -> "Linear":
        return Linear(
            {column: factor * weight for column, weight in self.terms.items()}, factor * self.constant + shift
        )

    def minus(self, other: "Linear") -> "Linear":
        difference = Linear(dict(self.terms), self.constant)
        difference.add(-1, other)
        return difference

    def add(self, factor: Number, other: "Linear") -> None:
        self.constant += factor * other.constant
        for column, weight in other.terms.items():
            if total := self.terms.get(column, 0) + factor * weight:
                self.terms[column] = total
            else:
                self.terms.pop(column, None)

    def divide_by(self, measure: Number) -> None:
        """One of all its numbers, which become plain integers."""
        if measure == 1 and set(map(type, self.numbers())) == {int}:
            return
        self.terms = {column: weight // measure for column, weight in self.terms.items()}
        self.constant //= measure

    def solved_for(self, column: int) -> "Linear":
        """What that column is when the sum is 0."""
        rest = self.times(divide(-1, self.terms[column]))
        del rest.terms[column]
        return rest


class Ranges:
    """An end of None is *open*. Direction 1 is upwards, and -1 downwards."""

    def __init__(self, lowers: list["Number | None"], uppers: list["Number | None"]) -> None:
        self.lowers, self.uppers = lowers, uppers

    def ends(self, direction: Number) -> list["Number | None"]:
        return self.uppers if direction > 0 else self.lowers

    def is_open(self, column: int) -> bool:
        return self.lowers[column] is None or self.uppers[column] is None

    def reach(self, total: Linear, direction: int) -> tuple[Number, list[int]]:
        """How far the sum can go that way without the columns that take it to infinity, and those columns."""
        finite, unlimited = total.constant, []
        if_positive, if_negative = self.ends(direction), self.ends(-direction)
        for column, weight in total.terms.items():
            if (end := if_positive[column] if weight > 0 else if_negative[column]) is None:
                unlimited.append(column)
            else:
                finite += weight * end
        return finite, unlimited

    def extreme(self, total: Linear, direction: int) -> "Number | None":
        finite, unlimited = self.reach(total, direction)
        return None if unlimited else finite

    def narrow(self, column: int, end: Number, direction: int) -> bool:
        """Returns whether that end moved."""
        ends = self.ends(direction)
        if (old := ends[column]) is not None and direction * old <= direction * end:
            return False
        ends[column] = end
        return True
