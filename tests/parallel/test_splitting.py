from prs.parallel.splitting import choose_split
from prs.propagate.engine import NONE
from prs.search.state import new_search
from tests.support.engines import loaded
from tests.support.problems import from_clauses


def test_the_split_is_on_the_variable_that_reaches_far_on_both_sides():
    search = new_search(loaded(from_clauses(9, [[-3, 4], [-3, 5], [-3, 6], [3, 7], [3, 8], [3, 9], [1, 2, 4]])))
    assert choose_split(search, [], 9) >> 1 == 2
    assert choose_split(search, [], 2) >> 1 < 2
    assert choose_split(search, [4, 7], 9) == NONE
    assert len(search.engine.trail) == 0
