"""The kinds of neighbourhood, the size of each, and whose try comes next (after Ropke and Pisinger 2006)."""

from prs.strategies.neighbourhoods.regions import CHOICES, EVERYTHING, SAVINGS
from prs.strategies.shares import kind_share

# Which variables are freed: any; those along the rows; or a few, and then part of each core that shows them too few.
SCATTERED, CONNECTED, BY_CORES = range(3)

FIRST_SHARE, FIRST_SHARE_BY_CORES = 0.2, 0.02
LEAST_EFFORT = 200_000
MOST_CORES = 10  # roughly, since each takes a pass over the problem
FADING = 0.8  # of gains and work, with each try


class Kind:
    """Its size settles where half of the searches finish."""

    def __init__(self, shape: int, kept: int, pass_work: int) -> None:
        self.shape, self.kept = shape, kept
        self.freed_share = FIRST_SHARE_BY_CORES if shape == BY_CORES else FIRST_SHARE
        self.least_effort = (LEAST_EFFORT + 2 * pass_work) * (MOST_CORES if shape == BY_CORES else 1)
        self.clock = self.least_effort / kind_share(0, 0)  # so that the cheap ones come first
        self.tries = self.streak = 0  # the streak counts those that ended as the last one did
        self.was_finished = False
        self.gain = self.work = 0.0

    @property
    def rate(self) -> float:
        return self.gain / (1 + self.work)

    def effort(self, fruitless_work: int) -> int:
        return self.least_effort + fruitless_work // 200

    def resize(self, is_finished: bool) -> None:
        self.tries, self.streak = self.tries + 1, (self.streak + 1) * (is_finished == self.was_finished)
        self.was_finished = is_finished
        factor = 1 + max(0.1 * (1 + self.streak), 2 / (1 + self.tries) ** 0.5)
        odds = self.freed_share / (1 - self.freed_share) * (factor if is_finished else 1 / factor)
        self.freed_share = min(0.99, max(0.0001, odds / (1 + odds)))


class Kinds:
    def __init__(self, pass_work: int) -> None:
        table = [(shape, kept) for kept in (SAVINGS, EVERYTHING, CHOICES) for shape in (CONNECTED, SCATTERED)]
        self.kinds = [Kind(*row, pass_work) for row in (*table, (BY_CORES, CHOICES), (BY_CORES, EVERYTHING))]

    def choose(self) -> Kind:
        return min(self.kinds, key=lambda each: each.clock)

    def charge(self, kind: Kind, is_finished: bool, work: int, gain: int) -> None:
        if kind.shape != BY_CORES:
            kind.resize(is_finished)
        kind.gain, kind.work = FADING * kind.gain + gain, FADING * kind.work + work
        kind.clock += work / kind_share(kind.rate, max(each.rate for each in self.kinds))
