import threading
from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings

import prs
from prs.cli.main import main
from prs.options import Options
from prs.parallel.team import Team
from prs.parallel.worker import Worker
from prs.problem.answer import Status
from prs.problem.verify import verify_model
from prs.solve.solver import Solver
from prs.strategies.run import Start
from prs.strategies.symmetry.patience import Patience
from tests.cli.test_solve import ENDLESS
from tests.parallel.teams import InterleavedTeam, assert_finds, by_brute_force, team_for
from tests.strategies.symmetry.problems import symmetric_problem
from tests.strategies.symmetry.test_breaking import colouring
from tests.strengthen.test_elimination import circuit
from tests.support.problems import (
    clause,
    hard_problem,
    problem_of,
    random_literals,
    random_problem,
    randoms,
    vertex_cover,
)
from tests.support.solving import solve_with_proof


@given(randoms)
def test_a_team_agrees_with_brute_force(rng):
    problem = random_problem(rng, objective=rng.random() < 0.7)
    assert_finds(problem, team_for(problem, rng), rng, *by_brute_force(problem))


def test_a_team_agrees_with_a_checked_proof_on_larger_problems():
    shared = 0
    for rng in map(Random, range(settings().max_examples // 3)):
        problem = hard_problem(rng, objective=rng.random() < 0.6)
        proved, team = solve_with_proof(problem).answer, team_for(problem, rng)
        with mock.patch.object(team.board, "trade_findings", wraps=team.board.trade_findings) as post:
            assert_finds(problem, team, rng, proved.model is not None, proved.cost)
        shared += sum(len(call.args[1].constraints) for call in post.call_args_list if call.args[1])
    assert shared > 100


def test_followers_restore_the_variables_that_the_leader_has_eliminated():
    gone = 0
    for rng in map(Random, range(settings().max_examples // 3)):
        problem = circuit(rng, rng.randint(20, 60), rng.random() < 0.6)
        plain, team = Solver(problem).solve(), team_for(problem, rng, strengthen=True, eliminate=True)
        assert_finds(problem, team, rng, plain.model is not None, plain.cost)
        gone += len(team.board.stage.derived.postsolve.steps) if team.board.stage else 0
    assert gone > 100


def test_followers_keep_the_variables_that_are_assumed():
    cores = 0
    for rng in map(Random, range(settings().max_examples // 2)):
        count = rng.randint(40, 70)
        rows = [clause(random_literals(rng, count, 3)) for _ in range(10 * count // 3)]
        problem, assumed = problem_of(count, rows), random_literals(rng, count, 5)
        options = Options(first_turn=1, dominance=False, symmetry=False)
        team = InterleavedTeam(problem, options, Start(assumptions=assumed), 3)
        answer = team.solve_in_random_order(rng)
        assert team.statistics()["eliminated"] == 0
        if answer.model is not None:
            verify_model(problem.rows, assumed, answer.model)
        else:
            assert set(answer.core) <= set(assumed)
            assert Solver(problem, start=Start(fixed=answer.core)).solve().status is Status.UNSATISFIABLE
            cores += 1
    assert cores > 0


def test_followers_keep_to_the_symmetry_choices_that_they_start_from():
    team = Team(colouring(Random(0)), Options(symmetry_delay=0, first_turn=1), Start(), 2)
    while team.worker.stage is None:
        team.take_step()
    assert team.board.stage.derived.is_broken
    assert not team.board.stage.options.symmetry


def test_followers_look_for_solutions_of_a_large_problem_and_then_load_the_leaders_rows_in_place():
    rng = Random(0)
    problem = vertex_cover(rng, 300)
    team = InterleavedTeam(problem, Options(first_turn=300), Start(), 3)
    while team.answer.model is None:
        team.step_follower(1)
        team.answer = team.board.answer
    assert team.run.work == 0
    while team.worker.stage is None:
        team.take_step()
    team.step_follower(1)
    team.step_follower(2)
    assert team.followers[1].run.derived.problem is team.followers[2].run.derived.problem is team.run.derived.problem
    assert team.followers[1].run.incumbent.cost == team.run.incumbent.cost


def test_symmetry_choices_stay_with_the_worker_that_made_them(monkeypatch):
    monkeypatch.setattr(Patience, "wait_for_work", lambda self, work: iter([self.run]))
    broken = 0
    for rng in map(Random, range(settings().max_examples // 2)):
        problem = colouring(rng) if rng.random() < 0.15 else symmetric_problem(rng, rng.random() < 0.7)
        plain = Solver(problem, Options(symmetry=False)).solve()
        team = team_for(problem, rng, symmetry=True, symmetry_delay=rng.choice([0, 1, 3]))
        assert_finds(problem, team, rng, plain.model is not None, plain.cost)
        broken += team.statistics()["symmetries"] > 0
    assert broken >= settings().max_examples // 20


@settings(max_examples=settings().max_examples // 5)
@given(randoms)
def test_real_threads_agree_with_one_and_can_go_on_after_a_stop(rng):
    problem, running = hard_problem(rng, objective=rng.random() < 0.6), threading.active_count()
    plain, team = (
        Solver(problem).solve(),
        Team(problem, Options(first_turn=rng.choice([1, 200])), Start(), rng.randint(2, 4)),
    )
    while not team.is_settled:
        team.solve(lambda: rng.random() < 0.05)
        assert threading.active_count() == running
    assert (team.answer.status, team.answer.cost) == (plain.status, plain.cost)


def test_a_followers_failure_reaches_the_caller(tmp_path):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    obey = Worker.obey

    def fail_in_followers(worker, orders):
        if not worker.is_leader:
            raise MemoryError
        obey(worker, orders)

    with mock.patch.object(Worker, "obey", fail_in_followers), pytest.raises(MemoryError):
        prs.read(tmp_path / "endless.opb", threads=2).solve()


def test_callbacks_run_on_the_callers_thread_and_limits_hold(tmp_path):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    model, seen, running = prs.read(tmp_path / "endless.opb", lattice=False), set(), threading.active_count()
    result = model.solve(threads=3, conflict_limit=1500, on_solution=lambda _: seen.add(threading.current_thread()))
    assert (result.status, seen) == (Status.SATISFIABLE, {threading.current_thread()})
    assert threading.active_count() == running


def test_a_core_found_on_threads_is_a_core():
    """Any pigeon can be switched off, and without counting the refutation outlasts the first short search."""
    model = prs.Model(threads=2, strengthen=False, combine=0, lp=False, first_turn=1000)
    present, spare = [model.bool() for _ in range(8)], model.bool()
    sits = [[model.bool() for _ in range(7)] for _ in present]
    for is_present, holes in zip(present, sits, strict=True):
        model.add(sum(holes) >= is_present)
    for pigeons in zip(*sits, strict=True):
        model.add(sum(pigeons) <= 1)
    with mock.patch.object(Team, "start_threads", autospec=True, side_effect=Team.start_threads) as start:
        result = model.solve(assumptions=[spare, *present])
    assert start.called
    assert list(map(str, result.core)) == list(map(str, present))
    assert model.solve(assumptions=present[1:]).status is Status.SATISFIABLE


@pytest.mark.parametrize("threads", [-1, 257, 1.5, "2"])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises(ValueError, match="threads must be a whole number from 0 to 256"):
        prs.Model().solve(threads=threads)


def test_a_stopped_model_on_threads_leaves_a_proof_of_its_bounds(tmp_path, capsys):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    result = prs.read(tmp_path / "endless.opb", first_turn=1).solve(
        threads=3, conflict_limit=30, proof=tmp_path / "proof"
    )
    assert main(["check", str(tmp_path / "proof.opb"), str(tmp_path / "proof")]) == 0
    assert f"no better than {result.bound} and no worse than {result.objective}" in capsys.readouterr().out


def test_a_preset_runs_on_one_thread_with_a_warning():
    with pytest.warns(UserWarning, match="one thread"):
        assert prs.Model(preset="prs").solve(threads=0).status is Status.SATISFIABLE
