"""The dispatcher and the solvers of cubes in one process, with every mishap that a cluster could bring."""

import pickle
import random
import weakref
from dataclasses import replace

import pytest
from hypothesis import given, settings

from prs.native import int32s
from prs.options import TABLE, Options
from prs.parallel.cluster.cube_optimiser import CubeOptimiser
from prs.parallel.cluster.cube_solver import CubeSolver
from prs.parallel.cluster.dispatcher import Dispatcher, FalseModelError, Lane
from prs.parallel.cluster.jobs import Job, Report
from prs.parallel.cluster.shipping import receive_problem, ship_problem
from prs.parallel.cluster.splitting import choose_split
from prs.problem.answer import Answer, Status
from prs.propagate.engine import NONE
from tests.support.problems import from_clauses, hard_problem, random_options, random_problem, randoms, solutions
from tests.support.solving import solve_with_proof

MOST_STEPS = 100_000


def conquer_all(problem, options, rng, offers=(), judge=lambda dispatcher, report: None):
    """Budgets are tiny, reports come late, jobs are cancelled and workers are lost."""
    dispatcher, shipment = Dispatcher(problem, options), ship_problem(problem, options)
    solvers = {Lane(): CubeOptimiser(shipment) for _ in range(rng.randint(1, 4))}
    dispatcher.lanes.update(solvers)
    running, first_whole_step = {}, rng.choice([0, 10, MOST_STEPS])
    for step in range(MOST_STEPS):
        if dispatcher.is_done:
            return dispatcher
        dispatcher.is_whole = problem.objective is not None and step >= first_whole_step
        lane = rng.choice(list(solvers))
        if offers and rng.random() < 0.05 and (offer := rng.choice(offers)).is_better_than(dispatcher.offered.cost):
            dispatcher.offered = offer
        if lane not in running:
            if dispatcher.cubes.waiting:
                running[lane] = replace(dispatcher.next_job(lane), budget=rng.randint(1, 20 + 4 * step))
            continue
        job, patience = running.pop(lane), iter(range(rng.randrange(8) if rng.random() < 0.1 else MOST_STEPS))
        report = solvers[lane].conquer(job, lambda patience=patience: next(patience, None) is None)
        if report is None or rng.random() < 0.05:
            dispatcher.cubes.give_back(job.cube)
            if rng.random() < 0.5:
                solvers[lane] = pickle.loads(pickle.dumps(solvers[lane]))
            continue
        assert report.split is None or report.split >> 1 < problem.variable_count
        assert set(report.core or ()) <= set(job.cube)
        dispatcher.take_report(lane, job.cube, report)
        judge(dispatcher, report)
    raise AssertionError("the search does not end")


@given(randoms)
def test_answers_and_cores_agree_with_brute_force(rng):
    problem = random_problem(rng, objective=rng.random() < 0.6)
    models, objective = solutions(problem), problem.objective
    offers = [Answer(Status.SATISFIABLE, model, objective.cost(model)) for model in models] if objective else []

    def judge(dispatcher, report):
        wanted = [offer.model for offer in offers if offer.is_better_than(dispatcher.best.cost)] if offers else models
        if offers and dispatcher.bound is not None:
            assert all(objective.cost(model) >= dispatcher.bound for model in wanted)
        if report.core is not None:
            assert not any(all(model[x >> 1] != x & 1 for x in report.core) for model in wanted)

    best = conquer_all(problem, random_options(rng, first_turn=1), rng, offers, judge).best
    assert best.model in models if models else best.model is None
    assert best.cost == min((offer.cost for offer in offers), default=None)


@settings(max_examples=40)
@given(randoms)
def test_larger_problems_agree_with_a_checked_proof(rng):
    problem = hard_problem(rng, objective=rng.random() < 0.5, variable_count=rng.randint(16, 26))
    expected, best = solve_with_proof(problem).answer, conquer_all(problem, random_options(rng), rng).best
    assert (best.model is None, best.cost) == (expected.model is None, expected.cost)


def test_the_whole_solver_splits_its_cubes_and_their_bounds_hold():
    splits = bounds = 0
    for rng in map(random.Random, range(settings().max_examples // 4)):
        problem, reports = hard_problem(rng, objective=True, variable_count=rng.randint(16, 26)), []
        expected = solve_with_proof(problem).answer

        def judge(dispatcher, report, optimum=expected.cost, reports=reports):
            reports.append(report)
            assert dispatcher.best.cost == optimum or dispatcher.bound is None or dispatcher.bound <= optimum

        assert conquer_all(problem, random_options(rng, first_turn=1), rng, judge=judge).best.cost == expected.cost
        splits += sum(report.bound is not None and report.split is not None for report in reports)
        bounds += len({report.bound for report in reports}) > 2
    assert min(splits, bounds) >= 3


def test_jobs_lengthen_with_the_lanes_without_limit():
    dispatcher = Dispatcher(from_clauses(2, [[1, 2]]), Options())
    dispatcher.lanes.update(Lane() for _ in range(5000))
    dispatcher.cubes.open.update({(literal,): frozenset() for literal in range(5000)})
    assert dispatcher.budget() >= 5000 * dispatcher.turn


@given(randoms)
def test_a_problem_arrives_as_it_was_sent(rng):
    problem, options = random_problem(rng, objective=rng.random() < 0.5), random_options(rng)
    copy, copied_options = receive_problem(ship_problem(problem, options))
    assert (copy.variable_count, copy.objective) == (problem.variable_count, problem.objective)
    assert list(copy.rows) == list(problem.rows)
    assert all(getattr(copied_options, name) == getattr(options, name) for name in TABLE)


def loaded_solver(problem, **options):
    solver = CubeSolver(ship_problem(problem, Options(**options)))
    assert solver.do_chores(lambda: False)
    return solver


def test_the_split_is_on_the_variable_that_reaches_far_on_both_sides():
    clauses = [[-3, 4], [-3, 5], [-3, 6], [3, 7], [3, 8], [3, 9], [1, 2, 4]]
    search = loaded_solver(from_clauses(9, clauses), strengthen=False).search
    assert choose_split(search, int32s([]), 9) >> 1 == 2
    assert choose_split(search, int32s([]), 2) >> 1 < 2
    assert choose_split(search, int32s([4, 7]), 9) == NONE
    assert len(search.engine.trail) == 0


def test_the_best_value_and_what_was_learned_reach_the_other_lanes():
    problem = hard_problem(random.Random(1), objective=True, bits=4)
    dispatcher, first, second = Dispatcher(problem, Options()), Lane(), Lane()
    model = solve_with_proof(problem).answer.model
    dispatcher.take_report(first, dispatcher.next_job(first).cube, Report(model, None, 0, b"learned", {}, 0.0))
    job = dispatcher.next_job(second)
    assert (job.best.model, job.best.cost, job.lemmas) == (model, problem.objective.cost(model), (b"learned",))
    assert dispatcher.next_job(first).lemmas == ()
    assert loaded_solver(problem).conquer(Job((), 10**9, job.best)).core == ()


@pytest.mark.parametrize("model", [b"\0\0", b"\1", b"\1\0\0", b"\2\0"])
def test_a_false_model_is_refused(model):
    dispatcher = Dispatcher(from_clauses(2, [[1, 2]]), Options())
    with pytest.raises(FalseModelError):
        dispatcher.take_report(Lane(), (), Report(model, (), None, b"", {}, 0.0))
    assert not dispatcher.is_done


def test_a_cube_solver_is_freed_without_the_cycle_collector():
    solver = loaded_solver(hard_problem(random.Random(0)))
    solver.conquer(Job((0,), 100, Answer()))
    engine = weakref.ref(solver.engine)
    del solver
    assert engine() is None
