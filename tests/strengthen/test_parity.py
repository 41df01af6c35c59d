from random import Random

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.verify import first_broken_row
from prs.search.state import new_search
from prs.solve.solver import Solver
from prs.strategies.incumbent import Incumbent
from prs.strategies.parity import ParityReasoning
from prs.strategies.strategy import give_turn
from tests.strengthen.problems import parity_problem, xor_rows
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer, verdict_of
from tests.support.problems import problem_of, random_options, random_terms, randoms, solutions
from tests.support.solving import assert_agrees_with_brute_force


def tseitin(rng, nodes, is_odd):
    """An edge for each variable, on the union of two random cycles."""
    edges = [[] for _ in range(nodes)]
    for cycle in range(2):
        order = rng.sample(range(nodes), nodes)
        for place, node in enumerate(order):
            edges[node].append(2 * (cycle * nodes + place))
            edges[order[place - 1]].append(2 * (cycle * nodes + place))
    rows = [row for node, literals in enumerate(edges) for row in xor_rows(literals, is_odd and node == 0)]
    return problem_of(2 * nodes, rows)


def test_sums_of_xors_keep_every_solution_and_are_proved():
    found = 0
    for rng in map(Random, range(settings().max_examples)):
        problem = parity_problem(rng, rng.randint(6, 9))
        search = new_search(loaded(problem, Options(), writer := proof_writer(problem)))
        list(give_turn(ParityReasoning(Incumbent(underived(problem), search)), 0))
        assert_steps_hold(search.engine, writer)
        assert engine_solutions(search.engine) == solutions(problem)
        found += search.engine.statistics.parities
    assert found > settings().max_examples // 2


@given(randoms)
def test_whole_runs_agree_with_brute_force(rng):
    objective = Objective(random_terms(rng, 10, 5, 3)) if rng.random() < 0.5 else None
    options = random_options(rng, strengthen=True, parity=True, first_turn=1)
    assert_agrees_with_brute_force(parity_problem(rng, 10, objective), options)


@pytest.mark.parametrize("parity", [True, False])
def test_a_tseitin_formula_needs_parity_reasoning(parity):
    problem = tseitin(Random(0), 150, True)
    solver = Solver(problem, Options(parity=parity, symmetry=False), writer := proof_writer(problem))
    answer = solver.solve(lambda: solver.run.work > 5_000_000)
    assert answer.status is (Status.UNSATISFIABLE if parity else Status.UNKNOWN)
    assert not parity or verdict_of(writer, answer).conclusion == "UNSAT"


def test_a_dense_system_is_solved_by_elimination_alone():
    rng, count = Random(0), 300
    rows = [row for _ in range(count - 3) for row in xor_rows([2 * x for x in rng.sample(range(count), 4)], False)]
    problem = problem_of(count, [*rows, *xor_rows([0, 2, 4], True)])
    solver = Solver(problem, Options(first_turn=1000))
    answer = solver.solve(lambda: solver.run.work > 5_000_000)
    assert answer.status is Status.SATISFIABLE and first_broken_row(problem.rows, answer.model) is None
