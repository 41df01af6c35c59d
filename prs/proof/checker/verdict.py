"""What comes of checking a proof."""

from collections.abc import Callable
from typing import NamedTuple

from prs.problem.digits import integer_text


class ProofError(ValueError):
    """The first bad statement of a proof: the line it starts on, and why it is bad."""

    def __init__(self, line: int, why: str) -> None:
        super().__init__(line, why)
        self.line = line
        self.why = why

    def __str__(self) -> str:
        return f"{self.line}: {self.why}"


class Rejection(Exception):
    """Becomes a ProofError where the line is known."""


class Verdict(NamedTuple):
    """`conclusion` is SAT, UNSAT, BOUNDS or NONE. Only BOUNDS has bounds, and there None stands for INF."""

    conclusion: str
    lower: int | None = None
    upper: int | None = None

    def sentence(self, show: Callable[[int], str] = integer_text) -> str:
        """What was proved. `show` writes a cost in the user's terms, which may reverse their order."""
        if self.conclusion == "NONE":
            return "every step is valid, but the proof concludes nothing"
        if self.conclusion == "SAT":
            return "the problem is satisfiable"
        if self.lower is None:
            return "the problem is unsatisfiable"
        if self.upper is None:
            return f"no solution is better than {show(self.lower)}"
        if self.lower == self.upper:
            return f"the optimum is {show(self.lower)}"
        return f"the optimum is no better than {show(self.lower)} and no worse than {show(self.upper)}"
