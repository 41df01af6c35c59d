"""Simulated annealing (Kirkpatrick and others 1983) over ejection chains (Glover 1996), from solution to solution.

A chain drops one term of the cost, repairs the rows that this violates, then those that the repairs violate, and at
last takes every saving that has become free. So it swaps within exactly-one groups, moves in pairs in equalities, and
lets defined variables follow their inputs, without being told of any of them. A chain that fails is undone.
"""

from prs.native import bit_length, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE
from prs.strategies.local.choosing import best_promising, best_repair, random_violated
from prs.strategies.local.flipping import add_weight, flip
from prs.strategies.local.walker import ANY_COST, Walker

MOST_REPAIRS, MOST_DEAD_ENDS = 300, 10
# Each chain draws its price from so many doublings. At a low one it ends early, and at a high one it avoids cost.
LEAST_PRICE, PRICE_DOUBLINGS = 0.01, 10
COOLING = 0.05


@kernel
def extend_chain(walker: Walker, variable: int) -> None:
    flip(walker, variable)
    walker.chain.push(variable)


@kernel
def repair_rows(walker: Walker, first_step: int) -> None:
    """No variable flips twice, except at a dead end. That row gains weight, so that later chains are warier of it."""
    dead_ends = 0
    while len(walker.violated) > 0 and len(walker.chain) < MOST_REPAIRS:
        index = random_violated(walker)
        variable = best_repair(walker, index, first_step, ANY_COST)
        if variable == NONE and dead_ends < MOST_DEAD_ENDS:
            dead_ends += 1
            add_weight(walker, index, walker.rows[index].unit)
            variable = best_repair(walker, index, walker.step, ANY_COST)
        if variable == NONE:
            return
        extend_chain(walker, variable)


@kernel
def is_acceptable(walker: Walker, loss: int) -> bool:
    """The temperature settles where the wanted share of the losses is accepted, whatever the scale of the costs."""
    if loss <= 0:
        return True
    if walker.temperature == 0:
        walker.temperature = 0.01 * loss
    random = walker.engine.random
    # Each further temperature of loss is half as likely to pass.
    luck = 30 - bit_length(random_below(random, 1 << 30)) + random_below(random, 1024) / 1024
    is_accepted = loss < walker.temperature * luck
    walker.temperature *= 1 - COOLING if is_accepted else 1 + COOLING * walker.style.acceptance
    return is_accepted


@kernel
def try_chain(walker: Walker) -> None:
    random, cost, first_step = walker.engine.random, walker.cost, walker.step
    first = walker.costly[random_below(random, len(walker.costly))]
    walker.price = LEAST_PRICE * (1 << random_below(random, PRICE_DOUBLINGS))
    walker.chain.clear()
    extend_chain(walker, first)
    walker.variables[first].is_frozen = True
    repair_rows(walker, first_step)
    walker.variables[first].is_frozen = False
    while len(walker.violated) == 0 and len(walker.chain) < 4 * MOST_REPAIRS and best_promising(walker, True) != NONE:
        extend_chain(walker, walker.choice)
    if len(walker.violated) > 0 or not is_acceptable(walker, walker.cost - cost):
        while len(walker.chain) > 0:
            flip(walker, walker.chain.pop())


@kernel
def take_annealing_step(walker: Walker) -> None:
    """Call at a solution with a cost."""
    if best_promising(walker, True) != NONE:
        flip(walker, walker.choice)
    else:
        try_chain(walker)
