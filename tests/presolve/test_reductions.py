"""Each reduction on the problems that it is for. `presolved` holds the result against brute force."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings

from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row
from tests.presolve.problems import presolved
from tests.support.problems import clause, literal, problem_of, random_literals, randoms, row


def equal(text):
    return row(text.replace("=", ">="))._replace(relation=EQUAL)


def costs(**weights):
    return Objective([(weight, literal(name)) for name, weight in weights.items()])


def shapes(derived):
    return sorted(([weight for weight, _ in each.terms], each.bound) for each in derived.problem.rows)


@settings(max_examples=settings().max_examples // 3)
@given(randoms)
def test_equalities_with_slack_integers(rng):
    count, rows, paid = rng.randint(3, 5), [], []
    shared = count
    for _ in range(rng.randint(1, 2)):
        terms = [(rng.randint(1, 6), x) for x in random_literals(rng, shared, rng.randint(2, shared))]
        price, sign = rng.choice([0, 0, 1, -3]), rng.choice([1, -1])
        for weight in rng.choice([[1], [1, 2], [1, 2, 4], [1, 1, 3], [1, 3], [2, 4]]):
            terms.append((sign * weight, 2 * count))
            paid.append((price * weight + (rng.random() < 0.1), 2 * count))
            count += 1
        rows.append(Row(terms, EQUAL, sum(weight for weight, _ in terms if rng.random() < 0.5)))
    rows.append(clause(random_literals(rng, shared, shared)))
    paid += [(rng.randint(-2, 2), x) for x in random_literals(rng, shared, rng.choice([0, 0, 2]))]
    presolved(problem_of(count, rows, Objective(paid)), dominance=rng.random() < 0.5)


@settings(max_examples=settings().max_examples // 3)
@given(randoms)
def test_exclusions_among_literals_that_are_paid_for(rng):
    literals = random_literals(rng, 8, 8)
    rows = [clause(pair) for pair in combinations(literals, 2) if rng.random() < 0.6]
    rows += [Row([(1, x) for x in rng.sample(literals, 3)], rng.choice([AT_LEAST, EQUAL]), 2) for _ in range(2)]
    presolved(problem_of(8, rows, Objective([(rng.randint(-1, 5), x) for x in literals])))


@settings(max_examples=settings().max_examples // 2)
@given(randoms)
def test_at_most_ones_that_are_joined_by_a_variable(rng):
    count, groups = 10, [[] for _ in range(rng.randint(2, 5))]
    for each in random_literals(rng, count, count):
        one, other = rng.sample(groups, 2)
        one.append(each)
        if rng.random() < 0.45:
            other.append(each ^ (rng.random() < 0.9))
    relations = rng.choice([[EQUAL], [AT_MOST], [EQUAL, AT_MOST]])
    rows = [Row([(1, x) for x in group], rng.choice(relations), 1) for group in groups if len(group) > 1]
    rows += [clause(random_literals(rng, count, 3)) for _ in range(rng.randint(0, 1))]
    paid = [(rng.randint(1, 5), x) for x in random_literals(rng, count, rng.randint(0, 4))]
    presolved(problem_of(count, rows, Objective(paid)), dominance=rng.random() < 0.3)


@pytest.mark.parametrize("relation", [EQUAL, AT_MOST])
def test_a_ladder_becomes_the_row_that_it_encodes(relation):
    groups = ["a b g", "~g c h", "~h d i", "~i e f"]
    rows = [Row([(1, literal(name)) for name in group.split()], relation, 1) for group in groups]
    derived = presolved(problem_of(9, rows, costs(a=-3, b=-1, c=-4, d=-1, e=-5, f=-9)))
    assert [len(each.terms) for each in derived.problem.rows] == [6]


def test_opposite_rows_become_one_equality():
    rows = [row("5a + 4b + 3c + 2d + 2e >= 7"), row("5~a + 4~b + 3~c + 2~d + 2~e >= 9")]
    assert [each.relation for each in presolved(problem_of(5, rows, costs(a=3, b=1, c=4, d=1, e=5))).problem.rows] == [
        EQUAL
    ]


def test_parallel_and_dominated_rows_go():
    rows = ["a + b + c + d >= 2", "2a + 2b + 2c + 2d >= 3", "a + b + c + d >= 1", "3a + 2b + c + d + e >= 2"]
    assert shapes(presolved(problem_of(5, map(row, rows)), dominance=False)) == [([1, 1, 1, 1], 2)]


def test_an_objective_in_bits_becomes_the_sum_that_defines_it():
    rows = [equal("3a + 5b + 6c + ~d + 2~e + 4~f + 8~g = 15"), row("a + b + c >= 2")]
    derived = presolved(problem_of(7, rows, costs(d=1, e=2, f=4, g=8)))
    assert derived.problem.variable_count == 3
    assert [derived.problem.objective.cost(bytes(model)) for model in ([1, 1, 0], [1, 1, 1])] == [8, 14]


def test_a_hidden_partition_into_cliques_is_found():
    rng = Random(0)
    literals = rng.sample(range(0, 24, 2), 12)
    pairs = [pair for first in (0, 6) for pair in combinations(literals[first : first + 6], 2)]
    pairs += [(one, other) for one in literals[:6] for other in literals[6:] if rng.random() < 0.3]
    derived = presolved(problem_of(12, map(clause, pairs), Objective([(1, x) for x in literals])))
    assert shapes(derived)[-2:] == [([1] * 6, 5)] * 2
