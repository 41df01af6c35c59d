import random
from collections import deque
from itertools import combinations

import pytest
from hypothesis import given

from prs.generate.pigeonhole import pigeonhole_clauses
from prs.options import Options
from prs.problem.answer import Status
from prs.problem.rows import AT_LEAST, EQUAL, Row
from prs.strengthen.offline import strengthened_rows
from prs.strengthen.rounds import Strengthening
from tests.support.engines import as_inequality, assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import (
    clause,
    from_clauses,
    problem_of,
    random_literals,
    random_options,
    random_problem,
    random_rows,
    randoms,
    row,
    solutions,
)
from tests.support.solving import solve_with_proof

PROBING_ONLY = {"cliques": False, "at_most_k": False}


def strengthened(rows, **options):
    rows = [row(each) if isinstance(each, str) else each for each in rows]
    return set(map(as_inequality, strengthened_rows(problem_of(12, rows), Options(**options))))


def expected(*rows):
    return {as_inequality(row(text)) for text in rows}


def test_rule_5_finds_the_cardinality_of_the_paper():
    assert strengthened(["a + b >= 1", "a + c >= 1", "b + c >= 1"], **PROBING_ONLY) == expected("a + b + c >= 2")


def test_rule_6_finds_what_needs_two_assumptions():
    rows = ["a + b + c >= 1", "a + b + d >= 1", "c + d >= 1"]
    assert strengthened(rows, **PROBING_ONLY) == expected("a + b + c + d >= 2", "c + d >= 1")


def test_probing_alone_recovers_each_hole():
    problem = from_clauses(*pigeonhole_clauses(6, seed=3))
    sizes = sorted((len(each.terms), each.bound) for each in strengthened_rows(problem, Options(**PROBING_ONLY)))
    assert sizes == [(6, 1)] * 7 + [(7, 6)] * 6


def test_what_grows_the_problem_is_kept_only_on_request():
    rows = ["a + b + c >= 1", "~d + a + e >= 1", "~d + ~e >= 1", "~d + b + f >= 1", "~d + ~f >= 1"]
    weak = as_inequality(row("a + b + c >= 1"))
    assert weak in strengthened(rows)
    assert weak not in strengthened(rows, keep_probed=True)


@pytest.mark.parametrize(("size", "clause_size"), [(3, 2), (9, 2), (4, 3), (8, 3), (9, 5), (7, 6)])
def test_the_direct_routes_find_shuffled_cardinalities(size, clause_size):
    rng = random.Random(size)
    literals = random_literals(rng, 12, size)
    clauses = [clause(rng.sample(subset, clause_size)) for subset in combinations(literals, clause_size)] * 2
    rng.shuffle(clauses)
    cardinality = Row([(1, each) for each in literals], AT_LEAST, size - clause_size + 1)
    assert strengthened(clauses, probe=False) == {as_inequality(cardinality)}


def test_one_missing_clause_spoils_a_cardinality():
    clauses = [clause(subset) for subset in combinations(range(0, 12, 2), 3)]
    problem = problem_of(6, clauses[1:] + clauses[1:2])
    assert solutions(problem_of(6, strengthened_rows(problem, Options()))) == solutions(problem)


@pytest.mark.parametrize("encoding", ["pairwise", "ladder", "commander", "totalizer"])
def test_shuffled_pigeonholes_are_refuted_by_counting(encoding):
    solver = solve_with_proof(from_clauses(*pigeonhole_clauses(14, encoding, seed=5)))
    assert solver.answer.status is Status.UNSATISFIABLE
    assert solver.statistics()["conflicts"] < 1000


def test_decisions_grow_linearly_with_the_holes():
    for holes in (10, 20, 30):
        assert solve_with_proof(from_clauses(*pigeonhole_clauses(holes, seed=1))).statistics()["decisions"] <= 2 * holes


def test_equivalent_literals_are_replaced_and_stay_tied():
    rows = ["~a + ~c >= 1", "c + b >= 1", "~b + a >= 1", "2b + 3~c + d + e + f >= 2"]
    ties = expected("~a + b >= 1", "a + ~b >= 1", "~a + ~c >= 1", "a + c >= 1")
    assert strengthened(rows, probe=False, cliques=False) == ties | expected("2a + d + e + f >= 2")


def with_implications(rng):
    count = rng.randint(4, 9)
    rows = [clause(random_literals(rng, count, 2)) for _ in range(rng.randint(0, count))]
    for _ in range(rng.randrange(3)):
        rows.append(Row([(1, each) for each in random_literals(rng, count, 2)], EQUAL, 1))
    rows += [each for _ in range(rng.randint(1, 4)) for each in random_rows(rng, count, rng.choice([2, 3, 40]))]
    return problem_of(count, rows)


@given(randoms)
def test_strengthening_keeps_exactly_the_solutions_and_proves_it(rng):
    problem = with_implications(rng) if rng.random() < 0.7 else random_problem(rng, most_variables=9, bits=3)
    writer = proof_writer(problem)
    engine = loaded(problem, random_options(rng), writer)
    strengthening = Strengthening(engine)
    deque(strengthening.recover_counting(), 0)
    for _ in range(2):
        deque(strengthening.run_round(rng.choice([50, 10**6])), 0)
    assert engine_solutions(engine) == solutions(problem)
    assert_steps_hold(engine, writer)
