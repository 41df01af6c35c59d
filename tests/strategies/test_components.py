from random import Random
from unittest import mock

from hypothesis import settings

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.problem.rows import AT_MOST, Row
from prs.solve.solver import Solver
from prs.strategies.symmetry.patience import Patience
from tests.support.problems import (
    hard_problem,
    optimum,
    problem_of,
    random_options,
    random_problem,
    side_by_side,
    solutions,
)
from tests.support.solving import solve_with_proof


def test_small_components_agree_with_brute_force():
    solved = 0
    for rng in map(Random, range(settings().max_examples // 3)):
        has_objective = rng.random() < 0.8
        parts = [random_problem(rng, has_objective, 8, rng.choice([2, 4, 20])) for _ in range(6)]
        parts = [part for part in parts if solutions(part) or rng.random() < 0.1] or parts
        options = random_options(rng, presolve=True, components=True, first_turn=rng.choice([1, 20]))
        solver = solve_with_proof(side_by_side(parts), options)
        assert (solver.answer.model is not None) == all(map(solutions, parts))
        if has_objective and solver.answer.model is not None:
            assert solver.answer.cost == sum(map(optimum, parts))
        solved += solver.statistics()["components"] > 0
    assert solved >= settings().max_examples // 60


def test_components_that_need_every_strategy_get_accepted_proofs():
    solved = 0
    for rng in map(Random, range(settings().max_examples // 15)):
        parts = [hard_problem(rng, True, rng.randint(16, 24), rng.choice([1, 4, 10])) for _ in range(4)]
        answers = {part: Solver(part).solve() for part in parts}
        parts = [part for part in parts if answers[part].model is not None] or parts[:1]
        solver = solve_with_proof(side_by_side(parts), Options(first_turn=rng.choice([50, 500]), seed=rng.randrange(9)))
        assert solver.answer.model is None or solver.answer.cost == sum(answers[part].cost for part in parts)
        solved += solver.statistics()["components"]
    assert solved >= 5


def knapsacks(rng):
    rows = [[(rng.randint(10, 99), 2 * item) for item in range(16)] for _ in range(3)]
    objective = Objective([(-sum(row[item][0] for row in rows) - rng.randint(0, 40), 2 * item) for item in range(16)])
    return problem_of(16, [Row(terms, AT_MOST, 400) for terms in rows], objective)


def test_many_easy_problems_side_by_side_are_easy():
    solver = Solver(side_by_side([knapsacks(Random(seed)) for seed in range(20)]))
    assert solver.solve(lambda: solver.run.work > 10**8).status is Status.OPTIMAL


def restart_parts_with_cores(presolver, strategies, role):
    engine = presolver.engine
    has_grown = len(engine.assignments) > presolver.derived.problem.variable_count
    return presolver.is_due or (presolver.derived.is_part and has_grown and len(engine.trail) > presolver.first_fixed)


def test_a_component_that_restarts_defines_no_variable_twice():
    restarted = 0
    for rng in map(Random, range(4)):
        problem = side_by_side([knapsacks(rng) for _ in range(3)])
        with mock.patch("prs.strategies.restarting.is_restart_due", restart_parts_with_cores):
            solver = solve_with_proof(problem, Options(first_turn=100, lp=False, lattice=False))
        restarted += solver.statistics()["components"]
    assert restarted > 0


def test_symmetries_wait_for_the_component_that_is_being_solved(monkeypatch):
    def wait_for_a_supposition(patience, work):
        while len(patience.run.engine.proof.guard) == 0:
            yield patience.take_step()

    monkeypatch.setattr(Patience, "wait_for_work", wait_for_a_supposition)
    monkeypatch.setattr(Patience, "wait_for_group", lambda patience, size: iter(()))
    part = knapsacks(Random(0))
    solver = solve_with_proof(
        side_by_side([part] * 4), Options(first_turn=100, symmetry_delay=0, lattice=False, knapsack=False)
    )
    assert solver.answer.cost == 4 * Solver(part).solve().cost
    assert solver.statistics()["symmetries"] > 0
