"""A quick look for solutions where all the integers that can move are 0 or 1 (Wassermann 2002).

The corners of a cube lie on one sphere around its centre, and no other whole point is as near. So the solutions of the
equalities are the lattice's points in that ball, and a step there costs a thousandth of a linear program.
"""

from collections.abc import Iterator
from operator import mul

from prs.propagate.engine import Engine
from prs.strategies.knapsacks.lattice.bases import LEAST_WIDTH
from prs.strategies.knapsacks.lattice.enumeration import Ball, next_point
from prs.strategies.knapsacks.lattice.reduction import LANES, Basis
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.lattice.tree import EXHAUSTED, FOUND, PAUSED
from prs.strategies.shares import SLICE

# A point's distance grows about evenly with the levels. Each pass lets it run ahead by this share of the whole.
LEADS = (0.0, 0.05, 0.1, 0.17, 0.25)
TOLERANCE = 1e-4


def centre_of(reformulation: Reformulation, basis: Basis) -> list[float] | None:
    """None unless it is a cube, but for slacks that the goal holds at their cheap ends."""
    program, centre = reformulation.program, []
    for top, cost, weight in zip(program.tops, program.costs, basis.weights, strict=False):
        if (weight < 1 / LEAST_WIDTH) if cost else (top > 1):
            return None
        centre.append(float(top * (cost < 0)) if cost else 0.5)
    return None if program.others or reformulation.dimension == 0 else centre


def new_ball(reformulation: Reformulation, basis: Basis, centre: list[float], lead: float) -> Ball:
    dimension, weights = reformulation.dimension, list(basis.weights)
    offset = [middle - start for middle, start in zip(centre, reformulation.origin, strict=True)]
    in_rows = [0.0] * len(reformulation.program.equalities) + [sum(map(mul, reformulation.program.costs, offset))]
    target = list(map(mul, offset + in_rows, weights))
    ball, size = Ball(level=dimension - 1, is_entering=True), dimension + -dimension % LANES
    ball.values.resize(size)
    room = sum(weight * weight / 4 for weight, middle in zip(weights, centre, strict=False) if middle == 0.5)
    room += TOLERANCE - sum(map(mul, target, target))
    for level in range(dimension):
        layer = ball.layers.push_new()
        layer.square = basis.squares[level]
        layer.centre = sum(map(mul, target, basis.orthogonal.view()[level * basis.size :])) / layer.square
        room += layer.centre**2 * layer.square
        shares = basis.shares.view()[level :: basis.count]
        ball.shares.extend([shares[later] if level < later < dimension else 0.0 for later in range(size)])
    for level, layer in enumerate(ball.layers):
        layer.bound = room * min(1.0, 1 - level / dimension + lead)
    return ball


def look_for_corners(engine: Engine, reformulation: Reformulation, basis: Basis) -> Iterator[list[int] | None]:
    """After each slice, the values of the coordinates at a point, or None."""
    if (centre := centre_of(reformulation, basis)) is None:
        return
    for lead in LEADS:
        ball, outcome = new_ball(reformulation, basis, centre, lead), PAUSED
        engine.work += 30 * basis.count**2
        while outcome != EXHAUSTED:
            before = ball.work
            outcome = next_point(ball, before + SLICE)
            engine.work += ball.work - before
            yield list(map(round, ball.values)) if outcome == FOUND else None
