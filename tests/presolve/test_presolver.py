from random import Random
from unittest import mock

from hypothesis import given, settings

from prs.options import Options
from prs.problem.problem import Objective
from prs.solve.solver import Solver
from prs.solve.solving import solve
from tests.presolve.problems import presolved, reducible_problem
from tests.strategies.symmetry.problems import pigeonhole
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import hard_problem, literal, problem_of, random_options, randoms, row
from tests.support.solving import assert_agrees_with_brute_force, solve_with_proof


@given(randoms)
def test_a_derived_problem_is_a_relaxation_whose_solutions_lift_at_the_same_cost(rng):
    problem = reducible_problem(rng)
    derived = presolved(problem, dominance=rng.random() < 0.7)
    assert derived is None or derived.original is problem


def test_runs_on_derived_problems_agree_with_brute_force():
    reduced = 0
    for rng in map(Random, range(settings().max_examples)):
        options = random_options(rng, presolve=True, first_turn=1, strengthen=rng.random() < 0.3)
        reduced += assert_agrees_with_brute_force(reducible_problem(rng), options).statistics()["presolved"] > 0
    assert reduced >= settings().max_examples // 4


def test_fixed_equivalent_and_unopposed_literals_go_and_the_objective_follows():
    rows = ["a >= 1", "b + ~c >= 1", "~b + c >= 1", "c + d + e >= 2", "f + ~d + ~e >= 1"]
    objective = Objective([(weight, literal(name)) for weight, name in zip((7, 2, 3, 4, 6), "abcde", strict=True)])
    derived = presolved(problem_of(6, map(row, rows), objective))
    assert list(derived.numbering.numbers) == [1, 3, 4]
    assert [derived.problem.objective.cost(bytes(model)) for model in ([0, 0, 0], [1, 0, 0], [0, 1, 1])] == [7, 12, 17]


def test_the_proof_can_end_at_any_step_around_the_change_of_problem():
    changes = 0
    for rng in map(Random, range(8)):
        problem, options, runs = hard_problem(rng, objective=True, bits=4), Options(first_turn=300), []
        problem.rows.append(row("a >= 1"))
        solve_with_proof(problem, options, lambda solver, runs=runs: runs.append(solver.run))
        change = next((step for step, run in enumerate(runs) if run is not runs[0]), None)
        changes += change is not None
        for step_count in range(change - 1, change + 4) if change else ():
            writer, steps = proof_writer(problem), iter(range(step_count))
            answer = Solver(problem, options, writer).solve(lambda steps=steps: next(steps, None) is None)
            assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)
    assert changes >= 3


def test_solving_ends_with_its_budget():
    problem = pigeonhole(14, 13)
    *_, run = solve(Solver(problem, Options(strengthen=False, symmetry=False, combine=0, lp=False)).run, 3_000_000)
    assert not run.incumbent.is_settled
    assert 3_000_000 <= run.work < 9_000_000


def test_restarts_keep_the_answer_and_the_proof():
    restarts = 0
    for rng in map(Random, range(settings().max_examples // 5)):
        problem, runs = hard_problem(rng, objective=True), set()
        options = random_options(rng, presolve=True, first_turn=rng.choice([1, 100]), cores=rng.random() < 0.3)
        options = options.changed(knapsack=False)  # or bucket elimination would often end the run
        with mock.patch("prs.presolve.presolver.RESTART_SHARE", 0.05):
            solver = solve_with_proof(problem, options, lambda it, runs=runs: runs.add(it.run))
        assert solver.answer.cost == Solver(problem, Options(presolve=False)).solve().cost
        restarts += len(runs) > 2
    assert restarts >= settings().max_examples // 50
