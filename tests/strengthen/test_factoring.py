from random import Random
from unittest import mock

from hypothesis import given, settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.answer import Status
from prs.propagate.reading import stored_rows
from prs.search.state import new_search
from prs.solve.solver import Solver
from prs.strategies.factoring import Factoring
from prs.strategies.incumbent import Incumbent
from prs.strategies.strategy import give_turn
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, random_options, randoms, solutions
from tests.support.solving import solve_with_proof

eagerly = mock.patch.multiple("prs.strategies.factoring", LEAST_DENSITY=0, LEAST_SAVING=1)


def products(rng, count, how_many):
    """Some clauses are missing, and some come twice or always hold."""
    rows = []
    for _ in range(how_many):
        quotients = [random_literals(rng, count, rng.randint(1, 3)) for _ in range(rng.randint(2, 6))]
        rows += [clause([x, *each]) for x in random_literals(rng, count, rng.randint(2, 4)) for each in quotients]
    return problem_of(count, [row for row in rows if rng.random() < 0.95])


def factored(problem, writer=None):
    search = new_search(loaded(problem, Options(), writer))
    with eagerly:
        list(give_turn(Factoring(Incumbent(underived(problem), search)), 0))
    return search.engine


def test_the_old_variables_keep_their_solutions():
    added = 0
    for rng in map(Random, range(100)):
        problem = products(rng, 9, rng.randint(1, 3))
        engine = factored(problem, writer := proof_writer(problem))
        assert_steps_hold(engine, writer)
        assert {model[:9] for model in engine_solutions(engine)} == set(solutions(problem))
        added += len(engine.assignments) - 9
    assert added > 20


def test_a_product_becomes_a_sum():
    rows = [clause([2 * member, 12 + 2 * other, 13 + 2 * (other + 1)]) for member in range(6) for other in range(7)]
    engine = factored(problem_of(14, rows))
    assert (len(engine.assignments), len(stored_rows(engine))) == (15, 6 + 7)


@settings(max_examples=60)
@given(randoms)
def test_larger_problems_get_accepted_proofs_and_the_same_answer(rng):
    count = rng.randint(20, 50)
    problem = products(rng, count, rng.randint(count // 3, count))
    with eagerly:
        status = solve_with_proof(
            problem, random_options(rng, strengthen=True, eliminate=True, first_turn=1)
        ).answer.status
    assert status == Solver(problem, Options(eliminate=False)).solve().status != Status.UNKNOWN
