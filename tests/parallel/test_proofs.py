from random import Random

from hypothesis import given, settings

from prs.parallel import worker
from prs.strategies.run import Start
from prs.strategies.symmetry.patience import Patience
from tests.parallel.teams import InterleavedTeam, assert_finds, by_brute_force
from tests.strategies.symmetry.problems import symmetric_problem
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import hard_problem, random_options, random_problem, randoms


def proving_team(problem, rng, **fixed):
    writer, options = proof_writer(problem), random_options(rng, first_turn=rng.choice([1, 1, 30]), **fixed)
    return InterleavedTeam(problem, options, Start(), rng.randint(2, 4), writer), writer


def assert_proves(writer, answer):
    verdict = verdict_of(writer, answer)
    if writer.problem.objective is None:
        assert verdict.conclusion == ("UNSAT" if answer.model is None else "SAT")
    else:
        assert verdict == ("BOUNDS", answer.bound, answer.cost)


@settings(max_examples=settings().max_examples // 2)
@given(randoms)
def test_a_team_proves_what_brute_force_finds(rng):
    problem = random_problem(rng, objective=rng.random() < 0.7)
    team, writer = proving_team(problem, rng)
    assert_finds(problem, team, rng, *by_brute_force(problem))
    assert_proves(writer, team.answer)


def test_any_answer_on_the_way_can_be_proved_from_whichever_draft_showed_it(monkeypatch):
    """The command concludes with the last answer that it saw, while the workers may have gone further."""
    monkeypatch.setattr(Patience, "wait_for_work", lambda self, work: iter([self.run]))
    replay, taken, from_followers = worker.replay, [], 0

    def counted_replay(run, model):
        cost = run.incumbent.cost
        replay(run, model)
        taken.append(run.incumbent.cost != cost)

    monkeypatch.setattr(worker, "replay", counted_replay)
    for rng in map(Random, range(settings().max_examples // 2)):
        is_symmetric = rng.random() < 0.3
        problem = symmetric_problem(rng, True) if is_symmetric else hard_problem(rng, objective=rng.random() < 0.8)
        team, writer = proving_team(problem, rng, **({"symmetry": True, "symmetry_delay": 1} if is_symmetric else {}))
        seen = []
        last = team.solve_in_random_order(rng, lambda seen=seen, team=team: seen.append(team.answer))
        answer = rng.choice(seen) if seen and problem.objective is not None and rng.random() < 0.4 else last
        drafts = team.board.drafts
        from_followers += drafts.marks[answer.bound_id][0] is not drafts.writers[0]
        assert_proves(writer, answer)
    assert min(from_followers, sum(taken)) >= 3
