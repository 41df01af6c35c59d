from collections import deque
from random import Random

from hypothesis import given, settings

from prs.options import Options
from prs.presolve.derived import underived
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, Row
from prs.propagate.matrix import matrix_of
from prs.propagate.root import propagate_root
from prs.search.state import new_search
from prs.strategies.buckets.strategy import BucketElimination
from prs.strategies.incumbent import Incumbent
from prs.strategies.strategy import give_turn
from tests.support.engines import loaded, proof_writer, verdict_of
from tests.support.problems import clause, optimum, problem_of, random_literals, random_problem, randoms
from tests.support.solving import solve_with_proof


def eliminated(problem, writer=None):
    """The incumbent, once bucket elimination alone has done all that it can."""
    incumbent = Incumbent(underived(problem), new_search(loaded(problem, writer=writer)))
    engine = incumbent.engine
    strategy = BucketElimination(incumbent, matrix_of(engine))
    engine.work += 10**10
    while propagate_root(engine) and strategy.share() > 0:
        deque(give_turn(strategy, 5000), 0)
    return incumbent


def sparse_problem(rng):
    count = rng.randint(2, 11)
    rows = [clause(random_literals(rng, count, rng.choice([1, 2, 2, 3, 3, 3]))) for _ in range(rng.randint(0, 20))]
    return problem_of(count, rows, Objective([(rng.randint(-3, 9), x) for x in random_literals(rng, count, count)]))


@settings(max_examples=settings().max_examples // 2)
@given(randoms)
def test_it_finds_and_proves_the_optimum_by_itself(rng):
    problem = sparse_problem(rng) if rng.random() < 0.5 else random_problem(rng, True, bits=rng.choice([2, 8, 30]))
    writer, best = proof_writer(problem), optimum(problem)
    incumbent = eliminated(problem, writer)
    writer.flush()
    assert incumbent.is_settled
    assert incumbent.cost == best
    assert verdict_of(writer, incumbent.answer()) == ("BOUNDS", best, best)


def test_it_leaves_a_wide_problem_alone():
    rng = Random(0)
    rows = [clause([2 * each for each in rng.sample(range(80), 3)]) for _ in range(600)]
    incumbent = eliminated(problem_of(80, rows, Objective([(1, 2 * each) for each in range(80)])))
    assert (incumbent.model, incumbent.bound) == (None, 0)


def test_a_long_band_of_products_is_closed():
    rng, count, rows, paid = Random(1), 60, [], []
    for first in range(count - 4):
        for _ in range(5):
            factors, product = [2 * each for each in rng.sample(range(first, first + 5), 3)], 2 * (count + len(paid))
            rows.append(clause([product, *(each ^ 1 for each in factors)]))
            rows.append(Row([(3, product ^ 1), *((1, each) for each in factors)], AT_LEAST, 3))
            paid.append((rng.randint(-9, 9), product))
    problem = problem_of(count + len(paid), rows, Objective(paid))
    solver = solve_with_proof(problem, Options(lp=False, cores=False))
    assert solver.statistics()["buckets_work"] > 0
    assert solver.run.work < 3 * 10**7
