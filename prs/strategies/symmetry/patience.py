"""When to stop waiting for the first search. Starting again loses what that has learned, cut and bounded."""

from collections.abc import Iterator

from prs.strategies.run import Run
from prs.strategies.shares import MAJOR

# With an objective, the delay is this many times as long: the LP and the cores need their chance first.
DELAYS_WITH_OBJECTIVE = 8
# And starting again may add only one part in so many, going by what the first start took.
OPENINGS = 10
# Breaking a small group seldom closes a gap.
SMALL_GROUP, DELAYS_FOR_SMALL_GROUP = 10_000, 12
# Breaking a vast one on a small problem often closes it at once, so there progress buys no more than that same delay.
VAST_GROUP, SMALL_PROBLEM = 10**10, 100_000
# Progress is the gap falling to so many tenths of what it was. Anything slower would not close it soon.
PROGRESS_TENTHS = 7


class Patience:
    """Its generators take `steps` of the first search, and `run` is the one that took the latest."""

    def __init__(self, run: Run, steps: Iterator[Run]) -> None:
        self.run, self.steps = run, steps
        has_objective = run.derived.problem.objective is not None
        self.delay = has_objective * run.options.symmetry_delay * run.options.first_turn
        self.gap: int | None = None  # at the last progress
        self.last_progress = self.opening_work = run.work
        self.is_hasty = len(run.derived.original.rows.packed.literals) <= SMALL_PROBLEM  # until the group is known

    def take_step(self) -> Run:
        run = self.run = next(self.steps)
        gap = None if run.incumbent.cost is None else run.incumbent.cost - run.incumbent.bound
        if gap is not None and (self.gap is None or 10 * gap <= PROGRESS_TENTHS * self.gap):
            self.gap, self.last_progress = gap, run.work
        if run.incumbent.role.is_closing_in or (
            run.incumbent.is_between_turns and any(each.is_closing_in() for each in run.strategies)
        ):
            self.last_progress = run.work
        if not any(each.name == "search" and each.clock > 0 for each in run.strategies) and not run.legacy.standings:
            self.opening_work = run.work
        return run

    def wait_for_delay(self) -> Iterator[Run]:
        options = self.run.options
        turn = options.first_turn + 2 * len(self.run.derived.original.rows.packed.literals)
        while not self.run.first_step or self.run.work < options.symmetry_delay * turn or self.is_premature():
            yield self.take_step()

    def is_premature(self) -> bool:
        """The clauses that break symmetries would put an end to a strategy that is in the lead."""
        return any(each.needs_few_rows and each.share() >= MAJOR for each in self.run.strategies)

    def least_work(self) -> int:
        by_progress = 2 * self.last_progress
        if self.is_hasty:
            by_progress = min(by_progress, DELAYS_FOR_SMALL_GROUP * self.delay)
        return max(DELAYS_WITH_OBJECTIVE * self.delay, by_progress, OPENINGS * self.opening_work)

    def wait_for_work(self, work: int) -> Iterator[Run]:
        """With an objective, also until the gap has made no progress in the latter half of the run."""
        yield self.run
        while self.run.work < work or (self.delay > 0 and self.run.work < self.least_work()):
            yield self.take_step()

    def wait_for_group(self, size: float) -> Iterator[Run]:
        self.is_hasty &= size >= VAST_GROUP
        yield from self.wait_for_work(DELAYS_FOR_SMALL_GROUP * self.delay if size < SMALL_GROUP else 0)

    def wait_for_component(self) -> Iterator[Run]:
        """While one is being solved, the proof is its solver's."""
        while not self.run.incumbent.is_between_turns and any(
            each.name == "components" for each in self.run.strategies
        ):
            yield self.take_step()
