"""When a question to the solver must stop."""

import time
from collections.abc import Callable

from prs.search.state import NO_LIMIT, Search


class StoppedError(Exception):
    """The limits were reached before a question that has no partial answer was settled."""

    def __str__(self) -> str:
        return "stopped by a limit or an interrupt before the answer was complete"


class Limits:
    """One object can span several questions, and any thread may set `interrupted`."""

    def __init__(
        self,
        seconds: float | None = None,
        conflicts: int | None = None,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> None:
        self.deadline = None if seconds is None else time.monotonic() + seconds
        self.conflicts_left = conflicts
        self.should_stop = should_stop
        self.interrupted = False

    def are_reached(self) -> bool:
        if self.interrupted or self.should_stop() or (self.conflicts_left is not None and self.conflicts_left <= 0):
            return True
        return self.deadline is not None and time.monotonic() >= self.deadline

    def check(self) -> None:
        if self.are_reached():
            raise StoppedError

    def watch(self, search: Search) -> Callable[[], bool]:
        """A test to call between slices of that search, which charges its conflicts."""
        if self.conflicts_left is None:
            search.conflict_limit = NO_LIMIT
            return self.are_reached
        statistics = search.engine.statistics
        limit = search.conflict_limit = min(NO_LIMIT, statistics.conflicts + self.conflicts_left)

        def are_reached() -> bool:
            self.conflicts_left = limit - statistics.conflicts
            return self.are_reached()

        return are_reached
