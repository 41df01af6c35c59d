from random import Random

from hypothesis import settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.answer import Status
from prs.propagate.reading import stored_rows
from prs.search.state import new_search
from prs.solve.solver import Solver
from prs.strategies.incumbent import Incumbent
from prs.strategies.pigeonholes import PigeonholeSearch
from prs.strategies.strategy import give_turn
from tests.strengthen.problems import hidden_pigeonhole
from tests.support.engines import assert_steps_hold, loaded, proof_writer, verdict_of
from tests.support.problems import random_options
from tests.support.truth_tables import table_of


def searched(problem, options, writer=None):
    search = new_search(loaded(problem, options, writer))
    list(give_turn(PigeonholeSearch(Incumbent(underived(problem), search)), 0))
    return search.engine


def test_the_holes_keep_every_solution_and_are_proved():
    recovered = 0
    for rng in map(Random, range(settings().max_examples // 4)):
        problem = hidden_pigeonhole(rng, rng.randint(5, 8), rng.randint(5, 8), 4, rng.choice([0, 0.01, 0.05]))
        engine = searched(problem, random_options(rng), writer := proof_writer(problem))
        assert_steps_hold(engine, writer)
        recovered += engine.statistics.recovered
    assert recovered > settings().max_examples // 2


def test_the_holes_agree_with_brute_force():
    rng = Random(0)
    problem = hidden_pigeonhole(rng, 5, 5, 1, 0.01)
    engine = searched(problem, Options())
    assert engine.statistics.recovered > 0
    assert table_of(26, stored_rows(engine)) == table_of(26, problem.rows)


def test_hidden_holes_turn_a_hopeless_search_into_a_short_one():
    problem = hidden_pigeonhole(Random(1), 15, 14, 6)
    options = {"symmetry": False, "cliques": False, "probe": False, "lp": False, "first_turn": 10_000}
    for pigeonholes, status in ((True, Status.UNSATISFIABLE), (False, Status.UNKNOWN)):
        solver = Solver(problem, Options(**options, pigeonholes=pigeonholes), writer := proof_writer(problem))
        answer = solver.solve(lambda solver=solver: solver.run.work > 8_000_000)
        assert answer.status is status
        assert not pigeonholes or verdict_of(writer, answer).conclusion == "UNSAT"
