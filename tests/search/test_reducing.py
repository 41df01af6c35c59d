from prs.native import int32s
from prs.propagate.root import add_implied_clause
from prs.propagate.store import LEARNED
from prs.search.loop import HARMLESS_GROWTH, is_reduction_due, reduce_constraints
from prs.search.state import new_search
from tests.support.engines import loaded
from tests.support.problems import clause, problem_of


def test_a_few_huge_clauses_of_low_glue_do_not_stay():
    count = HARMLESS_GROWTH // 50
    search, literals = new_search(loaded(problem_of(count, [clause([0, 2])]))), int32s(range(0, 2 * count, 2))
    search.engine.work = 10**9
    for number in range(50):
        assert not is_reduction_due(search), number
        add_implied_clause(search.engine, literals, LEARNED, 2)
    assert is_reduction_due(search)
    reduce_constraints(search)
    assert not is_reduction_due(search)
    reduce_constraints(search)
    assert len(search.engine.arena) < HARMLESS_GROWTH // 3
