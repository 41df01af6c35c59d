import threading
from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings

import prs
from prs.cli.main import main
from prs.options import Options
from prs.parallel.threads.roles import OPTIONAL, options_for
from prs.parallel.threads.team import Team
from prs.parallel.threads.worker import Worker
from prs.problem.answer import Status
from prs.problem.verify import first_broken_row
from prs.solve.solver import Solver
from prs.strategies.run import Start
from prs.strategies.symmetry.patience import Patience
from tests.cli.test_solve import ENDLESS
from tests.strategies.symmetry.problems import symmetric_problem
from tests.strategies.symmetry.test_breaking import colouring
from tests.strengthen.test_elimination import circuit
from tests.support.problems import hard_problem, random_options, random_problem, randoms, solutions
from tests.support.solving import MOST_STEPS, solve_with_proof


class InterleavedTeam(Team):
    """Its workers take random turns on one thread, so that a failure repeats."""

    def solve_in_random_order(self, rng, watch=lambda: None):
        steps = iter(range(MOST_STEPS))

        def let_others_work():
            assert next(steps, None) is not None, "the search does not end"
            for follower in self.followers:
                follower.solve(lambda: rng.random() < 0.5)
            watch()
            return False

        with mock.patch.object(Team, "start_threads"):
            return self.solve(let_others_work)


def team_for(problem, rng, **fixed):
    return InterleavedTeam(
        problem, random_options(rng, first_turn=rng.choice([1, 1, 30]), **fixed), Start(), rng.randint(2, 7)
    )


def assert_finds(problem, team, rng, is_satisfiable, best):
    def watch():
        assert best is None or team.answer.bound <= best

    answer = team.solve_in_random_order(rng, watch)
    solved = Status.SATISFIABLE if problem.objective is None else Status.OPTIMAL
    assert (answer.status, answer.cost) == (solved if is_satisfiable else Status.UNSATISFIABLE, best)
    if is_satisfiable:
        assert first_broken_row(problem.rows, answer.model) is None
        assert problem.objective is None or problem.objective.cost(answer.model) == best


def assert_agrees_with_brute_force(problem, team, rng):
    models = solutions(problem)
    best = min(map(problem.objective.cost, models), default=None) if problem.objective else None
    assert_finds(problem, team, rng, bool(models), best)


@given(randoms)
def test_a_team_agrees_with_brute_force(rng):
    problem = random_problem(rng, objective=rng.random() < 0.7)
    assert_agrees_with_brute_force(problem, team_for(problem, rng), rng)


def test_a_team_agrees_with_a_checked_proof_on_larger_problems():
    shared = 0
    for rng in map(Random, range(settings().max_examples // 3)):
        problem = hard_problem(rng, objective=rng.random() < 0.6)
        proved, team = solve_with_proof(problem).answer, team_for(problem, rng)
        with mock.patch.object(team.board, "post_lemmas", wraps=team.board.post_lemmas) as post:
            assert_finds(problem, team, rng, proved.model is not None, proved.cost)
        shared += sum(len(call.args[1].constraints) for call in post.call_args_list)
    assert shared > 100


def test_each_worker_restores_the_variables_that_it_has_eliminated():
    gone = 0
    for rng in map(Random, range(settings().max_examples // 3)):
        problem = circuit(rng, rng.randint(20, 60), rng.random() < 0.6)
        plain, team = Solver(problem).solve(), team_for(problem, rng, strengthen=True, eliminate=True)
        assert_finds(problem, team, rng, plain.model is not None, plain.cost)
        gone += sum(follower.statistics()["eliminated"] for follower in team.followers)
    assert gone > 100


def test_followers_keep_to_the_symmetry_choices_that_they_start_from():
    team = Team(colouring(Random(0)), Options(symmetry_delay=0, first_turn=1), Start(), 2)
    team.solve(lambda: bool(team.followers))
    assert team.statistics()["symmetries"] > 0
    assert not team.followers[0].run.options.symmetry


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


@given(randoms)
def test_a_role_turns_on_nothing_that_the_user_turned_off(rng):
    chosen = random_options(rng)
    options = options_for(rng.randrange(20), chosen, rng.random() < 0.5)
    assert all(getattr(options, name) <= getattr(chosen, name) for name in OPTIONAL)
    assert chosen.combine in (1, options.combine)


def test_a_followers_failure_reaches_the_caller(tmp_path):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    receive = Worker.receive

    def fail_in_followers(worker):
        if worker.place > 0:
            raise MemoryError
        receive(worker)

    with mock.patch.object(Worker, "receive", fail_in_followers), pytest.raises(MemoryError):
        prs.read(tmp_path / "endless.opb", threads=2).solve()


def test_callbacks_run_on_the_callers_thread_and_limits_hold(tmp_path):
    (tmp_path / "endless.opb").write_text(ENDLESS)
    model, seen, running = prs.read(tmp_path / "endless.opb"), set(), threading.active_count()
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
    with mock.patch.object(Team, "recruit", autospec=True, side_effect=Team.recruit) as recruit:
        result = model.solve(assumptions=[spare, *present])
    assert recruit.called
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
