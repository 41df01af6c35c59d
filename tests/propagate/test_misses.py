import random

from prs.propagate.engine import grow_engine
from prs.propagate.misses import gauge_misses
from tests.support.engines import loaded
from tests.support.problems import clause, problem_of

COUNT = 500_000


def prices_of(pairs):
    engine = loaded(problem_of(COUNT, [clause([2 * one, 2 * other]) for one, other in pairs]))
    return engine.far_work, engine.miss_work


def test_only_scattered_rows_pay_for_each_step():
    rng = random.Random(0)
    assert prices_of(rng.sample(range(COUNT), 2) for _ in range(2000)) == (4, 4)
    assert prices_of((variable, variable + 1) for variable in range(2000)) == (4, 0)


def test_a_small_problem_pays_nothing_until_it_grows():
    engine = loaded(problem_of(100, [clause([0, 198])]))
    assert (engine.far_work, engine.miss_work) == (0, 0)
    grow_engine(engine, COUNT)
    gauge_misses(engine)
    assert engine.far_work == 4
