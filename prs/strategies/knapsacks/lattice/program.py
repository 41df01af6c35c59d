"""Few rows as a program on bounded integers, and exact bounds on its linear functions."""

from collections.abc import Sequence
from math import gcd
from operator import mul
from typing import NamedTuple

from prs.strategies.knapsacks.integers import Integer, constant_of
from prs.strategies.knapsacks.rows import FewRows


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(map(mul, left, right))


class Row(NamedTuple):
    coefficients: list[int]
    low: int | None
    high: int | None
    low_id: int = 0
    high_id: int = 0


class Coordinate(NamedTuple):
    """`divisor * hyperplane + multipliers * equalities == rest`, which is short, and so gives good bounds."""

    hyperplane: list[int]
    divisor: int
    multipliers: list[int]
    rest: list[int]
    low: int
    high: int

    @property
    def middle(self) -> int:
        return (self.low + self.high) // 2


class Program:
    def __init__(self, few: FewRows, integers: list[Integer]) -> None:
        """The integers' columns have the rows and then the goal."""
        self.integers = integers
        self.tops = [integer.top for integer in integers]
        self.costs = [integer.column[-1] for integer in integers]
        self.constant = few.constant + constant_of(few.costs, integers)
        self.equalities: list[Row] = []  # independent ones
        self.others: list[Row] = []
        self.orthogonal: list[tuple[list[int], list[int], int]] = []
        self.room = len(few.rows)
        for index, given in enumerate(few.rows):
            shift = constant_of(given.weights, integers)
            low, high = (None if bound is None else bound - shift for bound in (given.low, given.high))
            self.add_row(Row([integer.column[index] for integer in integers], low, high, given.low_id, given.high_id))

    def add_row(self, row: Row) -> None:
        if row.low == row.high:
            marks = [int(place == len(self.equalities)) for place in range(self.room + 1)]
            projected = self.project(row.coefficients + marks)
            if any(rest := projected[: len(self.tops)]):
                weighted = [entry * top * top for entry, top in zip(rest, self.tops, strict=True)]
                self.orthogonal.append((projected, weighted, dot(weighted, rest)))
                self.equalities.append(row)
                return
        self.others.append(row)

    def project(self, vector: list[int]) -> list[int]:
        """A multiple of the part that is orthogonal to the equalities. The entries after the integers' keep count."""
        for other, weighted, square in self.orthogonal:
            share = dot(weighted, vector)
            vector = [square * own - share * entry for own, entry in zip(vector, other, strict=True)]
            divisor = gcd(*vector)
            vector = [entry // divisor for entry in vector]
        return vector

    def extremes(self, coefficients: Sequence[int]) -> tuple[int, int]:
        products = list(map(mul, coefficients, self.tops))
        return sum(each for each in products if each < 0), sum(each for each in products if each > 0)

    def coordinate(self, hyperplane: list[int]) -> Coordinate:
        count = len(self.tops)
        *projected, divisor = self.project(hyperplane + [0] * self.room + [1])
        rest, multipliers = projected[:count], projected[count : count + len(self.equalities)]
        shift = dot(multipliers, [row.low or 0 for row in self.equalities])
        least, most = self.extremes(rest)
        low, high = -((shift - least) // divisor), (most - shift) // divisor
        return Coordinate(hyperplane, divisor, multipliers, rest, low, high)
