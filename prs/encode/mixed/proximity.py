"""Bounds that keep a best solution, because an integer program that has one has a small one.

Fix every column but those of a block, and which of the possible sides are to hold. A solution is then a mixture of
vertices plus at most one ray for each column, and whole multiples of the rays can be taken off at no cost (von zur
Gathen and Sieveking 1978). Cramer's rule limits vertices and rays by the largest subdeterminant. If the matrix is
totally unimodular, a vertex itself is whole. All this needs the cost to be bounded from below.
"""

import heapq
import math

from prs.encode.mixed.blocks import Block, blocks_among
from prs.encode.mixed.linear import Linear, size_of
from prs.encode.mixed.networks import denominator_of
from prs.encode.mixed.system import System

MOST_BITS = 128


def open_blocks(system: System) -> list[Block]:
    """But for those that have to do with a product."""
    columns = {column: None for column in system.flexible if system.ranges.is_open(column)}
    sides = [side for each in system.constraints for side in each.possible_sides()]
    blocks = blocks_among(columns, sides + [Linear({column: 1}) for column in columns])
    nonlinear = {column for product in system.products.values() for column in product.columns()}
    return [block for block in blocks if nonlinear.isdisjoint(block.places)]


def unimodular_radius(system: System, block: Block) -> int | None:
    sizes = [
        {size_of(side.terms[column]) for column in columns}
        for side, columns in zip(block.sides, block.columns_of, strict=True)
    ]
    if any(len(each) > 1 for each in sizes) or denominator_of(block.signs()) != 1:
        return None
    return vertex_size(system, block, [int(min(each)) for each in sizes])


def general_radius(system: System, block: Block) -> int | None:
    """By Hadamard's inequality, a determinant is at most the product of the lengths of its rows."""
    squares = [
        sum([int(side.terms[column]) ** 2 for column in columns])
        for side, columns in zip(block.sides, block.columns_of, strict=True)
    ]
    longest = heapq.nlargest(len(block.places), squares)
    if sum(square.bit_length() - 1 for square in longest) > 2 * MOST_BITS:
        return None
    determinant = math.isqrt(math.prod(longest))
    radius = determinant * (vertex_size(system, block, [1] * len(squares)) + len(block.places))
    return radius if radius.bit_length() <= MOST_BITS else None


def vertex_size(system: System, block: Block, divisors: list[int]) -> int:
    """The most that the right sides of a basis, bounds among them, add up to in size."""
    ranges = system.ranges
    sizes = [size_of(ranges.lowers[column] or ranges.uppers[column] or 0) for column in block.places]
    for side, divisor in zip(block.sides, divisors, strict=True):
        rest = Linear(
            {column: weight for column, weight in side.terms.items() if column not in block.places}, side.constant
        )
        sizes.append(-(-max(size_of(ranges.reach(rest, direction)[0]) for direction in (-1, 1)) // divisor))
    return int(sum(heapq.nlargest(len(block.places), sizes)))


def enclose(system: System, block: Block, radius: int) -> None:
    for column in block.places:
        for direction in (-1, 1):
            system.ranges.narrow(column, direction * radius, direction)
