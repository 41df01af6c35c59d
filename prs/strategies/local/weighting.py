"""Weighting: flip greedily, and at a local minimum raise the weights of the violated rows, or else the price of cost.

The scheme follows NuPBO (Chu and others 2023); smoothing follows PAWS (Thornton and others 2004).
"""

from prs.native import kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE
from prs.strategies.local.choosing import best_costly, best_promising, best_repair, random_violated, sample_place
from prs.strategies.local.flipping import add_weight, flip
from prs.strategies.local.walker import LEAST_GAIN, Walker, gain_of, offer

LEVEL_PERCENT = 25
MOST_OFFERED = 1000


@kernel
def smooth_weights(walker: Walker) -> None:
    kept = 0
    for index in walker.heavy:
        row = walker.rows[index]
        add_weight(walker, index, -row.unit)
        walker.heavy[kept] = index
        kept += row.weight > 1.5 * row.unit
    walker.heavy.truncate(kept)
    walker.price *= 0.99


@kernel
def raise_price(walker: Walker, amount: float) -> None:
    walker.price, count = walker.price + amount, len(walker.costly)
    for turn in range(min(MOST_OFFERED, count)):
        offer(walker, walker.costly[sample_place(walker, turn, count, MOST_OFFERED)])
    walker.engine.work += min(MOST_OFFERED, count) >> 1


@kernel
def raise_weights(walker: Walker) -> None:
    style, count = walker.style, len(walker.violated)
    for turn in range(min(style.most_raised, count)):
        index = walker.violated[sample_place(walker, turn, count, style.most_raised)]
        row = walker.rows[index]
        if style.smoothing_interval > 0 and row.weight < 1.5 * row.unit:
            walker.heavy.push(index)
        add_weight(walker, index, row.unit)
    if count == 0:
        raise_price(walker, style.price_step)
    if style.price_push > 0 and walker.cost >= walker.own_best:
        raise_price(walker, style.price_push)
    walker.minima += 1
    if style.smoothing_interval > 0 and walker.minima % style.smoothing_interval == 0:
        smooth_weights(walker)


@kernel
def escape(walker: Walker) -> int:
    """The best flip that helps one violated row or, if there is none, the cost."""
    if len(walker.violated) == 0:
        return best_costly(walker)
    return best_repair(walker, random_violated(walker), walker.step, walker.step)


@kernel
def leave_minimum(walker: Walker) -> int:
    """Force a flip. But with smoothing and no cost, only take a level one now and then."""
    if walker.style.smoothing_interval == 0 or len(walker.goal.terms) > 0:
        raise_weights(walker)
        return escape(walker)
    if random_below(walker.engine.random, 100) < LEVEL_PERCENT:
        for _ in range(3):
            variable = escape(walker)
            if variable != NONE and gain_of(walker, variable) > -LEAST_GAIN:
                return variable
    raise_weights(walker)
    return NONE


@kernel
def take_weighted_step(walker: Walker) -> None:
    variable = best_promising(walker, False)
    if variable == NONE:
        variable = leave_minimum(walker)
    if variable == NONE:
        walker.step += 1
        walker.engine.work += 1
    else:
        flip(walker, variable)
