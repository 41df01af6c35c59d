"""The client's own search beside the workers, whose part is played here by the test."""

import pytest
from hypothesis import given

from prs.options import Options
from prs.parallel.cluster.dispatcher import Lane
from prs.parallel.cluster.jobs import Report
from prs.parallel.cluster.solver import WORKERS_PARTS, ClusterSolver
from prs.problem.answer import Status
from tests.parallel.cluster.clusters import random_3sat
from tests.support.problems import random_options, random_problem, randoms, solutions
from tests.support.solving import MOST_STEPS

pytest.importorskip("distributed")


@given(randoms)
def test_solutions_from_workers_may_come_at_any_step(rng):
    problem = random_problem(rng, objective=True)
    models, solver = solutions(problem), ClusterSolver(problem, random_options(rng, first_turn=1), "local")
    optimum, steps = min(map(problem.objective.cost, models), default=None), iter(range(MOST_STEPS))
    while not solver.is_settled:
        assert next(steps, None) is not None, "the search does not end"
        assert optimum is None or solver.answer.bound <= optimum
        if models and rng.random() < 0.3:
            solver.dispatcher.take_model(rng.choice(models))
        solver.take_step()
    assert (solver.answer.status, solver.answer.cost) == (Status.OPTIMAL if models else Status.UNSATISFIABLE, optimum)
    assert solver.answer.model in (models or [None])


def test_workers_turn_to_the_whole_solver_when_the_tree_leads_and_they_are_stuck(monkeypatch):
    solver = ClusterSolver(random_3sat(300), Options(), "local")
    solver.take_step()
    monkeypatch.setattr("prs.parallel.cluster.solver.leading_tree", lambda run: object())
    solver.dispatcher.milestone = (0.5, 100)
    solver.take_step()
    assert not solver.dispatcher.is_whole
    solver.dispatcher.counts["work"] = 200
    solver.take_step()
    assert solver.dispatcher.next_job(Lane()).is_whole


def test_it_rests_only_while_the_cubes_are_closing(monkeypatch):
    def report(cube, work, core=None, split=None):
        solver.dispatcher.take_report(lane, cube, Report(None, core, split, b"", {"work": work}, 0.0))

    def take_step():
        before = solver.own.run.work
        while solver.own.run.work == before:
            solver.take_step()
        return solver.own.run.work - before

    monkeypatch.setattr("prs.parallel.cluster.solver.LONGEST_REST_SECONDS", 1000)
    solver, lane, much = ClusterSolver(random_3sat(300), Options(), "local"), Lane(), 10**12
    solver.dispatcher.lanes.add(lane)
    report((), much, split=0)
    owed = WORKERS_PARTS * take_step()
    assert not solver.is_resting()
    report((0,), much, core=(0,))
    assert solver.is_resting()
    report((1,), much + owed)
    assert not solver.is_resting()
    report((1,), 2 * much)
    take_step()
    assert not solver.is_resting()
