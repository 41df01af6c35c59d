"""What search does only on problems of clauses: the queue, rewarding reasons, and vivifying the given clauses."""

from random import Random

from hypothesis import given, settings

from prs.native import int32s
from prs.options import Options
from prs.propagate.reading import stored_rows
from prs.propagate.root import add_implied_clause
from prs.propagate.store import LEARNED
from prs.search.loop import reduce_constraints, run_search
from prs.search.state import PAUSED, REFUTED, SATISFIED, new_search, retreat
from tests.strengthen.problems import circuit
from tests.support.engines import assert_steps_hold, engine_solutions, loaded, proof_writer
from tests.support.problems import clause, problem_of, random_literals, randoms, solutions


def clausal_search(problem, writer=None):
    search = new_search(loaded(problem, Options(mode_interval=1, reduce_interval=1), writer))
    search.is_clausal = True
    return search


def random_clauses(rng, count, ratio):
    return [clause(random_literals(rng, count, rng.choice([3, 3, 3, 4]))) for _ in range(int(ratio * count))]


def vivify_all(search):
    search.engine.work += 10**6
    search.engine.statistics.conflicts += 100
    reduce_constraints(search)


@settings(max_examples=60)
@given(randoms)
def test_vivifying_keeps_the_solutions(rng):
    problem = problem_of(10, [*circuit(rng, 10).rows, *random_clauses(rng, 10, rng.random())])
    search = clausal_search(problem, writer := proof_writer(problem))
    run_search(search, search.engine.work + 200)
    vivify_all(search)
    assert engine_solutions(search.engine) == solutions(problem)
    assert_steps_hold(search.engine, writer)


def test_a_given_clause_is_shortened_and_a_learned_copy_goes():
    search = clausal_search(problem_of(9, map(clause, [[0, 2, 4], [0, 6], [7, 2], [8, 10, 12]])))
    add_implied_clause(search.engine, int32s([8, 10, 12]), LEARNED, 3)
    vivify_all(search)
    assert sorted(len(row.terms) for row in stored_rows(search.engine)) == [2, 2, 2, 3]


def test_longer_searches_log_only_what_follows():
    outcomes, queued = set(), 0
    for rng in map(Random, range(12)):
        problem = problem_of(90, random_clauses(rng, 90, 4.9))
        search, outcome = clausal_search(problem, writer := proof_writer(problem)), PAUSED
        while outcome == PAUSED:
            outcome = run_search(search, search.engine.work + 1000)
            queued += len(search.queue.links) > 0
        if outcome == SATISFIED:
            assert all(any(search.engine.values[x] > 0 for _, x in row.terms) for row in problem.rows)
        retreat(search, 0)
        assert_steps_hold(search.engine, writer)
        outcomes.add(outcome)
    assert outcomes == {SATISFIED, REFUTED} and queued > 12
