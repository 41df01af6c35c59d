from itertools import product

from hypothesis import assume, given

from prs.presolve.derived import underived
from prs.problem.exact import at_least
from prs.problem.verify import first_broken_row
from prs.propagate.engine import NONE
from prs.propagate.matrix import matrix_of
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.neighbourhoods.restriction import Restriction, lift_free_values, restricted_problem
from tests.support.engines import loaded
from tests.support.problems import random_problem, randoms, solutions


@given(randoms)
def test_a_restricted_problem_allows_just_what_the_whole_does(rng):
    problem = random_problem(rng, True, most_variables=8, bits=3)
    models, search = solutions(problem), new_search(loaded(problem))
    assume(models and at_least(problem.objective.terms, 0).terms)
    incumbent, matrix = Incumbent(underived(problem), search), matrix_of(search.engine)
    restriction = Restriction(engine=search.engine, matrix=matrix, goal=incumbent.goal)
    free = [each for each in range(problem.variable_count) if not search.engine.values[2 * each] and rng.random() < 0.6]
    restriction.values.extend(list(rng.choice(models)))
    restriction.free.extend(free)
    images = {variable: 2 * place + rng.randrange(2) for place, variable in enumerate(free)}
    restriction.literals.extend([images.get(variable, NONE) for variable in range(problem.variable_count)])
    smaller = restricted_problem(restriction, len(free), len(matrix.rows))
    for values in map(bytes, product((0, 1), repeat=smaller.variable_count)):
        lift_free_values(restriction, values)
        whole = bytes(restriction.values.view())
        assert (first_broken_row(smaller.rows, values) is None) == (whole in models)
        assert incumbent.offset + incumbent.unit * smaller.objective.cost(values) == problem.objective.cost(whole)
