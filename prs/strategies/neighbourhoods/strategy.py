"""Turns of neighbourhood search.

Some kinds assume what they keep, and search in the engine: that starts at once, and keeps what is learned. Others
derive the smaller problem for a whole solver, with its own presolve, LP and cores. The engine needs a pass over all
rows to replay a solution of those, so the *centre* of the neighbourhoods may be a few solutions ahead of it.
"""

from collections.abc import Generator, Iterator
from random import Random

from prs.propagate.matrix import Matrix
from prs.search.loop import run_search, settle
from prs.search.state import ASSUMPTIONS_FAILED, PAUSED, SATISFIED, retreat
from prs.strategies.incumbent import Incumbent
from prs.strategies.neighbourhoods.kinds import BY_CORES, POOLED, RELAXED, SCATTERED, Kind, Kinds
from prs.strategies.neighbourhoods.regions import (
    Region,
    find_choices,
    free_core,
    free_differences,
    free_nothing,
    free_refuted,
    free_unassigned,
    grow_region,
    list_kept,
)
from prs.strategies.neighbourhoods.restriction import answer_to_beat, restricted_problem
from prs.strategies.neighbourhoods.subsearch import Subsearch
from prs.strategies.shares import SLICE, neighbourhoods_share
from prs.strategies.strategy import SolvePart, Strategy
from prs.strategies.strides import Strides, take_stride

REPORT_INTERVAL = 10  # in passes over the problem
MOST_EFFORTS = 4  # for a derived problem whose solutions keep coming
PARENTS = 2  # beside the centre


class NeighbourhoodSearch(Strategy):
    name = "neighbourhoods"

    def __init__(self, incumbent: Incumbent, matrix: Matrix, solve_part: SolvePart | None) -> None:
        super().__init__(incumbent)
        self.matrix, self.solve_part = matrix, solve_part
        self.region = Region()
        restriction = self.restriction = self.region.restriction
        restriction.engine, restriction.matrix, restriction.goal = self.engine, matrix, incumbent.goal
        find_choices(self.region)
        self.pass_work = (matrix.variable_count + len(matrix.terms)) * (1 + self.engine.miss_work // 2)
        self.kinds = Kinds(solve_part is not None, matrix.variable_count, self.pass_work)
        self.strides = Strides(search=self.search, goal=incumbent.goal)
        self.random = Random(self.engine.options.seed)
        self.cost = 0  # of the centre, in the goal
        self.last_success = 0  # in work spent
        self.last_report = 0  # in the engine's work

    def share(self) -> float:
        return neighbourhoods_share(self.spent, self.engine.work) if self.incumbent.goal.has_limit else 0.0

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, incumbent = self.engine, self.incumbent
        if self.cost > incumbent.goal.limit + 1:
            incumbent.pool.append(bytes(self.restriction.values.view()))
        self.centre_on_best()
        lacking = [RELAXED] * (incumbent.relaxed is None) + [POOLED] * (len(incumbent.pool) < PARENTS)
        while engine.work < work_limit and not engine.refuted:
            kind = self.kinds.choose(lacking)
            if not kind.is_local or engine.work - self.last_report > REPORT_INTERVAL * self.pass_work:
                yield from self.report()
            start, cost, effort = engine.work, self.cost, kind.effort(self.spent - self.last_success)
            self.choose_region(kind)
            steps = self.search_derived(kind, effort) if kind.is_derived else self.search_here(kind, effort, work_limit)
            is_finished = yield from steps
            self.kinds.charge(kind, is_finished, engine.work - start, cost - self.cost)
            yield
            if self.cost < cost:
                self.last_success = self.spent
        yield from self.report()

    def centre_on_best(self) -> None:
        values, count = self.restriction.values, self.matrix.variable_count
        values.resize(count)
        values.view()[:] = self.search.phases.solution.view()[:count]
        self.cost, self.last_report = self.incumbent.goal.limit + 1, self.engine.work

    def record_solution(self) -> None:
        self.incumbent.record_solution()
        self.centre_on_best()

    def return_to_root(self) -> None:
        retreat(self.search, 0)
        self.search.assumptions.clear()

    def report(self) -> Iterator[None]:
        if self.cost <= self.incumbent.goal.limit:
            if self.incumbent.replay(self.restriction.values):
                yield
            self.return_to_root()
            self.centre_on_best()

    def choose_region(self, kind: Kind) -> None:
        restriction, incumbent = self.restriction, self.incumbent
        size = int(kind.freed_share * max(0, self.matrix.variable_count - len(self.engine.trail)))
        free_nothing(restriction)
        if kind.shape == RELAXED and incumbent.relaxed is not None:
            free_differences(restriction, incumbent.relaxed, size)
        for other in self.random.sample(incumbent.pool, PARENTS) if kind.shape == POOLED else ():
            free_differences(restriction, other, size)
        grow_region(restriction, size, kind.shape != SCATTERED)

    def search_here(self, kind: Kind, effort: int, turn_limit: int) -> Generator[None, None, bool]:
        """Returns whether the search finished."""
        search, engine, cost = self.search, self.engine, self.cost
        list_kept(self.region, kind.kept, search.assumptions)
        outcome, work_limit = PAUSED, engine.work + effort
        while engine.work < work_limit:
            outcome = run_search(search, min(work_limit, engine.work + SLICE))
            if outcome == SATISFIED:
                self.record_solution()
                work_limit = min(engine.work, turn_limit) + effort  # others may be quicker than a trickle
                take_stride(self.strides)
            elif outcome == ASSUMPTIONS_FAILED and kind.shape == BY_CORES and self.cost == cost:
                retreat(search, 0)
                free_core(self.restriction, search.learner.clause)
                list_kept(self.region, kind.kept, search.assumptions)
            elif outcome != PAUSED:
                break
            yield
        self.return_to_root()
        return outcome != PAUSED

    def free_all_but_implied(self, kind: Kind) -> bool:
        """Returns whether anything is left to search."""
        list_kept(self.region, kind.kept, self.search.assumptions)
        outcome = settle(self.search)
        if outcome == SATISFIED:
            self.record_solution()
        elif outcome == PAUSED:
            free_unassigned(self.restriction)
        self.return_to_root()
        return outcome == PAUSED

    def search_derived(self, kind: Kind, effort: int) -> Generator[None, None, bool]:
        assert self.solve_part is not None
        restriction, cost = self.restriction, self.cost
        if kind.is_local:
            free_refuted(restriction)
        elif not self.free_all_but_implied(kind):
            return True
        problem = restricted_problem(restriction, len(restriction.free))
        known = answer_to_beat(restriction, restriction.values, problem.variable_count, cost)
        subsearch = Subsearch(restriction, problem, known, effort, self.solve_part)
        while not subsearch.is_over and subsearch.work < MOST_EFFORTS * effort:
            if subsearch.search(self.cost):
                self.cost = subsearch.cost
            yield
        if not kind.is_local and self.cost == cost:
            self.centre_on_best()  # what was implied has changed the values
        return subsearch.is_settled
