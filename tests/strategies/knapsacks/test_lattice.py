"""Lattice search must settle problems of its kind alone, and agree with brute force."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from prs.solve.solver import Solver
from prs.strategies.knapsacks.integers import recover_integers
from tests.support.problems import problem_of, random_options, randoms
from tests.support.solving import assert_agrees_with_brute_force, led_by, solve_with_proof

ALONE = {"first_turn": 1, "lattice": True, "symmetry": False}


def random_integers(rng, variable_count):
    """Each is a list of multiples and literals."""
    literals, integers = [2 * variable + rng.randrange(2) for variable in range(variable_count)], []
    while literals:
        multiples = rng.choice([[1], [1], [1], [1, 2], [1, 1], [1, 2, 4], [1, 2, 3], [1, 3]])
        integers.append([(multiple, literals.pop()) for multiple in multiples if literals])
    return integers


def few_rows(rng, needs_objective):
    count, bits = rng.randint(6, 11), rng.choice([4, 4, 4, 6, 12, 30, 45, 52])
    integers, model = random_integers(rng, count), [rng.randrange(2) for _ in range(count)]

    def random_sum():
        weights = [rng.getrandbits(bits) * rng.choice([1, 1, 1, -1, 0]) for _ in integers]
        return [(weight * each, x) for weight, integer in zip(weights, integers, strict=True) for each, x in integer]

    rows = []
    for relation in [EQUAL, *rng.choices([EQUAL, AT_LEAST, AT_MOST], k=rng.randrange(3))]:
        terms = random_sum()
        value = sum(weight for weight, x in terms if model[x >> 1] != x & 1)
        rows.append(Row(terms, relation, value + rng.choice([0, 0, 0, 0, 1, rng.getrandbits(bits)])))
    if rng.random() < 0.2:
        rows.append(Row(rows[0].terms + rows[-1].terms, EQUAL, rows[0].bound + rows[-1].bound))
    if rng.random() < 0.3:
        slacks = [(-weight, x) for row in rows for weight, x in row.terms]
        return problem_of(count, [row._replace(relation=AT_MOST) for row in rows], Objective(slacks))
    return problem_of(count, rows, Objective(random_sum()) if needs_objective or rng.random() < 0.5 else None)


@pytest.mark.parametrize("name", ["lattice", "descent"])
def test_answers_agree_with_brute_force_and_do_not_depend_on_the_proof(name):
    totals = Counter()

    @settings(max_examples=settings().max_examples // 4)
    @given(randoms)
    def agrees(rng):
        problem, options = few_rows(rng, name == "descent"), random_options(rng, strengthen=rng.random() < 0.3, **ALONE)
        with led_by(name):
            proved, plain = assert_agrees_with_brute_force(problem, options), Solver(problem, options)
            assert plain.solve().model == proved.answer.model
        assert plain.statistics() == proved.statistics()
        totals[name] += proved.statistics().get(f"{name}_work", 0) > 0

    agrees()
    assert totals[name] > 5


@given(randoms)
def test_an_integer_takes_every_value_of_its_range(rng):
    weights = {variable: rng.choice([-1, 1]) * rng.choice([2, 3]) * rng.randint(1, 6) for variable in range(8)}
    integers = recover_integers([weights], 8)
    assert sorted(x >> 1 for integer in integers for _, x in integer.bits) == list(weights)
    for integer in integers:
        assert all(weights[x >> 1] * (-1) ** x == multiple * integer.column[0] for multiple, x in integer.bits)
        for value in range(integer.top + 1):
            chosen = set(integer.literals_for(value))
            assert sum(multiple for multiple, x in integer.bits if x in chosen) == value


def settled_alone(problem, name="lattice"):
    with led_by(name):
        solver = solve_with_proof(problem, Options(**ALONE))
    assert solver.statistics()["conflicts"] < 200
    return solver.answer


@pytest.mark.parametrize(("excess", "status"), [(0, Status.UNSATISFIABLE), (1, Status.SATISFIABLE)])
def test_the_frobenius_number_is_the_last_that_cannot_be_paid(excess, status):
    coins, amount = (10_007, 20_011), 10_007 * 20_011 - 10_007 - 20_011 + excess
    weights = [coin << bit for coin, bit in product([*coins, 3 * coins[0] + 2 * coins[1]], range(15))]
    row = Row([(weight, 2 * variable) for variable, weight in enumerate(weights)], EQUAL, amount)
    assert settled_alone(problem_of(len(weights), [row])).status == status


@settings(max_examples=2)
@given(randoms)
def test_a_market_split_has_one_optimum_with_slack_variables_and_without(rng):
    markets = [[(rng.randrange(100), 2 * variable) for variable in range(24)] for _ in range(4)]
    rows = [Row(terms, AT_MOST, sum(weight for weight, _ in terms) // 2) for terms in markets]
    shortfall = Objective([(-weight, x) for terms in markets for weight, x in terms], sum(row.bound for row in rows))
    slacks = [[(1 << bit, 2 * (24 + 11 * index + bit)) for bit in range(11)] for index in range(4)]
    equalities = [Row(row.terms + slack, EQUAL, row.bound) for row, slack in zip(rows, slacks, strict=True)]
    with_slacks = problem_of(68, equalities, Objective([term for slack in slacks for term in slack]))
    assert settled_alone(problem_of(24, rows, shortfall)).cost == settled_alone(with_slacks).cost


@pytest.mark.parametrize(("row_count", "bits"), [(1, 26), (3, 8)])
def test_samples_solve_equalities_with_too_many_variables_for_one_lattice(row_count, bits):
    rng = Random(bits)
    sums = [[(rng.getrandbits(bits), 2 * variable) for variable in range(300)] for _ in range(row_count)]
    rows = [Row(terms, EQUAL, sum(weight for weight, _ in terms[::3])) for terms in sums]
    assert settled_alone(problem_of(300, rows), "sampling").status == Status.SATISFIABLE
