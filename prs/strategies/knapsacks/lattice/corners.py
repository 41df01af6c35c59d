"""A quick look for solutions where all the integers that can move are 0 or 1 (Wassermann 2002).

The corners of a cube lie on one sphere around its centre, and no other whole point is as near. So the solutions of the
equalities are the lattice's points in that ball, and a step there costs a thousandth of a linear program.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from operator import mul

from prs.propagate.engine import Engine
from prs.strategies.knapsacks.lattice.bases import LEAST_WIDTH
from prs.strategies.knapsacks.lattice.enumeration import Ball, next_point
from prs.strategies.knapsacks.lattice.program import Program
from prs.strategies.knapsacks.lattice.reduction import LANES, Basis
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.lattice.tree import EXHAUSTED, FOUND, PAUSED
from prs.strategies.shares import SLICE

# A point's distance grows about evenly with the levels. Each pass lets it run ahead by this share of the whole.
LEADS = (0.0, 0.05, 0.1, 0.17, 0.25)
TOLERANCE = 1e-4
WORK_PER_SHARE = 30  # in setting up a ball


def is_cube(reformulation: Reformulation, basis: Basis) -> bool:
    """But for slacks, which the goal held at their cheap ends when the basis was reduced."""
    program = reformulation.program
    places = zip(program.tops, program.costs, basis.weights, strict=False)
    fits = all(weight >= 1 / LEAST_WIDTH if cost else top == 1 for top, cost, weight in places)
    return fits and not program.others and reformulation.dimension > 0


def centres_of(program: Program, steps: int) -> Iterator[list[float]]:
    """One for each way to take the slacks so many steps from their cheap ends."""
    for moved in combinations_with_replacement([index for index, cost in enumerate(program.costs) if cost], steps):
        places = enumerate(zip(program.tops, program.costs, strict=True))
        yield [abs(top * (cost < 0) - moved.count(index)) if cost else 0.5 for index, (top, cost) in places]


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


def look_for_corners(engine: Engine, cube: Reformulation, basis: Basis, steps: int) -> Iterator[list[int] | None]:
    """After each slice, the literals of a solution whose slacks have taken so many steps, or None."""
    work = 0  # in this slice, which small balls share
    for lead in LEADS:
        for centre in centres_of(cube.program, steps):
            ball, outcome = new_ball(cube, basis, centre, lead), PAUSED
            ball.work = work + WORK_PER_SHARE * basis.count**2
            while outcome != EXHAUSTED:
                outcome = next_point(ball, SLICE)
                engine.work, work = engine.work + ball.work - work, ball.work
                if outcome != EXHAUSTED:
                    yield cube.literals_at(list(map(round, ball.values))) if outcome == FOUND else None
                    work = ball.work = 0
