import random
from itertools import combinations, pairwise
from unittest import mock

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, Row
from prs.solve.solver import Solver
from prs.strategies import schedule
from tests.support.problems import problem_of, random_options, random_problem, randoms, vertex_cover
from tests.support.solving import ALL_STRATEGIES, assert_agrees_with_brute_force, led_by


def ruler(mark_count, bits, top_bit_first=False):
    """Marks after the one at 0, in bits, with no two distances equal. A switch says which of two is the longer."""

    def mark(index, sign):
        places = range(bits)[:: -1 if top_bit_first else 1]
        return [(sign << place, 2 * ((index - 1) * bits + at)) for at, place in enumerate(places) if index > 0]

    count, large = mark_count * bits, 4 << bits
    rows = [Row(mark(high, 1) + mark(low, -1), AT_LEAST, 1) for low, high in pairwise(range(mark_count + 1))]
    for (a, b), (c, d) in combinations(combinations(range(mark_count + 1), 2), 2):
        if b <= c:
            lead = mark(b, 1) + mark(a, -1) + mark(d, -1) + mark(c, 1)
            rows.append(Row([*lead, (large, 2 * count)], AT_LEAST, 1))
            rows.append(Row([*[(-weight, x) for weight, x in lead], (large, 2 * count + 1)], AT_LEAST, 1))
            count += 1
    return problem_of(count, rows, Objective(mark(mark_count, 1)))


def first_solution(problem, options):
    solver = Solver(problem, options)
    solver.solve(lambda: solver.answer.model is not None)
    return solver


def test_integers_take_their_least_values_in_turn():
    """That gives the sequence of Mian and Chowla, less one."""
    model = first_solution(ruler(8, 7), Options(first_turn=5000)).answer.model
    marks = [sum(model[7 * index + place] << place for place in range(7)) for index in range(7)]
    assert marks == [1, 3, 7, 12, 20, 30, 44]


@pytest.mark.parametrize("top_bit_first", [False, True])
def test_optima_of_integers_agree_with_brute_force(top_bit_first):
    @settings(max_examples=settings().max_examples // 10)
    @given(randoms)
    def agrees(rng):
        with led_by("construction"), mock.patch.object(schedule, "LEAST_LARGE", rng.choice([0, 1000])):
            assert_agrees_with_brute_force(ruler(2, 4, top_bit_first), random_options(rng, **ALL_STRATEGIES))

    agrees()


@given(randoms)
def test_optima_agree_with_brute_force_after_an_opening(rng):
    with mock.patch.object(schedule, "LEAST_LARGE", 0):
        assert_agrees_with_brute_force(random_problem(rng, True, 8), random_options(rng, first_turn=1))


@pytest.mark.parametrize("switch", ["construct", "local_search"])
def test_a_large_problem_has_a_solution_before_it_is_simplified(switch):
    options = {"first_turn": 1000, "construct": False, "local_search": False, "dominance": False, switch: True}
    solver = first_solution(vertex_cover(random.Random(0), 1000), Options(**options))
    assert solver.answer.model is not None
    assert solver.run.strategies == []
