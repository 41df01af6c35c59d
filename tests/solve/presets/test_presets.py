"""Every preset against brute force, with its proof checked."""

import pytest
from hypothesis import given, settings

from prs.generate.random_clauses import random_clauses
from prs.options import PRESETS, TABLE, Options
from prs.problem.answer import UnsuitableError
from prs.problem.problem import Objective
from prs.solve.solver import Solver
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import from_clauses, hard_problem, problem_of, random_problem, randoms, row
from tests.support.solving import assert_agrees_with_brute_force, solve_with_proof

CLAUSAL = ["dplh", "dplh-seq"]
GENERAL = [name for name in PRESETS if name not in CLAUSAL]


def fewer(divisor):
    return settings(max_examples=max(1, settings.default.max_examples // divisor))


def random_options(rng, name):
    changed = {
        option: rng.randint(0, min(TABLE[option].most, 3)) for option in PRESETS[name].options if rng.random() < 0.2
    }
    return Options(preset=name, seed=rng.randrange(3), **changed)


def clausal_problem(rng, count, shortest):
    clause_count = rng.randint(2 * count, 5 * count)
    return from_clauses(count, random_clauses(clause_count, count, shortest, rng.randint(3, 4), rng.getrandbits(32)))


@pytest.mark.parametrize("name", GENERAL)
@fewer(4)
@given(randoms)
def test_inequalities_agree_with_brute_force(name, rng):
    problem = random_problem(rng, rng.random() < 0.5, most_variables=9)
    assert_agrees_with_brute_force(problem, random_options(rng, name))


@pytest.mark.parametrize("name", PRESETS)
@fewer(8)
@given(randoms)
def test_clauses_agree_with_brute_force(name, rng):
    assert_agrees_with_brute_force(clausal_problem(rng, rng.randint(4, 9), 2), random_options(rng, name))


@pytest.mark.parametrize("name", PRESETS)
@fewer(16)
@given(randoms)
def test_larger_sets_of_clauses_get_accepted_proofs(name, rng):
    problem = clausal_problem(rng, rng.randint(20, 40), 3)
    assert solve_with_proof(problem, random_options(rng, name)).answer.status == Solver(problem).solve().status


@pytest.mark.parametrize("name", GENERAL)
@fewer(25)
@given(randoms)
def test_larger_inequalities_get_accepted_proofs(name, rng):
    problem = hard_problem(rng, rng.random() < 0.5, rng.randint(14, 20))
    proved, plain = solve_with_proof(problem, random_options(rng, name)).answer, Solver(problem).solve()
    assert (proved.status, proved.cost) == (plain.status, plain.cost)


@pytest.mark.parametrize("name", GENERAL)
@fewer(40)
@given(randoms)
def test_a_stopped_run_proves_the_bounds_that_it_reached(name, rng):
    problem = hard_problem(rng, objective=True, variable_count=20, bits=4)
    writer, steps = proof_writer(problem), iter(range(rng.randint(3, 12)))
    answer = Solver(problem, Options(preset=name), writer).solve(lambda: next(steps, None) is None)
    assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)


@pytest.mark.parametrize("name", PRESETS)
def test_every_switch_outside_its_row_is_off(name):
    options = Options(preset=name)
    switched_on = {each for each, option in TABLE.items() if option.is_switch and getattr(options, each)}
    assert switched_on <= PRESETS[name].options.keys()


@pytest.mark.parametrize(
    ("name", "constraint", "objective", "reason"),
    [
        ("dplh", "a + b + c >= 2", None, "only clauses"),
        ("dplh-seq", "a + b >= 1", Objective([(1, 0)]), "cannot optimise"),
    ],
)
def test_a_preset_says_why_it_cannot_take_a_problem(name, constraint, objective, reason):
    with pytest.raises(UnsuitableError, match=reason):
        Solver(problem_of(3, [row(constraint)], objective), Options(preset=name)).solve()
