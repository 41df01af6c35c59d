from collections import defaultdict
from itertools import product

import pytest
from hypothesis import given

from prs.parallel.cluster.open_cubes import OpenCubes
from tests.support.problems import random_literals, randoms

VARIABLES = 6
ASSIGNMENTS = [
    {2 * variable + sign for variable, sign in enumerate(signs)} for signs in product((0, 1), repeat=VARIABLES)
]


def assert_accounts_for_everything(cubes, cores):
    for assignment in ASSIGNMENTS:
        owners = sum(assignment.issuperset(cube) for cube in cubes.open)
        assert owners == 1 or (owners == 0 and any(core <= assignment for core in cores))
    assert not any(core.issubset(cube) for core in cores for cube in cubes.open)
    assert cubes.waiting == cubes.open.keys()
    assert cubes.closed_share + sum(0.5 ** len(cube) for cube in cubes.open) == 1


@given(randoms)
def test_it_is_done_only_when_the_cores_cover_every_assignment(rng):
    """Reports come in any order, some twice, and some about cubes that have gone."""
    cubes, seen, cores = OpenCubes(), [()], []
    while not cubes.is_done:
        cube = rng.choice(seen if rng.random() < 0.3 else list(cubes.open))
        free = [literal for literal in range(2 * VARIABLES) if literal not in cube and literal ^ 1 not in cube]
        if free and rng.random() < 0.9 - 0.12 * len(cube):
            seen += cubes.split(cube, rng.choice(free))
        else:
            own = [literal for literal in cube if rng.random() < 0.85]
            cores.append(set(own if rng.random() < 0.8 else random_literals(rng, VARIABLES, rng.randint(1, 4))))
            before = set(cubes.open)
            assert set(cubes.refute(cores[-1])) == before - set(cubes.open)
        assert_accounts_for_everything(cubes, cores)
    assert all(any(core <= assignment for core in cores) for assignment in ASSIGNMENTS)


def test_a_core_prunes_cubes_elsewhere_and_later():
    cubes = OpenCubes()
    assert cubes.split((), 0) == [(0,), (1,)]
    assert cubes.split((0,), 2) == [(0, 2), (0, 3)]
    assert cubes.refute([2]) == [(0, 2)]
    assert cubes.split((1,), 3) == [(1, 3)]
    assert cubes.refute([3]) == [(0, 3), (1, 3)]
    assert cubes.is_done


def test_a_cube_is_not_split_twice_on_one_variable():
    cubes = OpenCubes()
    cubes.split((), 0)
    with pytest.raises(ValueError, match="its own variables"):
        cubes.split((0,), 1)


def test_it_does_not_look_done_in_the_middle_of_a_split():
    """The client's other thread would call the problem unsatisfiable."""
    cubes, seen = OpenCubes(), []
    cubes.cores = defaultdict(lambda: seen.append(cubes.is_done) or [])
    cubes.split((), 0)
    assert seen == [False, False]


def test_a_lane_gets_its_own_halves_first_and_then_the_largest_cube():
    cubes = OpenCubes()
    own = cubes.split(cubes.take([]), 0)[:1]
    own += cubes.split(cubes.take(own), 2)
    assert [cubes.take(own), cubes.take([]), cubes.take([(1,)])] == [(0, 3), (1,), (0, 2)]
    cubes.refute([3])
    cubes.give_back((0, 3))
    cubes.give_back((1,))
    assert list(cubes.waiting) == [(1,)]
