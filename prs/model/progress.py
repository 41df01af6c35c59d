"""The log of one call of `Model.solve`."""

import functools
import time
from collections.abc import Callable

from prs.formats.decimals import divide, number_text
from prs.model.store import Store
from prs.problem.answer import Answer
from prs.solve.limits import Limits
from prs.solve.session import Session

QUIET_SECONDS = 5.0  # between lines, if nothing moves
BOUND_SECONDS = 0.5  # between lines that bring only a better bound


class Progress:
    def __init__(self, log: bool | Callable[[str], object], store: Store, session: Session, limits: Limits) -> None:
        """It looks whenever the search asks the limits."""
        if log is not True and not callable(log):
            raise TypeError("log must be True, False or a function that takes a line of text")
        self.write = log if callable(log) else functools.partial(print, flush=True)
        self.store, self.session = store, session
        should_stop = limits.should_stop
        limits.should_stop = lambda: self.look() or should_stop()
        self.start = self.last_line = time.monotonic()
        self.earlier_conflicts = session.statistics()["conflicts"]
        self.shown = Answer()

    def begin(self) -> None:
        problem = self.store.problem
        self.line(f"{problem.variable_count} 0-1 variables, {len(problem.rows)} rows")

    def look(self) -> bool:
        """It never stops the search."""
        answer = self.session.apart.answer if self.session.apart else self.shown
        patience = BOUND_SECONDS if answer.bound != self.shown.bound else QUIET_SECONDS
        if answer.is_better_than(self.shown.cost) or time.monotonic() - self.last_line >= patience:
            self.show(answer, [])
        return False

    def show(self, answer: Answer, phrases: list[str]) -> None:
        conflicts = self.session.statistics()["conflicts"] - self.earlier_conflicts
        conflicts += self.session.apart.statistics()["conflicts"] if self.session.apart else 0
        for name, cost in (("objective", answer.cost), ("bound", answer.bound)):
            if cost is not None and self.store.problem.objective is not None:
                phrases = [*phrases, f"{name} {number_text(divide(cost, self.store.scale))}"]
        self.shown = answer
        self.line(", ".join([*phrases, f"{conflicts} conflicts"]))

    def line(self, text: str) -> None:
        self.last_line = time.monotonic()
        self.write(f"{self.last_line - self.start:7.2f} s  {text}")
