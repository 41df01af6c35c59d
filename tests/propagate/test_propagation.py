from hypothesis import given

from prs.problem.rows import AT_LEAST, Row
from prs.propagate.collect import collect_garbage
from prs.propagate.engine import FALSE, UNASSIGNED
from prs.propagate.fixpoint import propagate
from prs.propagate.reading import stored_rows
from prs.propagate.trail import backtrack, decide
from tests.support.engines import (
    as_inequality,
    assert_steps_hold,
    engine_solutions,
    inequalities_of,
    loaded,
    proof_writer,
)
from tests.support.problems import problem_of, random_linear_row, random_problem, randoms, row, solutions


def closure(rows, assumed):
    """What the definition of propagation gives: the true literals, or None for a conflict."""
    true = set(assumed)
    while True:
        forced = set()
        for terms, _, bound, _ in rows:
            slack = sum(weight for weight, literal in terms if literal ^ 1 not in true) - bound
            if slack < 0:
                return None
            forced |= {literal for weight, literal in terms if weight > slack and literal ^ 1 not in true}
        if forced <= true:
            return true
        true.add(min(forced - true))


@given(randoms)
def test_propagation_finds_exactly_what_is_forced(rng):
    count = rng.randint(10, 25)
    rows = [random_linear_row(rng, count, rng.choice([1, 2, 5, 40])) for _ in range(rng.randint(1, 6))]
    engine = loaded(problem_of(count, rows))
    rows, decisions = list(stored_rows(engine)), []
    for _ in range(0 if engine.refuted else 60):
        free = [literal for literal, value in enumerate(engine.values) if value == UNASSIGNED]
        consistent = True
        if free:
            decisions.append(rng.choice(free))
            decide(engine, decisions[-1])
            consistent = propagate(engine)
        assert closure(rows, decisions) == (set(engine.trail) if consistent else None)
        if decisions and (not consistent or not free or rng.random() < 0.15):
            del decisions[rng.randrange(len(decisions)) :]
            backtrack(engine, len(decisions))


@given(randoms)
def test_loading_and_collecting_keep_the_solutions(rng):
    problem = random_problem(rng, most_variables=8, bits=rng.choice([2, 4, 31, 55]))
    writer = proof_writer(problem)
    engine = loaded(problem, writer=writer)
    collect_garbage(engine)
    assert [model[: problem.variable_count] for model in engine_solutions(engine)] == solutions(problem)
    assert_steps_hold(engine, writer)


@given(randoms)
def test_a_wide_row_keeps_each_solution_once(rng):
    problem = problem_of(4, [random_linear_row(rng, 4, rng.randint(60, 80))])
    writer = proof_writer(problem)
    engine = loaded(problem, writer=writer)
    assert [model[:4] for model in engine_solutions(engine)] == solutions(problem)
    assert_steps_hold(engine, writer)


def test_rows_are_stored_in_normal_form():
    rows = [row("9a + 2b + 2c + ~c + ~d + ~d >= 4"), row("3a + 3b + 3c + 3e >= 4"), row("4b + 6c + 2d + 2e >= 7")]
    expected = [row("3a + 2b + c + 2~d >= 3"), row("a + b + c + e >= 2"), row("2b + 3c + d + e >= 4")]
    assert inequalities_of(loaded(problem_of(5, rows))) == set(map(as_inequality, expected))


def test_a_huge_coefficient_fixes_its_literal():
    engine = loaded(problem_of(3, [Row([(10**5000, 1), (3, 2), (10**40, 4)], AT_LEAST, 10**4999)]))
    assert engine.values[0] == FALSE
