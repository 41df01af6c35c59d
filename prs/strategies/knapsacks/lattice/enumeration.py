"""The points of a lattice in a ball, depth first and from the middle outwards (Schnorr and Euchner 1994).

Each level has its own bound on the distance so far. With bounds below the ball's, most of the tree is pruned and most
points are still found (Gama, Nguyen and Regev 2010). All is in floats: it only proposes.
"""

from prs.native import Struct, Vector, entry, inline
from prs.strategies.knapsacks.lattice.reduction import LANES, inner_product, nearest_integer
from prs.strategies.knapsacks.lattice.tree import EXHAUSTED, FOUND, PAUSED


class Layer(Struct):
    square: float  # of its orthogonal vector
    centre: float  # of the ball, along that vector
    bound: float  # on the squared distance, with this level and the later ones
    middle: float  # the best value, given the later ones
    later: float  # the squared distance that those make
    step: int  # to the next value


class Ball(Struct):
    layers: Vector[Layer]
    values: Vector[float]  # by level, and zeros up to a multiple of LANES
    shares: Vector[float]  # by level, as many: of its orthogonal vector in each later vector
    level: int
    is_entering: bool
    work: int


@inline
def next_value(ball: Ball, level: int, is_first: bool) -> float:
    layer, values = ball.layers[level], ball.values[:]
    if is_first:
        start, row = level - level % LANES, level * len(values)
        layer.middle = layer.centre - inner_product(ball.shares[row + start : row + len(values)], values[start:])
        values[level] = nearest_integer(layer.middle)
        layer.step = 1 if layer.middle > values[level] else -1
    else:
        values[level] += layer.step
        layer.step = -layer.step - (1 if layer.step > 0 else -1)
    return layer.later + (values[level] - layer.middle) * (values[level] - layer.middle) * layer.square


@entry
def next_point(ball: Ball, work_limit: int) -> int:
    """Start by entering the last level."""
    while ball.level < len(ball.layers):
        if ball.work >= work_limit:
            return PAUSED
        ball.work += 1
        level = ball.level
        distance = next_value(ball, level, ball.is_entering)
        ball.is_entering = False
        if not distance <= ball.layers[level].bound:
            ball.level += 1
        elif level == 0:
            return FOUND
        else:
            ball.layers[level - 1].later, ball.level, ball.is_entering = distance, level - 1, True
    return EXHAUSTED
