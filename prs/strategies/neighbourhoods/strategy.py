"""Turns of neighbourhood search around the best solution.

A try assumes what it keeps, and searches in the engine. That starts at once, and what it learns holds everywhere. A
whole solver on each smaller problem found no better solutions in races, except near the LP's solution (`lp/rens.py`).
"""

from collections.abc import Generator, Iterator

from prs.propagate.matrix import Matrix
from prs.search.loop import run_search
from prs.search.state import ASSUMPTIONS_FAILED, PAUSED, SATISFIED, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.neighbourhoods.kinds import BY_CORES, SCATTERED, Kind, Kinds
from prs.strategies.neighbourhoods.regions import Region, choose_region, find_choices, free_core, list_kept
from prs.strategies.shares import SLICE, neighbourhoods_share
from prs.strategies.strategy import Strategy
from prs.strategies.strides import Strides, take_stride


class NeighbourhoodSearch(Strategy):
    name = "neighbourhoods"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.region = Region(search=self.search, matrix=matrix, goal=incumbent.goal)
        find_choices(self.region)
        self.kinds = Kinds((matrix.variable_count + len(matrix.terms)) * (1 + self.engine.miss_work // 2))
        self.strides = Strides(search=self.search, goal=incumbent.goal)
        self.last_success = 0  # in work spent

    def share(self) -> float:
        return neighbourhoods_share(self.spent, self.engine.work) if self.incumbent.goal.has_limit else 0.0

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, goal, count = self.engine, self.incumbent.goal, self.region.matrix.variable_count
        while engine.work < work_limit and not engine.refuted:
            kind, start, limit = self.kinds.choose(), engine.work, goal.limit
            choose_region(self.region, int(kind.freed_share * (count - len(engine.trail))), kind.shape != SCATTERED)
            is_finished = yield from self.search_region(kind, work_limit)
            self.kinds.charge(kind, is_finished, engine.work - start, limit - goal.limit)
            yield
            if goal.limit < limit:
                self.last_success = self.spent

    def search_region(self, kind: Kind, turn_limit: int) -> Generator[None, None, bool]:
        """Returns whether the search finished."""
        search, engine, cost = self.search, self.engine, self.incumbent.cost
        list_kept(self.region, kind.kept)
        effort = kind.effort(self.spent - self.last_success)
        outcome, work_limit = PAUSED, engine.work + effort
        while engine.work < work_limit:
            outcome = run_search(search, min(work_limit, engine.work + SLICE))
            if outcome == SATISFIED:
                self.incumbent.record_solution()
                work_limit = min(engine.work, turn_limit) + effort  # others may be quicker than a trickle
                take_stride(self.strides)
            elif outcome == ASSUMPTIONS_FAILED and kind.shape == BY_CORES and self.incumbent.cost == cost:
                retreat(search, 0)
                free_core(self.region)
                list_kept(self.region, kind.kept)
            elif outcome != PAUSED:
                break
            yield
        retreat(search, 0)
        search.assumptions.clear()
        return outcome != PAUSED
