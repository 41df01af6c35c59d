"""Integers, recovered from their bits.

Variables whose columns are multiples of one column, in every row and in the goal, act only through one sum. If each
multiple is at most one more than all the smaller ones together, that sum takes every value of its range. Powers of two
are the usual case; equal columns and a shortened top bit are others.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice, starmap
from math import gcd
from typing import NamedTuple


class Integer(NamedTuple):
    bits: list[tuple[int, int]]  # multiple and literal, ascending
    top: int  # it goes from 0 to this
    column: list[int]

    def literals_for(self, value: int) -> Iterator[int]:
        for multiple, literal in reversed(self.bits):
            yield literal ^ (value < multiple)
            value -= multiple * (value >= multiple)


def split_parallel(direction: tuple[int, ...], members: list[tuple[int, int]]) -> Iterator[Integer]:
    """Each of the members is a length along the direction and a literal."""
    members = sorted(members)
    while members:
        unit, top, bits, others = members[0][0], 0, [], []
        for length, literal in members:
            if length % unit == 0 and length // unit <= top + 1:
                bits.append((length // unit, literal))
                top += length // unit
            else:
                others.append((length, literal))
        members = others
        yield Integer(bits, top, [unit * entry for entry in direction])


def recover_integers(sums: Sequence[dict[int, int]], most: int) -> list[Integer] | None:
    """For weights by variable. None if there are more than `most` integers."""
    parallel = defaultdict(list)
    for variable in sorted(set().union(*sums)):
        column = [weights.get(variable, 0) for weights in sums]
        length = gcd(*column) * (1 if next(filter(None, column)) > 0 else -1)
        parallel[tuple([entry // length for entry in column])].append((abs(length), 2 * variable + (length < 0)))
        if len(parallel) > most:
            return None
    integers = list(islice(chain.from_iterable(starmap(split_parallel, parallel.items())), most + 1))
    return integers if len(integers) <= most else None


def constant_of(weights: dict[int, int], integers: Sequence[Integer]) -> int:
    """The value of a sum where all the integers are 0."""
    return sum(weights.get(x >> 1, 0) for integer in integers for _, x in integer.bits if x & 1)
