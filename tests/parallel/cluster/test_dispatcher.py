"""The leader, the dispatcher and the seats in one process, with every mishap that a cluster could bring."""

import pickle
import weakref
from collections import Counter
from math import inf
from random import Random

import pytest
from hypothesis import given, settings

from prs.native.pickling import dumps
from prs.options import Options
from prs.parallel.cluster.dispatcher import Dispatcher, FalseModelError, job_turns
from prs.parallel.cluster.seat import Seat
from prs.parallel.leader import Leader
from prs.parallel.messages import Report
from prs.parallel.roles import CUBES
from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective
from prs.strategies.cubes import Cube, Holding
from prs.strategies.run import Start
from tests.parallel.cluster.clusters import random_3sat
from tests.parallel.teams import assert_is_answer, by_brute_force, covering, deserving, for_trees
from tests.support.problems import clause, hard_problem, problem_of, random_options, random_problem, randoms
from tests.support.solving import MOST_STEPS, solve_with_proof


def staged(problem, options):
    leader = Leader(problem, options, Start())
    leader.solve(lambda: leader.board.stage is not None)
    return leader, Dispatcher(leader.board, problem, options.first_turn)


def assert_survives(problem, options, rng, is_satisfiable, best):
    """Reports come late or never, jobs are cancelled or done twice, and seats lose their followers."""
    leader, dispatcher = staged(problem, options)
    board, seats, jobs = leader.board, {dispatcher.add_lane(): Seat() for _ in range(rng.randint(1, 4))}, {}
    for _ in range(MOST_STEPS):
        assert best is None or board.answer.bound <= best
        lane = rng.choice(list(seats))
        if board.is_settled:
            assert_is_answer(problem, board.answer, is_satisfiable, best)
            return board.counts
        if rng.random() < 0.2:
            leader.take_step()
        elif lane not in jobs:
            if dispatcher.finds_work(lane):
                jobs[lane] = dispatcher.next_job(lane, board.stage), dispatcher.shipment(board.stage)
        else:
            job, mishap = jobs.pop(lane), rng.randrange(60)
            if mishap == 0:
                seats[lane] = pickle.loads(pickle.dumps(seats[lane]))
            if mishap == 1:
                seats[lane].do(*job, lambda: False)
            if (report := seats[lane].do(*job, lambda mishap=mishap: mishap == 2)) is not None and mishap != 3:
                dispatcher.take_report(lane, report)
            else:
                dispatcher.remove_lane(lane)
                seats[dispatcher.add_lane()] = seats.pop(lane)
    raise AssertionError("the search does not end")


@given(randoms)
def test_answers_agree_with_brute_force(rng):
    problem = random_problem(rng, objective=rng.random() < 0.6)
    assert_survives(problem, random_options(rng, first_turn=1), rng, *by_brute_force(problem))


@settings(max_examples=40)
@given(randoms)
def test_larger_problems_agree_with_a_checked_proof(rng):
    problem = hard_problem(rng, objective=rng.random() < 0.5, variable_count=rng.randint(16, 26))
    proved = solve_with_proof(problem).answer
    assert_survives(problem, random_options(rng, first_turn=1), rng, proved.model is not None, proved.cost)


def test_no_mishap_loses_a_part_of_the_lps_tree():
    counts = Counter()
    for rng in map(Random, range(settings().max_examples // 20)):
        problem = covering(rng, rng.randint(20, 30))
        best = solve_with_proof(problem).answer.cost
        with deserving("lp", "nodes"):
            counts += assert_survives(problem, for_trees(), rng, True, best)
    assert counts["nodes_work"] > counts["lp_work"] // 10


def test_an_idle_lane_keeps_the_findings_that_come_while_it_waits():
    _, dispatcher = staged(random_3sat(200), Options(first_turn=100))
    busy, idle = dispatcher.add_lane(), dispatcher.add_lane()
    asking = Report(Answer(), is_between_turns=True, stage=dispatcher.board.stage.number)
    for lane in (busy, idle):
        dispatcher.take_report(lane, dumps(asking._replace(holdings={CUBES: Holding((), None, inf)})))
    for lemmas, lent in [(b"first", []), (b"second", [Cube(1, (0,))])]:
        assert not dispatcher.finds_work(idle)
        news = asking._replace(findings=lemmas)
        dispatcher.take_report(busy, dumps(news._replace(holdings={CUBES: Holding(lent, 0, -inf)})))
    assert dispatcher.finds_work(idle)
    assert idle.orders.findings[-2:] == [b"first", b"second"]


def test_jobs_lengthen_with_the_lanes_without_limit():
    assert job_turns(5000) >= 5000


@pytest.mark.parametrize(("model", "cost"), [(b"\0\0", 0), (b"\1", 1), (b"\1\0\0", 1), (b"\2\0", 1), (b"\1\1", 0)])
def test_a_false_model_is_refused(model, cost):
    problem = problem_of(2, [clause([0, 2])], Objective([(1, 0)]))
    dispatcher = Dispatcher(Leader(problem, Options(), Start()).board, problem, 1)
    with pytest.raises(FalseModelError):
        dispatcher.take_report(dispatcher.add_lane(), dumps(Report(Answer(Status.OPTIMAL, model, cost, cost), True)))
    assert not dispatcher.board.is_settled


def test_a_seats_engine_is_freed_without_the_cycle_collector():
    leader, dispatcher = staged(random_3sat(200), Options(first_turn=100))
    seat, stage = Seat(), leader.board.stage
    assert seat.do(dispatcher.next_job(dispatcher.add_lane(), stage), dispatcher.shipment(stage), lambda: False)
    engine = weakref.ref(seat.follower.run.engine)
    del seat
    assert engine() is None
