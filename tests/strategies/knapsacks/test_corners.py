"""Unpruned, the enumeration finds exactly the 0-1 solutions."""

from itertools import product
from unittest import mock

from hypothesis import given, settings

from prs.propagate.engine import Engine
from prs.strategies.knapsacks.integers import Integer
from prs.strategies.knapsacks.lattice.bases import reduced_basis
from prs.strategies.knapsacks.lattice.corners import look_for_corners
from prs.strategies.knapsacks.lattice.program import Program, Row, dot
from prs.strategies.knapsacks.lattice.reformulation import Reformulation
from prs.strategies.knapsacks.rows import FewRows, Range
from tests.support.problems import randoms


def corners_of(engine, program, rows):
    basis = yield from reduced_basis(engine, program, rows, 1.0)
    reformulation = Reformulation(program, rows, basis)
    for literals in look_for_corners(engine, reformulation, basis, 0):
        yield literals and tuple(1 - (literal & 1) for literal in literals)


@settings(max_examples=20)
@given(randoms)
def test_the_points_in_the_ball_are_the_solutions(rng):
    weights = [rng.randint(10, 60) for _ in range(11)]
    bound = sum(rng.sample(weights, 5))
    integers = [Integer([(1, 2 * variable)], 1, [weight, 0]) for variable, weight in enumerate(weights)]
    program = Program(FewRows([Range(dict(enumerate(weights)), bound, bound)], {}, 0, []), integers)
    with mock.patch("prs.strategies.knapsacks.lattice.corners.LEADS", [1.0]):
        found = sorted(filter(None, corners_of(Engine(), program, [Row(program.costs, None, 0)])))
    assert found == [values for values in product((0, 1), repeat=11) if dot(weights, values) == bound]
