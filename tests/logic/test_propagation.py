from itertools import product
from unittest import mock

import pytest
from hypothesis import given

import prs
from prs import logic
from prs.logic.propagation import Propagator
from prs.problem.exact import sides_of
from prs.problem.rows import AT_LEAST, Row
from tests.logic.models import Lettered, fewer, fewest, model_of, points, satisfying, true_literals
from tests.support.problems import (
    clause,
    problem_of,
    random_linear_row,
    random_literals,
    random_problem,
    randoms,
    solutions,
)

SATISFIABLE, UNSATISFIABLE, UNKNOWN = prs.Status.SATISFIABLE, prs.Status.UNSATISFIABLE, prs.Status.UNKNOWN


def propagated(problem, literals):
    """The closure by the definition, or None at a conflict."""
    true, sides = set(literals), [side for row in problem.rows for side in sides_of(row)]
    while True:
        size = len(true)
        for terms, degree in sides:
            slack = sum(weight for weight, x in terms if x ^ 1 not in true) - degree
            if slack < 0:
                return None
            true |= {x for weight, x in terms if weight > slack and x ^ 1 not in true}
        if len(true) == size:
            return true


def assert_decides(result, model, problem):
    expected = solutions(problem)
    assert result.status == (SATISFIABLE if expected else UNSATISFIABLE)
    assert not expected or bytes(result[model.letters]) in expected


def test_barths_examples_7_3_and_7_4():
    assert str(logic.fixed_literals(Lettered(6, "5a 4b 3c 2d >= 10", "8~a 6d 4e 3f >= 8"))) == "[a, d]"
    # The paper stops at a. But without d, the second row makes b and c false, and the first cannot hold.
    model = Lettered(4, "5a 4b 3c 2d >= 7", "3~b 3d 2~c >= 4")
    assert str(logic.fixed_literals(model)) == str(model.forced()) == "[a, d]"


def test_hookers_example_2():
    model = Lettered(4, "a c d >= 1", "a c ~d >= 1", "b ~c d >= 1", "b ~c ~d >= 1")
    assert logic.entails(model, model.parse("a b >= 1")) and not logic.entails(model, model.parse("a >= 1"))


def test_hookers_example_9():
    model = Lettered(4, "a b c >= 1", "a b ~c d >= 1", "a ~b d >= 1", "~b c ~d >= 1", "~a >= 1")
    assert len(logic.horn_backdoor(model).variables) == 1
    a, _, c, d = logic.solve_by_backdoor(model)[model.letters]
    assert (a, c, d) == (False, True, True)


def test_hookers_example_16():
    model = Lettered(3, "~a b >= 1", "~a ~b >= 1", "a b c >= 1", "a b ~c >= 1")
    assert logic.solve_by_lookahead(model)[model.letters[:2]] == [False, True]


def test_lookahead_gives_up_where_propagation_cannot_refute():
    model = Lettered(2, "a b >= 1", "a ~b >= 1", "~a b >= 1", "~a ~b >= 1")
    assert (logic.solve_by_lookahead(model).status, logic.solve_by_backdoor(model).status) == (UNKNOWN, UNSATISFIABLE)


@fewer
@given(randoms)
def test_fixed_literals_are_the_closure_of_probing(rng):
    problem = random_problem(rng, objective=True, most_variables=8, bits=3)
    expected, literals = propagated(problem, []), range(2 * problem.variable_count)
    while expected is not None:
        failed = [x for x in literals if not {x, x ^ 1} & expected and propagated(problem, {*expected, x}) is None]
        if not failed:
            break
        expected = propagated(problem, {*expected, failed[0] ^ 1})
    fixed = logic.fixed_literals(model_of(problem))
    assert (None if fixed is None else {literal._code for literal in fixed}) == expected
    assert all(expected is not None and expected <= true_literals(point) for point in solutions(problem))


@fewest
@given(randoms)
def test_entailment_agrees_with_brute_force_and_leaves_the_model_alone(rng):
    problem = random_problem(rng, objective=True, most_variables=7)
    model, count, expected = model_of(problem), problem.variable_count, solutions(problem)
    before = repr(model)
    for row in (random_linear_row(rng, count, rng.choice([2, 70])), clause(random_literals(rng, count, 3))):
        constraint = model.constraint(row)
        for condition in (constraint, ~constraint, prs.implies(rng.choice(model.letters), constraint)):
            assert logic.entails(model, condition) == (satisfying([condition], expected) == expected)
    assert (logic.entails(model, False), logic.entails(model, True), repr(model)) == (not expected, True, before)


@fewest
@given(randoms)
def test_branching_and_lookahead_agree_with_brute_force(rng):
    problem = random_problem(rng, objective=rng.random() < 0.5, most_variables=8)
    model = model_of(problem)
    assert_decides(logic.solve_by_backdoor(model), model, problem)
    if (result := logic.solve_by_lookahead(model)).status != UNKNOWN:
        assert_decides(result, model, problem)


@fewest
@given(randoms)
def test_past_a_backdoor_propagation_and_the_defaults_are_enough(rng):
    problem = problem_of(7, [random_linear_row(rng, 7, 3) for _ in range(3)])
    model, expected = model_of(problem), solutions(problem)
    backdoor = logic.horn_backdoor(model)
    for fixing in product(*[(literal._code, literal._code ^ 1) for literal in backdoor.variables]):
        if (true := propagated(problem, fixing)) is not None:
            true |= {literal._code for literal in backdoor.renamed if literal._code ^ 1 not in true}
            assert bytes(2 * variable in true for variable in range(7)) in expected


@fewest
@given(randoms)
def test_a_renamed_horn_problem_needs_no_backtracking(rng):
    flips, rows = [rng.randrange(2) for _ in range(8)], []
    for _ in range(rng.randint(4, 14)):
        head, *body = rng.sample(range(8), rng.randint(1, 4))
        terms = [(rng.randint(1, 4), 2 * each + (flips[each] ^ (each != head))) for each in (head, *body)]
        rows.append(Row(terms, AT_LEAST, rng.randint(1, 1 + len(body))))
    problem = problem_of(8, rows)
    model = model_of(problem)
    assert logic.horn_renaming(model) is not None
    assert_decides(logic.solve_by_lookahead(model), model, problem)
    with mock.patch.object(Propagator, "pop", side_effect=AssertionError):
        assert_decides(logic.solve_by_backdoor(model), model, problem)


def test_a_solution_has_its_objective_in_the_users_terms():
    model = prs.Model()
    n = model.int(2, 9)
    model.add(n == 7)
    model.maximize(3 * n)
    assert (logic.solve_by_lookahead(model).objective, logic.solve_by_backdoor(model)[n]) == (21, 7)
    assert logic.fixed_literals(model) == []


def test_no_time_gives_no_wrong_answer():
    model = Lettered(3, "a b c >= 1", "~a ~b ~c >= 1")
    for question in (logic.horn_renaming, logic.fixed_literals):
        with pytest.raises(prs.StoppedError):
            question(model, time_limit=0)
    with pytest.raises(prs.StoppedError):
        logic.entails(model, model.letters[0], time_limit=0)
    assert {solve(model, time_limit=0).status for solve in (logic.solve_by_backdoor, logic.solve_by_lookahead)} == {
        UNKNOWN
    }
    assert not logic.horn_backdoor(model, time_limit=0).is_smallest
    reduced = logic.reduce_coefficients(model.parse("2a b c >= 2"), model, time_limit=0)
    assert satisfying([reduced], points(3)) == satisfying([model.parse("2a b c >= 2")], points(3))
