"""Turns of local search. Its solutions go through the engine, and its near misses become phases."""

from collections.abc import Iterator

from prs.propagate.matrix import Matrix
from prs.search.phases import suggest_phases
from prs.search.state import SATISFIED, retreat
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent
from prs.strategies.local.rota import Rota
from prs.strategies.local.starting import classify_rows, end_walk, start_walk
from prs.strategies.local.styles import DECISION_STYLES, OPTIMISATION_STYLES, WARY_STYLE
from prs.strategies.local.walk import walk
from prs.strategies.local.walker import Style, Walker
from prs.strategies.shares import NEAR_MISS, SLICE, leading_walk_share, local_share
from prs.strategies.strategy import Strategy

LONGEST_SCORED_ROW = 1000
# In work for each term of the problem: the length of the first walks, and how long a solution may wait for a better
# one before the engine follows it.
WALK_LENGTH, REPORT_INTERVAL = 8, 4


class LocalSearch(Strategy):
    name = "local"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.walker = Walker(engine=self.engine, goal=incumbent.goal, matrix=matrix, style=Style())
        classify_rows(self.walker, LONGEST_SCORED_ROW)
        self.size = (len(matrix.terms) + len(incumbent.goal.terms)) * (1 + self.engine.miss_work // 2)
        self.styles = OPTIMISATION_STYLES if len(incumbent.goal.terms) > 0 else DECISION_STYLES
        self.rota = Rota(len(self.styles))
        self.walks = 0
        self.is_independent = False  # this walk began with the first phases, because the best solution is a dead end
        self.gain = 0  # by which this walk has improved the best solution
        self.fewest_violations = self.credited_violations = len(matrix.rows)
        self.seen_step = self.reported_step = -1
        self.own_solution = -1  # the incumbent's count at the last solution from here
        # These count the work of the walks alone.
        self.walked = self.slice_start = self.walk_start = self.last_progress = self.last_report = self.last_success = 0

    def share(self) -> float:
        incumbent, goal = self.incumbent, self.incumbent.goal
        share = local_share(len(goal.terms) > 0, self.fewest_violations, self.last_success, self.walked)
        if goal.has_limit and incumbent.solution_count == self.own_solution:
            gap = goal.limit + 1 - incumbent.goal_bound
            return max(share, leading_walk_share(gap, self.engine.work, incumbent.bound_work, incumbent.is_cost_moving))
        return share

    def is_walk_over(self) -> bool:
        """Walks grow with the work so far. One that began with no solution goes on for as long as it progresses."""
        since = self.last_progress if self.incumbent.model is None or self.is_independent else self.walk_start
        growth = since // (2 if self.walker.style is WARY_STYLE and self.incumbent.model is None else 8)
        return self.walks == 0 or self.walked - since > SLICE + WALK_LENGTH * self.size + growth

    def start_next_walk(self) -> None:
        walker, phases, last_style = self.walker, self.search.phases, self.rota.current
        if self.walks > 0:
            self.rota.move_on(self.walked - self.walk_start, self.gain)
        is_ahead = self.gain > 0 and self.incumbent.solution_count == self.own_solution
        if self.rota.current != last_style or not is_ahead:
            is_stuck = self.incumbent.model is None and len(walker.goal.terms) > 0 and self.rota.is_wary()
            style = WARY_STYLE if is_stuck else self.styles[self.rota.current]
            self.is_independent = self.rota.is_stalled() and not style.keeps_weights
            has_solution = len(phases.solution) >= walker.matrix.variable_count  # a session may have grown since
            known = phases.solution if has_solution else phases.saved
            end_walk(walker)
            walker.style = style
            start_walk(walker, phases.first if self.is_independent and has_solution else known)
        self.walks, self.gain, self.walk_start, self.last_progress = self.walks + 1, 0, self.walked, self.walked

    def note_progress(self) -> None:
        walker = self.walker
        if walker.best_step != self.seen_step:
            self.seen_step, self.last_progress = walker.best_step, self.walked
        if self.incumbent.model is None and NEAR_MISS < walker.best_violations <= self.credited_violations // 2:
            self.last_success, self.credited_violations = self.slice_start, walker.best_violations
        self.fewest_violations = min(self.fewest_violations, walker.best_violations)

    def report(self) -> None:
        walker, goal = self.walker, self.incumbent.goal
        self.reported_step, self.last_report = walker.best_step, self.walked
        if walker.best_violations == 0 and (not goal.has_limit or walker.own_best <= goal.limit):
            if follow(self.search, walker.best) == SATISFIED:
                self.gain += goal.limit + 1 - walker.own_best if goal.has_limit else 1
                self.incumbent.record_solution()
                self.own_solution = self.incumbent.solution_count
        elif walker.best_violations <= self.fewest_violations and self.incumbent.model is None:
            suggest_phases(self.search, walker.best)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, walker = self.engine, self.walker
        while engine.work < work_limit:
            retreat(self.search, 0)
            start = engine.work
            if self.is_walk_over():
                self.start_next_walk()
            slice_end = max(min(work_limit, engine.work + SLICE), engine.work + 1)
            walk(walker, slice_end)
            engine.work = max(engine.work, slice_end)
            self.slice_start, self.walked = self.walked, self.walked + engine.work - start
            self.note_progress()
            is_due = self.incumbent.model is None or self.walked - self.last_report > REPORT_INTERVAL * self.size
            if walker.best_step != self.reported_step and (is_due or engine.work >= work_limit or self.is_walk_over()):
                self.report()
            yield
