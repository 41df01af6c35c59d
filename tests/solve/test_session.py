import pytest
from hypothesis import given

from prs.generate.pigeonhole import pigeonhole_clauses
from prs.options import Options
from prs.problem.answer import Status
from prs.problem.problem import Objective, Problem
from prs.solve.deciding import backbone, decide, shrink_core
from prs.solve.enumerating import count_models, list_models
from prs.solve.limits import Limits, StoppedError
from prs.solve.minimising import minimise
from prs.solve.session import Session
from tests.support.problems import (
    from_clauses,
    random_literals,
    random_options,
    random_rows,
    random_terms,
    randoms,
    solutions,
)


def having(models, literals):
    return [model for model in models if all(model[literal >> 1] != literal & 1 for literal in literals)]


def check_decision(rng, session, models, assumed):
    answer = decide(session, assumed, Limits(), random_literals(rng, session.problem.variable_count, rng.randrange(3)))
    if having(models, assumed):
        assert answer.model in having(models, assumed)
        return
    assert answer.status is Status.UNSATISFIABLE
    assert set(answer.core) <= set(assumed)
    core = shrink_core(session, answer.core, Limits())
    assert not having(models, core)
    assert all(having(models, set(core) - {literal}) for literal in core)


def check_optimum(rng, session, models, assumed):
    count, seen = session.problem.variable_count, []
    objective = Objective(random_terms(rng, count, count, rng.choice([2, 8, 70])), 5)
    hint = random_literals(rng, count, rng.choice([0, 2, count]))
    answer = minimise(session, objective, assumed, Limits(), hint, lambda better: seen.append(better.cost))
    assert answer.cost == min(map(objective.cost, having(models, assumed)), default=None)
    assert answer.status is (Status.OPTIMAL if seen else Status.UNSATISFIABLE)
    assert seen == sorted(set(seen), reverse=True)


def check_enumeration(rng, session, models, assumed):
    projected = rng.sample(range(session.problem.variable_count), rng.randint(0, session.problem.variable_count))
    expected = {tuple(model[variable] for variable in projected) for model in having(models, assumed)}
    found = []
    for model in list_models(session, projected, assumed, Limits()):
        assert model in having(models, assumed)
        found.append(tuple(model[variable] for variable in projected))
        decide(session, [projected[0] * 2] if projected else [], Limits())
    assert sorted(found) == sorted(expected)
    assert count_models(session, projected, assumed, Limits()) == len(expected)


def check_forced(rng, session, models, assumed):
    count, left = session.problem.variable_count, having(models, assumed)
    expected = [literal for literal in range(2 * count) if not having(left, [literal ^ 1])] if left else None
    assert backbone(session, range(count), assumed, Limits()) == expected


@given(randoms)
def test_any_run_of_questions_agrees_with_brute_force(rng):
    problem, bits = Problem(3), rng.choice([2, 5, 66])
    session = Session(problem, random_options(rng))
    for _ in range(8):
        problem.variable_count = min(8, problem.variable_count + rng.randrange(3))
        for row in random_rows(rng, problem.variable_count, bits) if rng.random() < 0.7 else ():
            problem.rows.append(row)
        assumed = [rng.randrange(2 * problem.variable_count) for _ in range(rng.randrange(4))]
        check = rng.choice([check_decision, check_optimum, check_enumeration, check_forced])
        check(rng, session, solutions(problem), assumed)


def test_a_conflict_limit_stops_a_question_and_the_next_goes_on():
    session = Session(from_clauses(*pigeonhole_clauses(6)), Options(strengthen=False))
    assert decide(session, [], Limits(conflicts=10)).status is Status.UNKNOWN
    assert 10 <= session.statistics()["conflicts"] < 20
    with pytest.raises(StoppedError):
        count_models(session, [0], [], Limits(conflicts=10))
    assert decide(session, [], Limits()).status is Status.UNSATISFIABLE


def test_counting_is_recovered_under_assumptions():
    session = Session(from_clauses(*pigeonhole_clauses(15, seed=1)), Options())
    assert decide(session, [0], Limits(conflicts=50_000)).status is Status.UNSATISFIABLE
