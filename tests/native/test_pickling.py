import pickle

from hypothesis import given

from prs.native.pickling import dumps
from prs.options import TABLE
from prs.propagate.matrix import Matrix, copy_matrix, matrix_of
from tests.support.engines import loaded
from tests.support.problems import random_options, random_problem, randoms


@given(randoms)
def test_a_problem_and_its_options_arrive_as_they_were_sent(rng):
    problem, options = random_problem(rng, objective=rng.random() < 0.5), random_options(rng)
    copy, copied_options = pickle.loads(dumps((problem, options)))
    assert (copy.variable_count, copy.objective) == (problem.variable_count, problem.objective)
    assert list(copy.rows) == list(problem.rows)
    assert all(getattr(copied_options, name) == getattr(options, name) for name in TABLE)


@given(randoms)
def test_kernels_can_read_pairs_of_any_width(rng):
    matrix, copy = matrix_of(loaded(random_problem(rng, bits=rng.randint(1, 50)))), Matrix()
    copy_matrix(copy, pickle.loads(dumps(matrix)))
    assert list(copy.terms) == list(matrix.terms)
    assert [(row.degree, row.end) for row in copy.rows] == [(row.degree, row.end) for row in matrix.rows]
