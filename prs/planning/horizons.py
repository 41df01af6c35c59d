"""Looking for any plan: several horizons are open at once on one engine, and longer ones get less of the work.

This is Rintanen's algorithm B. A horizon that is too short can be very hard to refute, and here it need not be.
"""

from collections import deque

from prs.native import int32s
from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.lists import pack_lists
from prs.planning.strips import Plan
from prs.planning.support import Support, search_for_plan
from prs.problem.problem import Problem
from prs.problem.rows import Rows
from prs.propagate.loading import new_engine
from prs.search.state import PAUSED, SATISFIED, load_search, new_search
from prs.solve.limits import Limits, StoppedError

GROWTH = 1.25  # of the steps, from one horizon to the next
SHARE = 0.85  # of the work, likewise
TURN = 200_000
WORK_PER_LITERAL = 4  # what loading costs


class Horizons:
    def __init__(self, encoding: Encoding, options: Options, limits: Limits) -> None:
        self.encoding = encoding
        self.limits = limits
        self.engine = new_engine(options, encoding.variable_count(0))
        self.search = new_search(self.engine)
        self.support = Support(search=self.search, stride=encoding.stride)
        pack_lists(self.support.adders, encoding.adders)
        preconditions = [action.precondition for action in encoding.actions]
        pack_lists(self.support.preconditions, [()] * encoding.fact_count + preconditions)
        self.steps = 0
        self.load(encoding.initial_rows())

    def load(self, rows: Rows) -> None:
        """What propagation fixes is left out of later steps, so they hold only what the planning graph reaches."""
        deque(load_search(self.search, Problem(self.encoding.variable_count(self.steps), rows)), 0)

    def take_turn(self, horizon: int) -> int:
        while not self.limits.are_reached():
            if self.steps >= horizon:
                return search_for_plan(self.support, int32s(self.encoding.goal_literals(horizon)), TURN)
            rows = Rows()
            self.encoding.append_step(rows, self.steps)
            self.steps += 1
            self.load(rows)
        raise StoppedError

    def find_plan(self, longest: int) -> Plan | None:
        """None if no plan has at most that many steps. Raises StoppedError."""
        spent = dict.fromkeys(ladder(longest), 0)

        def weighted_work(ranked: tuple[int, int]) -> float:
            rank, horizon = ranked
            loading = WORK_PER_LITERAL * self.encoding.step_size * max(0, horizon - self.steps)
            return (spent[horizon] + loading + TURN) / SHARE**rank

        while spent:
            _, horizon = min(enumerate(spent), key=weighted_work)
            work = self.engine.work
            outcome = self.take_turn(horizon)
            spent[horizon] += self.engine.work - work
            if outcome == SATISFIED:
                return self.encoding.plan_of(self.support.chosen)
            if outcome != PAUSED:  # a refuted horizon takes the shorter ones with it
                spent = {longer: spent[longer] for longer in spent if longer > horizon}
        return None


def ladder(longest: int) -> list[int]:
    horizons = [0]
    while horizons[-1] < longest:
        horizons.append(min(longest, int(horizons[-1] * GROWTH) + 1))
    return horizons
