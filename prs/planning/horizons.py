"""Looking for any plan: several horizons are open at once on one engine, and longer ones get less of the work.

This is Rintanen's algorithm B. A horizon that is too short can be very hard to refute, and here it need not be.
"""

from collections import Counter

from prs.planning.ground import Plan
from prs.planning.timeline import Branching, Timeline
from prs.search.state import PAUSED, SATISFIED

GROWTH = 1.25  # of the steps, from one horizon to the next
SHARE = 0.85  # of the work, likewise
TURN = 200_000
WORK_PER_LITERAL = 4  # what loading costs
BRANCHINGS = list(Branching)  # each horizon takes them in turn


def ladder(longest: int) -> list[int]:
    horizons = [0]
    while horizons[-1] < longest:
        horizons.append(min(longest, int(horizons[-1] * GROWTH) + 1))
    return horizons


class Horizons:
    def __init__(self, timeline: Timeline, longest: int) -> None:
        self.timeline = timeline
        self.open = ladder(longest)  # none is left if no plan has at most that many steps
        self.spent, self.turns = Counter[int](), Counter[int]()

    def loading_work(self, steps: int) -> int:
        return WORK_PER_LITERAL * self.timeline.encoding.step_size * max(0, steps)

    @property
    def work(self) -> int:
        return self.timeline.engine.work + self.loading_work(self.timeline.steps)

    def weighted_work(self, rank: int) -> float:
        horizon = self.open[rank]
        return (self.spent[horizon] + self.loading_work(horizon - self.timeline.steps) + TURN) / SHARE**rank

    def take_turn(self) -> Plan | None:
        """Raises StoppedError."""
        horizon, work = self.open[min(range(len(self.open)), key=self.weighted_work)], self.timeline.engine.work
        outcome = self.timeline.seek(horizon, BRANCHINGS[self.turns[horizon] % len(BRANCHINGS)], TURN)
        self.spent[horizon] += self.timeline.engine.work - work
        self.turns[horizon] += 1
        if outcome == SATISFIED:
            return self.timeline.plan(horizon)
        if outcome != PAUSED:  # a refuted horizon takes the shorter ones with it
            self.open = [longer for longer in self.open if longer > horizon]
        return None
