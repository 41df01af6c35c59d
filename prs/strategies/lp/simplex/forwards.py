"""Multiplying columns by the inverse of the basis.

An iteration needs three such products. They share one pass over the factors, which costs little more than a pass for
one. The pass skips blocks of ranks that nothing has reached.
"""

from prs.native import Int32, Span, inline, kernel
from prs.strategies.lp.simplex.factor import LINE_STEPS, Factor, Rates, blocks_before
from prs.strategies.lp.simplex.sparse import BLOCK, BLOCK_BITS, TINY, Element, line_of, pack


@inline
def rates_at(factor: Factor, rank: int) -> Rates:
    """To add to the right sides of the next solve."""
    factor.rate_marks[rank >> BLOCK_BITS] = 1
    return factor.rates[rank]


@inline
def size_of(rates: Rates) -> float:
    return abs(rates.entering) + abs(rates.edge) + abs(rates.flips)


@inline
def clear_rates(rates: Rates) -> None:
    rates.entering = rates.edge = rates.flips = 0.0


@inline
def subtract_line(factor: Factor, elements: Span[Element], source: Rates) -> int:
    entering, edge, flips = source.entering, source.edge, source.flips
    all_rates, marks = factor.rates[:], factor.rate_marks[:]
    for element in elements:
        rates, value = all_rates[element.index], element.value
        marks[element.index >> BLOCK_BITS] = 1
        rates.entering -= value * entering
        rates.edge -= value * edge
        rates.flips -= value * flips
    return LINE_STEPS + 2 * len(elements)


@kernel
def solve_lower(factor: Factor) -> None:
    rates, steps = factor.rates[:], 0
    for rank in factor.lower_ranks:
        if size_of(rates[rank]) > TINY:
            steps += subtract_line(factor, line_of(factor.lower, rank), rates[rank])
    factor.steps += steps + 2 * len(factor.lower_ranks)


@kernel
def apply_etas(factor: Factor) -> None:
    all_rates = factor.rates[:]
    for update in range(len(factor.replaced)):
        entering = edge = flips = 0.0
        for element in line_of(factor.etas, update):
            rates = all_rates[element.index]
            entering += element.value * rates.entering
            edge += element.value * rates.edge
            flips += element.value * rates.flips
        clear_rates(all_rates[factor.replaced[update].index])
        rates = rates_at(factor, factor.size + update)
        rates.entering, rates.edge, rates.flips = entering, edge, flips
    steps = 3 * len(factor.etas.elements) // 2 + LINE_STEPS * len(factor.replaced)
    factor.steps, factor.update_steps = factor.steps + steps, factor.update_steps + steps


@kernel
def keep_spike(factor: Factor) -> None:
    rates, marks, elements, count = factor.rates[:], factor.rate_marks[:], factor.spike.elements[:], 0
    for block in range(blocks_before(len(factor.scales))):
        if marks[block]:
            for rank in range(block * BLOCK, block * BLOCK + BLOCK):
                count = pack(elements, count, rank, rates[rank].entering)
            factor.steps += BLOCK
    factor.spike.count = count


@kernel
def solve_upper(factor: Factor) -> int:
    """Down to the block where the logicals end. Returns how many ranks it has listed."""
    all_rates, marks, scales, reached = factor.rates[:], factor.rate_marks[:], factor.scales[:], factor.reached[:]
    count = steps = 0
    for block in range(blocks_before(len(scales)) - 1, (factor.logical_count >> BLOCK_BITS) - 1, -1):
        if marks[block]:
            for rank in range(min(block * BLOCK + BLOCK, len(scales)) - 1, block * BLOCK - 1, -1):
                rates, scale = all_rates[rank], scales[rank]
                if size_of(rates) * abs(scale) > TINY:
                    rates.entering *= scale
                    rates.edge *= scale
                    rates.flips *= scale
                    reached[count], count = rank, count + 1
                    steps += subtract_line(factor, line_of(factor.upper, rank), rates)
                else:
                    clear_rates(rates)
            marks[block], steps = 0, steps + 2 * BLOCK
    factor.steps += steps
    return count


@kernel
def list_logicals(factor: Factor, count: int) -> int:
    """They have no column in U, so what has reached them is final."""
    rates, marks, reached = factor.rates[:], factor.rate_marks[:], factor.reached[:]
    for replaced in factor.replaced:
        clear_rates(rates[replaced.index])
    for block in range(factor.logical_count >> BLOCK_BITS):
        if marks[block]:
            marks[block] = 0
            for rank in range(block * BLOCK, block * BLOCK + BLOCK):
                reached[count] = rank
                count += size_of(rates[rank]) != 0.0
            factor.steps += 2 * BLOCK
    return count


@kernel
def solve_forwards(factor: Factor, keeps_spike: bool) -> Span[Int32]:
    """Returns the ranks at which `rates` has the results. The caller must clear those."""
    solve_lower(factor)
    apply_etas(factor)
    if keeps_spike:
        keep_spike(factor)
    return factor.reached[: list_logicals(factor, solve_upper(factor))]
