"""Multiplying a row by the inverse of the basis."""

from prs.native import kernel
from prs.strategies.lp.simplex.factor import LINE_STEPS, Factor, blocks_before
from prs.strategies.lp.simplex.sparse import (
    BLOCK,
    BLOCK_BITS,
    TINY,
    Packed,
    add_line,
    dot,
    gather,
    line_of,
    pack,
)


@kernel
def solve_upper_rows(factor: Factor, first: int) -> None:
    """`work` has nothing before that rank."""
    values, marks, scales = factor.work.values[:], factor.work.marks[:], factor.scales[:]
    elements, count, steps = factor.partial.elements[:], 0, 0
    for block in range(first >> BLOCK_BITS, blocks_before(factor.size)):
        if marks[block]:
            for rank in range(block * BLOCK, min(block * BLOCK + BLOCK, factor.size)):
                value = values[rank] = values[rank] * scales[rank]
                if abs(value) > TINY:
                    count = pack(elements, count, rank, value)
                    steps += LINE_STEPS + add_line(factor.work, line_of(factor.upper_rows, rank), -value)
            steps += BLOCK
    factor.steps, steps = factor.steps + steps, 0
    for rank in range(max(first, factor.size), len(scales)):
        if scales[rank] != 0.0:
            value = values[rank] = (values[rank] - dot(line_of(factor.upper, rank), values)) * scales[rank]
            count = pack(elements, count, rank, value)
            marks[rank >> BLOCK_BITS] = 1
            steps += LINE_STEPS + len(line_of(factor.upper, rank))
    factor.partial.count = count
    factor.steps, factor.update_steps = factor.steps + steps, factor.update_steps + steps


@kernel
def apply_etas_backwards(factor: Factor) -> None:
    values, steps = factor.work.values[:], 0
    for update in range(len(factor.replaced) - 1, -1, -1):
        value, values[factor.size + update] = values[factor.size + update], 0.0
        if abs(value) > TINY:
            steps += LINE_STEPS + add_line(factor.work, line_of(factor.etas, update), value)
    factor.steps, factor.update_steps = factor.steps + steps, factor.update_steps + steps


@kernel
def solve_lower_rows(factor: Factor) -> None:
    values, ranks, steps = factor.work.values[:], factor.lower_row_ranks[:], 0
    for place in range(len(ranks) - 1, -1, -1):
        if abs(values[ranks[place]]) > TINY:
            steps += LINE_STEPS + add_line(factor.work, line_of(factor.lower_rows, ranks[place]), -values[ranks[place]])
    factor.steps += steps + len(ranks)


@kernel
def solve_backwards(factor: Factor, result: Packed, first: int) -> None:
    """`work`, which has nothing before that rank, times the inverse of the basis. The result is by ranks of rows."""
    solve_upper_rows(factor, first)
    apply_etas_backwards(factor)
    solve_lower_rows(factor)
    factor.steps += gather(result, factor.work)
