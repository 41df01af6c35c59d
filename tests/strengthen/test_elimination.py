from random import Random
from unittest import mock

from hypothesis import given, settings

from prs.native import int32s
from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.problem import Objective
from prs.problem.verify import first_broken_row
from prs.propagate.reading import stored_rows
from prs.search.questions import search_under
from prs.search.state import SATISFIED, new_search
from prs.solve.solver import Solver
from prs.strategies.eliminating import Elimination
from prs.strategies.incumbent import Incumbent
from prs.strategies.strategy import give_turn
from tests.strengthen.problems import circuit
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_options, randoms, solutions
from tests.support.solving import ALL_STRATEGIES, solve_with_proof


def eliminated(problem, writer=None, turns=2):
    search = new_search(loaded(problem, Options(vivify=False), writer))
    strategy = Elimination(Incumbent(underived(problem), search))
    for _ in range(turns):
        list(give_turn(strategy, 0))
    return search


def test_what_is_left_has_the_same_solutions_once_they_are_restored():
    gone = 0
    for rng in map(Random, range(settings().max_examples // 2)):
        problem = circuit(rng, rng.randint(5, 9), rng.random() < 0.5)
        search = eliminated(problem, writer := proof_writer(problem))
        assert_steps_hold(search.engine, writer)
        left = engine_solutions(search.engine)
        assert set(solutions(problem)) <= set(left)
        for model in rng.sample(left, min(len(left), 20)):
            assumed = int32s([2 * variable + 1 - value for variable, value in enumerate(model)])
            assert search_under(search, assumed, 10**6) == SATISFIED
            restored = bytes(search.phases.solution.view())
            assert first_broken_row(problem.rows, restored) is None
            assert problem.objective is None or problem.objective.cost(restored) == problem.objective.cost(model)
        gone += search.engine.statistics.eliminated
    assert gone > settings().max_examples


def test_a_gate_spares_the_resolvents_of_the_other_clauses():
    """Without it, the 25 resolvents of the ten uses would be too many."""
    rows = [clause([0, 3, 5]), clause([1, 2]), clause([1, 4])]
    rows += [clause([index % 2, 6 + 2 * index]) for index in range(10)]
    with mock.patch("prs.strategies.eliminating.LEAST_SHARE", 0):
        search = eliminated(problem_of(13, rows, Objective([(1, 2 * variable) for variable in range(1, 13)])), turns=1)
    assert (search.engine.statistics.eliminated, len(stored_rows(search.engine))) == (1, 15)


@given(randoms)
def test_larger_circuits_get_accepted_proofs_and_the_same_answer(rng):
    problem = circuit(rng, rng.randint(20, 60), rng.random() < 0.6)
    options = random_options(rng, **ALL_STRATEGIES, strengthen=True, eliminate=True)
    proved, plain = solve_with_proof(problem, options).answer, Solver(problem, Options(eliminate=False)).solve()
    assert (proved.status, proved.cost) == (plain.status, plain.cost)
