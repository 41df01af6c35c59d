"""Turns of local search. Its solutions go through the engine, and its near misses become phases.

No one style of walk suits all problems, so walks take turns, and a style that finds solutions gets more of them.
"""

from collections.abc import Iterator

from prs.propagate.matrix import Matrix
from prs.search.phases import suggest_phases
from prs.search.state import SATISFIED, retreat
from prs.strategies.following import follow
from prs.strategies.incumbent import Incumbent
from prs.strategies.local.starting import classify_rows, end_walk, start_walk
from prs.strategies.local.styles import DECISION_STYLES, OPTIMISATION_STYLES, set_style
from prs.strategies.local.walk import walk
from prs.strategies.local.walker import Walker
from prs.strategies.shares import SLICE, local_share
from prs.strategies.strategy import Strategy

LONGEST_SCORED_ROW = 1000
# In work for each term of the problem: how long a walk may go without progress at first, and how long a solution may
# wait for a better one before the engine follows it.
PATIENCE, REPORT_INTERVAL = 5, 4
SUCCESS_DISCOUNT = 4


class LocalSearch(Strategy):
    name = "local"

    def __init__(self, incumbent: Incumbent, matrix: Matrix) -> None:
        super().__init__(incumbent)
        self.walker = Walker(engine=self.engine, goal=incumbent.goal, matrix=matrix)
        classify_rows(self.walker, LONGEST_SCORED_ROW)
        self.size = len(matrix.terms) + len(incumbent.goal.terms)
        self.styles = OPTIMISATION_STYLES if len(incumbent.goal.terms) > 0 else DECISION_STYLES
        self.charges = [0] * len(self.styles)  # the work of each style, discounted for its successes
        self.successes = [0] * len(self.styles)
        self.style = self.walks = 0
        self.fewest_violations = len(matrix.rows)
        self.seen_step = self.reported_step = -1
        self.own_solution = -1  # the incumbent's count at the last solution from here
        # These count the work of the walks alone.
        self.walked = self.walk_start = self.last_progress = self.last_report = self.last_success = 0

    def share(self) -> float:
        incumbent = self.incumbent
        is_leading = incumbent.model is None or incumbent.solution_count == self.own_solution
        has_goal = len(incumbent.goal.terms) > 0
        return local_share(has_goal, self.fewest_violations, is_leading, self.last_success, self.walked)

    def is_stuck(self) -> bool:
        """Patience grows with the work so far, and a walk may idle for as long as its progress took."""
        patience = max(SLICE + PATIENCE * self.size, self.walk_start // 8, self.last_progress - self.walk_start)
        return self.walks == 0 or self.walked - self.last_progress > patience

    def start_anew(self) -> None:
        end_walk(self.walker)
        has_succeeded = self.last_success > self.walk_start
        self.successes[self.style] += has_succeeded
        discount = (1 + self.successes[self.style]) * (SUCCESS_DISCOUNT if has_succeeded else 1)
        self.charges[self.style] += (self.walked - self.walk_start) // discount
        self.style = self.charges.index(min(self.charges))
        set_style(self.walker, self.styles[self.style])
        phases = self.search.phases
        start_walk(self.walker, phases.solution if len(phases.solution) > 0 else phases.saved)
        self.walks, self.walk_start, self.last_progress = self.walks + 1, self.walked, self.walked

    def note_progress(self) -> None:
        walker = self.walker
        if walker.best_step != self.seen_step:
            self.seen_step, self.last_progress = walker.best_step, self.walked
        if self.incumbent.model is None and 0 < walker.best_violations < self.fewest_violations:
            self.last_success = self.walked
        self.fewest_violations = min(self.fewest_violations, walker.best_violations)

    def report(self) -> None:
        walker, goal = self.walker, self.incumbent.goal
        self.reported_step, self.last_report = walker.best_step, self.walked
        if walker.best_violations == 0 and (not goal.has_limit or walker.own_best <= goal.limit):
            if follow(self.search, walker.best) == SATISFIED:
                self.incumbent.record_solution()
                self.last_success, self.own_solution = self.walked, self.incumbent.solution_count
        elif walker.best_violations <= self.fewest_violations and self.incumbent.model is None:
            suggest_phases(self.search, walker.best)

    def take_turn(self, work_limit: int) -> Iterator[None]:
        engine, walker = self.engine, self.walker
        while engine.work < work_limit:
            retreat(self.search, 0)
            start = engine.work
            if self.is_stuck():
                self.start_anew()
            slice_end = max(min(work_limit, engine.work + SLICE), engine.work + 1)
            walk(walker, slice_end)
            engine.work = max(engine.work, slice_end)
            self.walked += engine.work - start
            self.note_progress()
            is_due = self.incumbent.model is None or self.walked - self.last_report > REPORT_INTERVAL * self.size
            if walker.best_step != self.reported_step and (is_due or engine.work >= work_limit):
                self.report()
            yield
