from hypothesis import given

from prs.problem.answer import Status
from prs.solve.solver import Solver
from tests.support.engines import proof_writer, verdict_of
from tests.support.problems import hard_problem, random_options, randoms


@given(randoms)
def test_a_stopped_run_proves_the_bounds_that_it_reached(rng):
    problem = hard_problem(rng, objective=True)
    writer, steps = proof_writer(problem), iter(range(rng.randint(0, 60)))
    answer = Solver(problem, random_options(rng), writer).solve(lambda: next(steps, None) is None)
    assert verdict_of(writer, answer) == ("BOUNDS", answer.bound, answer.cost)
    assert (answer.status is Status.UNSATISFIABLE) == (answer.bound is None)
