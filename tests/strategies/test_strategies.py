"""Each strategy is given nearly all the work, and must both do something and stay right."""

import random
from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, EQUAL, Row
from prs.solve.solver import Solver
from tests.support.problems import (
    hard_problem,
    problem_of,
    random_options,
    random_problem,
    randoms,
    vertex_cover,
)
from tests.support.solving import ALL_STRATEGIES, assert_agrees_with_brute_force, led_by, solve_with_proof

TRACES = {"cores": "cores", "lp": "lp_solves", "local": "flips", "neighbourhoods": "neighbourhoods_work"}


@pytest.mark.parametrize("name", TRACES)
def test_optima_agree_with_brute_force(name):
    totals = Counter()

    @settings(max_examples=settings().max_examples // 2)
    @given(randoms)
    def agrees(rng):
        problem = hard_problem(rng, True, rng.randint(8, 11)) if rng.random() < 0.7 else random_problem(rng, True)
        with led_by(name):
            totals.update(assert_agrees_with_brute_force(problem, random_options(rng, **ALL_STRATEGIES)).statistics())

    agrees()
    assert totals[TRACES[name]] > 50


@pytest.mark.parametrize("names", [["cores"], ["lp"], list(TRACES)])
def test_larger_problems_get_accepted_proofs(names):
    @settings(max_examples=settings().max_examples // 5)
    @given(randoms)
    def is_proved(rng):
        problem = hard_problem(rng, rng.random() < 0.8, bits=rng.choice([1, 3, 10, 45]))
        with led_by(*names):
            proved = solve_with_proof(problem, random_options(rng, **ALL_STRATEGIES)).answer
        plain = Solver(problem, Options(cores=False, lp=False)).solve()
        assert (proved.status, proved.cost) == (plain.status, plain.cost)

    is_proved()


def test_local_search_alone_reaches_the_optimum():
    problem = vertex_cover(random.Random(2), 60)
    best = Solver(problem).solve().cost
    with led_by("local"):
        solver = Solver(problem, Options(**ALL_STRATEGIES))
        solver.solve(lambda: solver.answer.cost == best or solver.run.work > 10**7)
    assert solver.answer.cost == best
    assert solver.statistics()["conflicts"] < 100


def assignment(rng, size, cost):
    cells = [[2 * (size * row + column) for column in range(size)] for row in range(size)]
    rows = [Row([(1, literal) for literal in line], EQUAL, 1) for line in [*cells, *zip(*cells, strict=True)]]
    return problem_of(size * size, rows, Objective([(cost(rng), literal) for line in cells for literal in line]))


@pytest.mark.parametrize("name", ["lp", "cores", "local", "neighbourhoods"])
@pytest.mark.parametrize("bits", [55, 64, 200])
def test_every_strategy_works_exactly_on_a_wide_objective(name, bits):
    """The leading digits tie often, so only the last ones tell the best solutions apart."""
    problem = assignment(random.Random(bits), 5, lambda rng: (rng.randint(1, 3) << bits) + rng.randrange(9))
    costs = [weight for weight, _ in problem.objective.terms]
    best = min(sum(costs[5 * row + column] for row, column in enumerate(order)) for order in permutations(range(5)))
    with led_by(name):
        solver = solve_with_proof(problem, Options(symmetry=False, **ALL_STRATEGIES))
    assert solver.answer.cost == best
    assert solver.statistics()[f"{name}_work"] > 0


def test_the_lp_closes_an_assignment_with_the_digits_of_doubles():
    problem = assignment(random.Random(0), 15, lambda rng: rng.randrange(10**15, 10**18))
    solver = solve_with_proof(problem)
    assert solver.answer.status is Status.OPTIMAL
    assert solver.run.work < 10**8


@pytest.mark.parametrize(
    "rows",
    [
        lambda n: [Row([(2, 2 * x) for x in range(n)] + [(1, 2 * n), (1, 2 * n + 2)], AT_LEAST, 2)],
        lambda n: [Row([(1, 2 * x + sign) for x in range(n)], AT_LEAST, n // 2 + 1 - sign) for sign in (0, 1)],
    ],
)
def test_work_grows_gently_with_the_length_of_a_row(rows):
    def work(size):
        solver = Solver(problem_of(size + 2, rows(size)), Options(strengthen=False))
        solver.solve()
        return solver.run.work

    assert work(4000) < 6 * work(1000)
