from hypothesis import given

from prs.learn.deletion import delete_irrelevant, irrelevance
from prs.options import Options
from prs.problem.inequality import push_term, restart_from
from prs.problem.verify import first_broken_row
from prs.propagate.reading import stored_rows
from prs.propagate.root import add_at_root
from prs.propagate.store import LEARNED
from prs.propagate.trail import decide
from prs.search.loop import run_search, settle
from prs.search.state import PAUSED, new_search, retreat
from tests.support.engines import as_inequality, inequalities_of, loaded
from tests.support.problems import hard_problem, literal, problem_of, random_options, randoms, row, solutions


def learned_from(rows, decisions, **options):
    """What the one conflict teaches, which comes after the last decision."""
    engine = loaded(problem_of(8, map(row, rows)), Options(**options))
    given, search = inequalities_of(engine), new_search(engine)
    for decision in decisions.split():
        assert engine.statistics.conflicts == 0
        decide(engine, literal(decision))
        settle(search)
    assert engine.statistics.conflicts == 1
    return inequalities_of(engine) - given


def expected(*rows):
    return {as_inequality(row(text)) for text in rows}


# Dixon and Ginsberg's examples. A last decision h makes two literals false at once, so that the rows conflict.
FIRST_EXAMPLE = ["a + d + ~e >= 1", "~a + b + c >= 2", "~h + ~b >= 1", "~h + ~d >= 1"]


def test_a_pivot_of_one_is_combined_linearly():
    rows = ["a + d + ~e >= 1", "~a + b + c >= 2", "b + d + c + ~h >= 1", "2~h + ~b + ~d >= 2"]
    assert learned_from(rows, "c e h", combine=2, weaken_learned=False) == expected("2~h + c + ~e >= 2")
    assert learned_from(FIRST_EXAMPLE, "c e h", combine=0) == expected("~h + ~e >= 1")


def test_large_pivots_keep_the_conflict():
    """Their plain sum, d + e + b + c >= 2, would not be violated."""
    rows = ["2a + d + e >= 2", "2~a + b + c >= 2", "~h + ~b >= 1", "~h + ~d >= 1"]
    for combine in (0, 2):
        assert learned_from(rows, "c e h", combine=combine) >= expected("~h >= 1")


def test_the_literals_of_a_level_shrink_to_one_that_implies_them():
    rows = ["~a + b >= 1", "~a + c >= 1", "~b + ~c + ~h + d >= 1", "~b + ~c + ~h + ~d >= 1"]
    assert learned_from(rows, "a h") == expected("~a + ~h >= 1")


def test_the_longer_backjump_is_kept():
    rows = ["a + b + c + d >= 2", "~a + ~b + ~c + ~d >= 3"]
    engine = loaded(problem_of(4, map(row, rows)), Options(combine=2))
    run_search(new_search(engine), 10**6)
    assert (engine.refuted, engine.statistics.conflicts) == (True, 1)


@given(randoms)
def test_all_that_is_learned_is_implied(rng):
    problem = hard_problem(rng, variable_count=11, bits=rng.choice([1, 2, 4, 20, 50]))
    engine, models = loaded(problem, random_options(rng)), solutions(problem)
    search = new_search(engine)
    for _ in range(3):
        search.assumptions.clear()
        retreat(search, 0)
        search.assumptions.extend([rng.randrange(22) for _ in range(rng.randrange(3))])
        while run_search(search, engine.work + 300) == PAUSED:
            pass
        rows = stored_rows(engine)
        assert all(first_broken_row(rows, model) is None for model in models)


def engine_with_learned(rows):
    engine = loaded(problem_of(8, []), Options())
    for text in rows:
        restart_from(engine.draft, 0, row(text).bound)
        for term in row(text).terms:
            push_term(engine.draft, *term)
        add_at_root(engine, engine.draft, LEARNED, 9)
    return engine


def test_irrelevance_counts_the_literals_to_spare():
    engine = engine_with_learned(["a + b + c + ~d >= 1", "a + b + c + d + e >= 3", "9a + 9b + 8c + 7~d + 7e >= 16"])
    assert [irrelevance(engine, reference, b"\1" * 8) for reference in engine.constraints] == [2, 2, 2]


def test_idle_constraints_go_once_they_are_past_the_bound():
    near, far = "a + ~b + ~c + ~d >= 1", "a + b + c + d + e >= 1"
    engine = engine_with_learned([near, far])
    delete_irrelevant(engine, b"\1" * 8, 3)
    assert inequalities_of(engine) == expected(near, far)
    delete_irrelevant(engine, b"\1" * 8, 3)
    assert inequalities_of(engine) == expected(near)
