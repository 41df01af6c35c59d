import random

from prs.presolve.derived import underived
from prs.problem.answer import Answer
from prs.search.state import new_search
from prs.strategies.incumbent import Incumbent
from prs.strategies.shares import SLIGHT, progress_between
from prs.strategies.strategy import Strategy, take_turns
from tests.support.engines import loaded
from tests.support.problems import vertex_cover


class Idler(Strategy):
    name = "idler"

    def __init__(self, incumbent):
        super().__init__(incumbent)
        self.lowers_cost = False

    def share(self):
        return SLIGHT

    def take_turn(self, work_limit):
        self.engine.work = work_limit
        self.incumbent.cost -= self.lowers_cost * self.incumbent.cost // 100
        yield


def test_work_follows_progress_and_evens_out_when_that_stops():
    problem = vertex_cover(random.Random(0), 10)
    incumbent = Incumbent(underived(problem), new_search(loaded(problem)))
    incumbent.model, incumbent.cost = bytes(10), 10**9
    lucky, other = strategies = [Idler(incumbent), Idler(incumbent)]
    steps = take_turns(strategies, 1000)

    def lead_until(work):
        before = lucky.spent, other.spent
        while incumbent.engine.work < work:
            next(steps)
        return (lucky.spent - before[0]) / (other.spent - before[1])

    lucky.lowers_cost = True
    assert lead_until(10**6) > 5
    lucky.lowers_cost = False
    lead_until(10**7)
    assert 0.8 < lead_until(10**8) < 1.25


def test_a_bound_that_is_far_from_the_cost_earns_little():
    def progress(cost, bound):
        return progress_between(Answer(cost=-1000, bound=-(10**8)), Answer(cost=cost, bound=bound))

    assert progress(-1100, -(10**8)) > 1000 * progress(-1000, -(10**7)) > 0
