from hypothesis import given

from prs.options import Options
from prs.solve.solver import Solver
from tests.support.problems import hard_problem, random_options, random_problem, randoms
from tests.support.solving import assert_agrees_with_brute_force, solve_with_proof


@given(randoms)
def test_decisions_agree_with_brute_force(rng):
    assert_agrees_with_brute_force(random_problem(rng), random_options(rng))


@given(randoms)
def test_optima_agree_with_brute_force(rng):
    assert_agrees_with_brute_force(random_problem(rng, objective=True), random_options(rng))


@given(randoms)
def test_larger_problems_get_accepted_proofs_and_the_same_answer_without_one(rng):
    problem, options = hard_problem(rng, objective=rng.random() < 0.5), random_options(rng)
    proved, plain = solve_with_proof(problem, options).answer, Solver(problem).solve()
    assert (proved.status, proved.cost) == (plain.status, plain.cost)


@given(randoms)
def test_a_run_repeats_however_often_it_is_stopped(rng):
    problem, options = hard_problem(rng, objective=True, variable_count=20), Options(seed=rng.randrange(2**32))
    whole, pieces = Solver(problem, options), Solver(problem, options)
    whole.solve()
    while not pieces.is_settled:
        pieces.solve(iter([False, True]).__next__)
    assert (pieces.answer, pieces.statistics()) == (whole.answer, whole.statistics())
