"""Which style walks next. No one style suits all problems, so each has its turns, and more of them while it pays."""

# Of the charge for a walk that succeeded, and for one that also gained faster than the last walk of each other style.
SUCCESS_DISCOUNT, LEADER_DISCOUNT = 2, 16
LATEST_DISCOUNT = 3  # for the style of the latest success, which was the hardest to get


class Rota:
    def __init__(self, count: int) -> None:
        self.current = 0
        self.leader: int | None = None
        self.failures = 0  # in a row
        self.charges = [0] * count  # work, discounted for successes
        self.successes = [0] * count
        self.rates = [0.0] * count  # the gain of its last walk, for each unit of work

    def is_stalled(self) -> bool:
        """Every other walk, after a few have failed."""
        return self.failures >= 2 and self.failures % 2 == 0

    def is_wary(self) -> bool:
        """Two walks in three, after every style has failed."""
        return self.failures >= len(self.charges) and self.failures % 3 > 0

    def move_on(self, work: int, gain: int) -> None:
        style = self.current
        self.rates[style] = gain / (1 + work)
        self.successes[style] += gain > 0
        self.failures = 0 if gain > 0 else self.failures + 1
        discount = 1 if gain == 0 else LEADER_DISCOUNT if self.rates[style] == max(self.rates) else SUCCESS_DISCOUNT
        self.leader = style if gain > 0 else self.leader
        discount *= (1 + min(self.successes[style], 2)) * (LATEST_DISCOUNT if style == self.leader else 1)
        self.charges[style] += 1 + work // discount
        self.current = self.charges.index(min(self.charges))
