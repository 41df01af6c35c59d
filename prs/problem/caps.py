"""The cap on transformations whose output can be exponential."""

MOST_LITERALS = 1_000_000
LEAST_STEPS = 1_000_000


class TooLargeError(ValueError):
    """The extended clauses, or the search for them, would pass the cap."""


class Budget:
    """The search is capped as well as the output, since it can take long between two clauses."""

    def __init__(self, max_literals: int = MOST_LITERALS) -> None:
        self.max_literals = max_literals
        self.max_steps = max(max_literals, LEAST_STEPS)
        self.literals = self.steps = 0

    def spend_literals(self, count: int) -> None:
        self.literals += count
        if self.literals > self.max_literals:
            raise TooLargeError(f"the extended clauses have more than {self.max_literals} literals")

    def spend_steps(self, count: int = 1) -> None:
        self.steps += count
        if self.steps > self.max_steps:
            raise TooLargeError(f"finding the extended clauses takes more than {self.max_steps} steps")
