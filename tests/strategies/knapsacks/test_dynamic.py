"""Dynamic programming must settle knapsacks alone, and agree with brute force and with a plain table."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, Row
from prs.solve.solver import Solver
from tests.support.problems import problem_of, random_literals, random_options, randoms
from tests.support.solving import assert_agrees_with_brute_force, led_by, solve_with_proof

ALONE = {"first_turn": 1, "knapsack": True, "symmetry": False}
PROFITS = {
    "unrelated": lambda rng, weight: rng.randint(1, 100),
    "correlated": lambda rng, weight: weight + 10,
    "nearly correlated": lambda rng, weight: weight + rng.randint(28, 32),
    "inverse": lambda rng, weight: max(1, weight - 10),
    "two bonuses": lambda rng, weight: weight + (30 if weight % 6 == 0 else 20),
    "rounded": lambda rng, weight: weight + -weight % 3,
    "concave": lambda rng, weight: int((400 * weight - weight**2) ** 0.5),
}


def test_optima_agree_with_brute_force_and_do_not_depend_on_the_proof():
    totals = Counter()

    @settings(max_examples=settings().max_examples // 2)
    @given(randoms)
    def agrees(rng):
        count, bits, profit = rng.randint(6, 11), rng.choice([3, 7, 7, 20, 45]), rng.choice(list(PROFITS.values()))
        terms = [(1 + rng.getrandbits(bits), x) for x in random_literals(rng, count, count - rng.randrange(2))]
        costs = [(weight // 200 + profit(rng, weight % 200), x ^ (rng.random() < 0.1)) for weight, x in terms]
        costs = costs[rng.randrange(2) :] + [
            (rng.randint(-9, 9), 2 * variable) for variable in rng.sample(range(count), 2)
        ]
        row = Row(terms, AT_LEAST, rng.randint(1, sum(weight for weight, _ in terms)))
        problem = problem_of(count, [row], Objective(costs))
        options = random_options(rng, strengthen=rng.random() < 0.3, **ALONE)
        with led_by("knapsack"):
            proved, plain = assert_agrees_with_brute_force(problem, options), Solver(problem, options)
            assert plain.solve().model == proved.answer.model
        assert plain.statistics() == proved.statistics()
        totals["ran"] += proved.statistics().get("knapsack_work", 0) > 0

    agrees()
    assert totals["ran"] > 30


@pytest.mark.parametrize("kind", PROFITS)
def test_larger_knapsacks_agree_with_a_table(kind):
    rng = random.Random(kind)
    items = [(weight, PROFITS[kind](rng, weight)) for weight in rng.choices(range(11, 200), k=70)]
    capacity = sum(weight for weight, _ in items) // 3
    table = [0] * (capacity + 1)
    for weight, profit in items:
        table[weight:] = [max(without, rest + profit) for without, rest in zip(table[weight:], table, strict=False)]
    row = Row([(weight, 2 * index) for index, (weight, _) in enumerate(items)], AT_MOST, capacity)
    problem = problem_of(70, [row], Objective([(-profit, 2 * index) for index, (_, profit) in enumerate(items)]))
    with led_by("knapsack"):
        solver = solve_with_proof(problem, Options(**ALONE))
    assert solver.answer.cost == -table[capacity]
    assert solver.statistics()["conflicts"] < 100
