"""When to stop waiting for the first search. Starting again loses what that has learned, cut and bounded."""

from collections.abc import Iterator

from prs.strategies.incumbent import Incumbent

# With an objective, the delay is this many times as long: the LP and the cores need their chance first.
DELAYS_WITH_OBJECTIVE = 8
# Breaking a small group seldom closes a gap.
SMALL_GROUP, DELAYS_FOR_SMALL_GROUP = 10_000, 50


class Patience:
    """Its generators take `steps` of the first search."""

    def __init__(self, incumbent: Incumbent, steps: Iterator[None]) -> None:
        self.incumbent = incumbent
        self.engine = incumbent.engine
        self.steps = steps
        options = self.engine.options
        self.delay = 0 if incumbent.problem.objective is None else options.symmetry_delay * options.first_turn
        self.standing = incumbent.cost, incumbent.bound
        self.last_progress = self.engine.work

    def wait_for_work(self, work: int) -> Iterator[None]:
        """With an objective, also until neither the cost nor the bound has moved in the latter half of the run."""
        yield
        while self.engine.work < max(
            work, DELAYS_WITH_OBJECTIVE * self.delay, 2 * self.last_progress * (self.delay > 0)
        ):
            yield next(self.steps)
            if self.standing != (standing := (self.incumbent.cost, self.incumbent.bound)):
                self.standing, self.last_progress = standing, self.engine.work

    def wait_for_group(self, size: float) -> Iterator[None]:
        yield from self.wait_for_work(DELAYS_FOR_SMALL_GROUP * self.delay if size < SMALL_GROUP else 0)
