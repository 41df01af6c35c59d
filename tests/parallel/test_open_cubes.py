from itertools import product
from math import inf

from hypothesis import given

from prs.parallel.open_cubes import OpenCubes
from prs.strategies.cubes import Cube, Holding
from tests.support.problems import randoms

VARIABLES = 5
IDLE = Holding((), None, inf)


def points_of(cube):
    return {point for point in product((0, 1), repeat=VARIABLES) if all(point[x >> 1] != x & 1 for x in cube.literals)}


@given(randoms)
def test_the_bound_holds_for_every_point_that_nobody_has_closed(rng):
    costs = {point: rng.randrange(20) for point in points_of(Cube(0))}
    cubes, parts, unclosed = OpenCubes(), {place: [] for place in range(rng.randint(1, 4))}, set(costs)
    while cubes.bound is not None:
        place = rng.choice(list(parts))
        part = parts[place]
        if rng.random() < 0.03:
            cubes.give_back(place)
            part.clear()
            continue
        if part and (depth := len((cube := part.pop()).literals)) < VARIABLES and rng.random() < 0.7:
            halves = [Cube(rng.random(), (*cube.literals, 2 * depth + side)) for side in (0, 1)]
            part += [half._replace(bound=min(map(costs.get, points_of(half)))) for half in halves]
        elif place in cubes.taken and cube is not None:
            unclosed -= points_of(cube)
        cube, lent = None, [part.pop(0) for _ in range(rng.randint(0, len(part)))]
        bound = min((each.bound for each in part), default=None)
        grant = cubes.trade(place, Holding(lent, bound, rng.random() if part else inf))
        part += [grant.cube] if grant.cube else []
        assert all(costs[point] >= grant.bound for point in unclosed)
    assert not unclosed


def test_a_lost_workers_cube_comes_back_with_the_bound_that_holds_for_all_of_it():
    cubes = OpenCubes(first_holder=0)
    assert cubes.trade(0, Holding([Cube(1, (0,), 3)], 8, 1)).bound == 3
    assert cubes.trade(1, IDLE).cube == Cube(1, (0,), 3)
    assert cubes.trade(1, IDLE).bound == 8
    cubes.give_back(0)
    assert cubes.trade(1, IDLE)[:2] == (Cube(0), 0)
    assert cubes.trade(1, IDLE).bound is None


def test_holders_are_asked_for_a_cube_for_each_idle_worker_and_one_more():
    cubes = OpenCubes(first_holder=0)
    for place in (1, 2, 3):
        assert cubes.trade(place, IDLE).cube is None
    assert cubes.trade(0, Holding([Cube(1, (0,))], 0, 1)).wanted == 3
