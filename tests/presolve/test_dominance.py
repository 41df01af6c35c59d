from hypothesis import given

from prs.presolve.dominance import fix_by_dominance
from prs.problem.exact import at_least
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, EQUAL, Row
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import (
    literal,
    problem_of,
    random_rows,
    randoms,
    row,
    solutions,
)


def fix_dominated(engine, problem):
    if not engine.refuted:
        fix_by_dominance(engine, at_least(problem.objective.terms if problem.objective else (), 0).terms, 10**6)


@given(randoms)
def test_fixing_dominated_literals_keeps_the_optimum(rng):
    count, sign = rng.randint(3, 9), rng.randrange(2)
    subsets = [rng.sample(range(sign, 2 * count, 2), rng.randint(2, count)) for _ in range(rng.randint(1, 4))]
    rows = [Row([(1, each) for each in subset], rng.choice([AT_LEAST, EQUAL]), 1) for subset in subsets]
    rows += random_rows(rng, count, 3) if rng.random() < 0.3 else []
    objective = Objective([(rng.randint(-1, 4), each) for each in range(sign, 2 * count, 2)])
    problem = problem_of(count, rows, objective)
    writer = proof_writer(problem)
    engine = loaded(problem, writer=writer)
    fix_dominated(engine, problem)
    best = [min(map(objective.cost, models), default=None) for models in (engine_solutions(engine), solutions(problem))]
    assert best[0] == best[1]
    assert_steps_hold(engine, writer)


def test_a_column_that_covers_less_for_more_is_dropped():
    objective = Objective([(2, literal("a")), (3, literal("b")), (1, literal("c"))])
    problem = problem_of(3, [row("a + b >= 1"), row("a + c >= 1")], objective)
    engine = loaded(problem)
    fix_dominated(engine, problem)
    assert engine_solutions(engine) == [b"\1\0\0"]
