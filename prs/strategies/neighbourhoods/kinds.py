"""The kinds of neighbourhood, the size of each, and whose try comes next (after Ropke and Pisinger 2006)."""

from collections.abc import Collection

from prs.strategies.neighbourhoods.regions import CHOICES, EVERYTHING, SAVINGS
from prs.strategies.shares import SLICE, kind_share

# Which variables are freed: any; those along the rows; those on which the best solution differs from the relaxation's,
# as in RINS (Danna, Rothberg and Le Pape 2005), or from others, as in crossover (Rothberg 2007); or a few, and then
# part of each core that shows them to be too few.
SCATTERED, CONNECTED, RELAXED, POOLED, BY_CORES = range(5)

FIRST_SHARE, FIRST_SHARE_BY_CORES, FIRST_DERIVED_SIZE = 0.2, 0.02, 2000
LEAST_EFFORT, LEAST_DERIVED_EFFORT = 200_000, 2 * SLICE
MOST_CORES = 10  # roughly, since each takes a pass over the problem
FADING = 0.8  # of gains and work, with each try


class Kind:
    """Its size settles where half of the searches finish."""

    def __init__(self, shape: int, kept: int, is_derived: bool, variable_count: int, pass_work: int) -> None:
        self.shape, self.kept, self.is_derived = shape, kept, is_derived
        self.freed_share = FIRST_SHARE_BY_CORES if shape == BY_CORES else FIRST_SHARE
        if self.is_local:
            self.freed_share = min(FIRST_SHARE, FIRST_DERIVED_SIZE / (1 + variable_count))
        passes = 0 if self.is_local else 2 * pass_work
        self.least_effort = (LEAST_DERIVED_EFFORT if is_derived else LEAST_EFFORT) + passes
        self.least_effort *= MOST_CORES if shape == BY_CORES else 1
        self.clock = self.least_effort / kind_share(0, 0)  # so that the cheap ones come first
        self.tries = self.streak = 0  # the streak counts those that ended as the last one did
        self.was_finished = False
        self.gain = self.work = 0.0

    @property
    def is_local(self) -> bool:
        """Then a try costs what its region does, and leaves the engine alone."""
        return self.is_derived and self.kept == EVERYTHING

    @property
    def rate(self) -> float:
        return self.gain / (1 + self.work)

    def effort(self, fruitless_work: int) -> int:
        return self.least_effort + fruitless_work // (20 if self.is_derived else 200)

    def resize(self, is_finished: bool) -> None:
        self.tries, self.streak = self.tries + 1, (self.streak + 1) * (is_finished == self.was_finished)
        self.was_finished = is_finished
        factor = 1 + max(0.1 * (1 + self.streak), 2 / (1 + self.tries) ** 0.5)
        odds = self.freed_share / (1 - self.freed_share) * (factor if is_finished else 1 / factor)
        self.freed_share = min(0.99, max(0.0001, odds / (1 + odds)))


class Kinds:
    def __init__(self, may_derive: bool, variable_count: int, pass_work: int) -> None:
        table = [(shape, kept, False) for kept in (SAVINGS, EVERYTHING, CHOICES) for shape in (CONNECTED, SCATTERED)]
        table += [(BY_CORES, CHOICES, False), (BY_CORES, EVERYTHING, False)]
        if may_derive:
            table += [(shape, EVERYTHING, True) for shape in (CONNECTED, RELAXED, POOLED)]
            table += [(CONNECTED, CHOICES, True), (SCATTERED, CHOICES, True)]
        self.kinds = [Kind(*row, variable_count, pass_work) for row in table]

    def choose(self, lacking_shapes: Collection[int]) -> Kind:
        kind = min((each for each in self.kinds if each.shape not in lacking_shapes), key=lambda each: each.clock)
        for other in self.kinds:
            other.clock = max(other.clock, kind.clock)
        return kind

    def charge(self, kind: Kind, is_finished: bool, work: int, gain: int) -> None:
        if kind.shape != BY_CORES:
            kind.resize(is_finished)
        kind.gain, kind.work = FADING * kind.gain + gain, FADING * kind.work + work
        kind.clock += work / kind_share(kind.rate, max(each.rate for each in self.kinds))
