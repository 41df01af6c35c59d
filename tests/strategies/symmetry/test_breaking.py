from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.problem import Objective
from prs.solve.solver import Solver
from prs.strategies.improving import ImprovingSearch
from prs.strategies.run import Start
from prs.strategies.strategy import give_turn, take_turns
from prs.strategies.symmetry.patience import Patience
from tests.strategies.symmetry.problems import clique_colouring, disguised, pigeonhole, symmetric_problem
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import clause, problem_of, random_options, randoms, solutions
from tests.support.solving import assert_agrees_with_brute_force, solve_with_proof


@pytest.fixture
def impatient(monkeypatch):
    """Small problems are settled before they stall."""
    monkeypatch.setattr(Patience, "wait_for_work", lambda self, work: iter([self.run]))


def eager(rng):
    return random_options(rng, symmetry=True, symmetry_delay=rng.choice([0, 0, 1, 3]), first_turn=rng.choice([1, 50]))


@pytest.mark.parametrize("objective", [False, True])
def test_symmetric_problems_agree_with_brute_force(objective, impatient):
    broken = 0
    for rng in map(Random, range(settings().max_examples // 2)):
        solver = assert_agrees_with_brute_force(symmetric_problem(rng, objective), eager(rng))
        broken += solver.statistics()["symmetries"] > 0
    assert broken >= settings().max_examples // 10


def colouring(rng):
    """The fewest colours for a random graph."""
    vertices, colours = rng.randint(8, 12), 6
    used = [2 * (vertices * colours + colour) for colour in range(colours)]
    has = [[2 * (vertex * colours + colour) for colour in range(colours)] for vertex in range(vertices)]
    rows = [clause(each) for each in has] + [clause([each[c] ^ 1, used[c]]) for each in has for c in range(colours)]
    for _ in range(4 * vertices):
        one, other = rng.sample(has, 2)
        rows += [clause([left ^ 1, right ^ 1]) for left, right in zip(one, other, strict=True)]
    weight = rng.choice([1, 3, 2**70])
    return disguised(rng, problem_of((vertices + 1) * colours, rows, Objective([(weight, x) for x in used], 5)))


def test_solutions_and_bounds_carry_over_and_the_proof_can_end_at_any_step(impatient):
    carried_bounds = carried_solutions = 0
    for rng in map(Random, [*range(8), 35]):  # the last has a bound before its symmetries are broken
        problem = colouring(rng)
        delay = rng.randint(10, 70)  # some end before the first solution, and some after it
        options, answers = Options(first_turn=20, symmetry_delay=delay, seed=rng.randrange(9)), []
        solver = solve_with_proof(problem, options, lambda it, seen=answers: seen.append((it.answer, it.run.derived)))
        assert solver.answer.cost == Solver(problem, Options(symmetry=False)).solve().cost
        bounds = [answer.bound for answer, _ in answers]
        costs = [answer.cost for answer, _ in answers if answer.cost is not None]
        assert (bounds, costs) == (sorted(bounds), sorted(costs, reverse=True))
        change = next((step for step, (_, derived) in enumerate(answers) if derived.is_broken), 0)
        carried_bounds += answers[change][0].bound_id > 0
        carried_solutions += answers[change][0].model is not None
        for step_count in range(max(change - 2, 0), change + 2):
            writer, steps = proof_writer(problem), iter(range(step_count))
            answer = Solver(problem, options, writer).solve(lambda steps=steps: next(steps, None) is None)
            assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)
    assert carried_bounds > 0 and carried_solutions > 0


def test_solutions_from_the_first_engine_are_taken_in(impatient):
    def unbroken_first(strategies, first_turn):
        for guest in [strategy for strategy in strategies if strategy.name == "unbroken_search"]:
            before = guest.incumbent.cost
            while guest.share() > 0:
                yield from give_turn(guest, 1000)
            assert guest.incumbent.cost == guest.free.incumbent.cost
            gains.append(guest.incumbent.cost != before)
        yield from take_turns(strategies, first_turn)

    gains = []
    with mock.patch.multiple("prs.strategies.schedule", take_turns=unbroken_first, look_for_solutions=lambda *_: ()):
        for rng in map(Random, range(8)):
            solve_with_proof(colouring(rng), Options(first_turn=1, symmetry_delay=3, strengthen=False))
    assert any(gains)


@settings(max_examples=40)
@given(randoms)
def test_fixed_literals_are_respected(rng):
    problem, options = symmetric_problem(rng, objective=True), random_options(rng, symmetry=True, symmetry_delay=0)
    fixed = rng.randrange(2 * problem.variable_count)
    solver = Solver(problem, options, start=Start([fixed], [fixed]))
    costs = [problem.objective.cost(model) for model in solutions(problem) if model[fixed >> 1] != fixed & 1]
    assert solver.solve().cost == min(costs, default=None)


@pytest.mark.parametrize("problem", [clique_colouring(9, 6, 5), pigeonhole(14, 13)])
def test_what_is_hard_for_clauses_takes_few_conflicts(problem):
    solver = solve_with_proof(
        disguised(Random(0), problem), Options(first_turn=10_000, symmetry_delay=10, combine=0, lp=False)
    )
    assert solver.answer.status is Status.UNSATISFIABLE
    assert solver.statistics()["conflicts"] < 5000


def test_a_run_repeats_and_is_left_alone_without_symmetry(impatient):
    problem = colouring(Random(0))

    def statistics(problem, **options):
        solver = Solver(problem, Options(first_turn=20, symmetry_delay=1, **options))
        solver.solve()
        return solver.statistics()

    assert statistics(problem) == statistics(problem) != statistics(problem, symmetry=False)
    problem.objective = Objective(
        [(weight + 1, literal) for weight, (_, literal) in enumerate(problem.objective.terms)]
    )
    assert statistics(problem, dominance=False) == statistics(problem, dominance=False, symmetry=False)


@pytest.mark.parametrize(
    ("has_objective", "group", "late", "end"),
    [(False, 2, 40, 10), (True, 10**6, 20, 64), (True, 10**6, 34, 68), (True, 2, 34, 96)],
)
def test_with_an_objective_breaking_waits_for_a_stall_and_longer_for_a_small_group(has_objective, group, late, end):
    problem = problem_of(1, [], Objective([(1, 0)]) if has_objective else None)
    run = Solver(problem, Options(first_turn=1, symmetry_delay=8)).run
    incumbent, search = run.incumbent, ImprovingSearch(run.incumbent)
    run.strategies, search.clock = [search], 1.0  # it has had its first turn
    incumbent.cost = 1000 if has_objective else None

    def steps():
        for _ in range(1000):
            incumbent.engine.work += 1
            incumbent.bound += 300 if incumbent.engine.work in (18, late) else 1  # a trickle is no progress
            yield run

    patience, run.engine.work = Patience(run, steps()), 10
    list(patience.wait_for_group(group))
    assert incumbent.engine.work == end
