"""Looking for a long plan in stages, each of which goes on from the last one's state to a few more of the goals.

Horizons stay short that way. A stage can run into a dead end, so this proves nothing, and starts over with the goal
that it could not reach in front.
"""

from collections.abc import Generator, Iterator
from copy import copy
from dataclasses import replace
from itertools import chain

from prs.options import Options
from prs.planning.encoding import Encoding
from prs.planning.ground import Ground, Plan
from prs.planning.horizons import Horizons
from prs.planning.states import resumed
from prs.planning.timeline import Timeline, new_support
from prs.solve.limits import Limits

FIRST_PATIENCE = 20_000_000  # the work that a stage may take
EASY = 1_000_000  # after a stage of less work, the next takes on one more goal than it did
LONGEST = 60  # steps


class Stages:
    def __init__(self, encoding: Encoding, options: Options, limits: Limits) -> None:
        self.encoding, self.options, self.limits = encoding, options, limits
        self.work = 0

    def search(self, task: Ground, patience: int) -> Generator[None, None, tuple[Plan | None, int]]:
        """Returns one stage's plan, and the search that it took."""
        encoding, earlier_work, plan = copy(self.encoding), self.work, None
        encoding.task = task
        timeline = Timeline(encoding, self.options, self.limits, self.support)
        horizons = Horizons(timeline, min(LONGEST, encoding.most_steps()))
        while plan is None and horizons.open and horizons.spent.total() < patience:
            plan = horizons.take_turn()
            self.work = earlier_work + horizons.work + 1
            yield None
        return plan, horizons.spent.total()

    def attempt(self, goals: list[int], patience: int) -> Generator[None, None, Plan | None]:
        task, plan, reached, stride = self.encoding.task, [], 0, 1
        while reached < len(goals):
            stage = replace(task, goal=tuple(goals[: reached + stride]))
            found, work = yield from self.search(stage, patience if stride == 1 else patience // 4)
            if found is not None:
                plan += found
                task, reached, stride = resumed(task, chain(*found)), reached + stride, stride + (work < EASY)
            elif stride > 1:
                stride = 1
            else:
                goals.insert(0, goals.pop(reached))
                return None
        return plan

    def turns(self) -> Iterator[Plan | None]:
        """None after each turn, until there is a plan. Raises StoppedError."""
        self.support = new_support(self.encoding)
        goals, patience = list(self.encoding.task.goal), FIRST_PATIENCE
        while True:
            yield (yield from self.attempt(goals, patience))
            patience += patience // 4
