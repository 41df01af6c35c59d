from itertools import product

from hypothesis import assume, given

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.exact import at_least
from prs.problem.verify import first_broken_row
from prs.propagate.matrix import list_columns, matrix_of
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.neighbourhoods.regions import free_differences, free_nothing, grow_region
from prs.strategies.neighbourhoods.restriction import Restriction, lift_free_values, restricted_problem
from tests.support.engines import loaded
from tests.support.problems import random_problem, randoms, solutions, vertex_cover


def restriction_around(problem, model, seed=0):
    search = new_search(loaded(problem, Options(seed=seed)))
    incumbent, matrix = Incumbent(underived(problem), search), matrix_of(search.engine)
    list_columns(matrix)
    restriction = Restriction(engine=search.engine, matrix=matrix, goal=incumbent.goal)
    restriction.values.extend(list(model))
    free_nothing(restriction)
    return restriction, incumbent


@given(randoms)
def test_the_rows_of_the_free_variables_allow_just_what_the_whole_problem_does(rng):
    problem = random_problem(rng, True, most_variables=8, bits=3)
    models = solutions(problem)
    assume(models and at_least(problem.objective.terms, 0).terms)
    restriction, incumbent = restriction_around(problem, rng.choice(models), rng.randrange(100))
    grow_region(restriction, rng.randint(1, 6), rng.random() < 0.5)
    smaller = restricted_problem(restriction, len(restriction.free))
    for values in map(bytes, product((0, 1), repeat=smaller.variable_count)):
        lift_free_values(restriction, values)
        whole = bytes(restriction.values.view())
        assert (first_broken_row(smaller.rows, values) is None) == (whole in models)
        assert incumbent.offset + incumbent.unit * smaller.objective.cost(values) == problem.objective.cost(whole)


@given(randoms)
def test_a_region_takes_the_differences_first(rng):
    restriction, _ = restriction_around(vertex_cover(rng, 30), [1] * 30, rng.randrange(100))
    differing, size = set(rng.sample(range(20), 8)), rng.randint(1, 12)
    free_differences(restriction, bytes([2 if each in differing else 1 for each in range(20)]), size)
    assert set(restriction.free) <= differing
    assert len(restriction.free) == min(size, 8)
