"""The covers of an inequality: sets of its literals that cannot all be false.

Each is a clause that the inequality implies, and the minimal ones together say all that it does. A cover with the
heavier literals added is a cardinality, which stands for many of them at once (Barth 1994).
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from prs.problem.caps import Budget
from prs.problem.exact import Exact

Runs = tuple[tuple[int, int], ...]  # the start and stop of each run of places


class Knapsack:
    """An inequality with a positive degree, heaviest literal first. A class is a run of interchangeable literals."""

    def __init__(self, side: Exact, has_classes: bool = True) -> None:
        terms = sorted(side.saturated().terms, key=lambda term: -term[0])
        self.weights = [weight for weight, _ in terms]
        self.literals = [literal for _, literal in terms]
        self.sums = [0, *accumulate(self.weights)]
        self.capacity = self.sums[-1] - side.degree  # how much weight may be false
        ends = {weight: place + 1 for place, weight in enumerate(self.weights)}
        self.class_ends = [ends[weight] if has_classes else place + 1 for place, weight in enumerate(self.weights)]

    def reach(self, start: int, weight: int) -> int | None:
        """Where the shortest run from there stops that weighs so much, if any does."""
        stop = bisect_left(self.sums, self.sums[start] + weight, start)
        return stop if stop < len(self.sums) else None

    def weight_of(self, start: int, stop: int) -> int:
        return self.sums[stop] - self.sums[start]

    def lightest(self, count: int) -> int:
        return self.sums[-1] - self.sums[-1 - count]


def minimal_covers(knapsack: Knapsack) -> Iterator[tuple[int, ...]]:
    """The shortest classical clauses that the inequality implies. Every branch of this search holds one."""
    stack: list[tuple[tuple[int, ...], int, int]] = [((), 0, knapsack.capacity + 1)]
    while stack:
        cover, place, missing = stack.pop()
        if missing <= 0:
            yield cover
        elif knapsack.reach(place, missing) is not None:
            stack.append((cover, place + 1, missing))
            stack.append(((*cover, knapsack.literals[place]), place + 1, missing - knapsack.weights[place]))


class Extension(NamedTuple):
    """A cover together with every heavier literal. Of a class, it names the first members."""

    runs: Runs
    weakness: int  # how many of them may be false: one fewer than the cover has


class StrongCovers:
    """The minimal covers that stop being covers when their heaviest literal gives way to the next one outside them.

    Their extensions are exactly the clauses that pass the two tests of Barth's Theorem 4.9. Searching for these
    directly spares visiting every strict reduction.

    `can_hold` tells whether some literals can be true together. Covers that pass over a set that cannot are left out.
    """

    def __init__(
        self, knapsack: Knapsack, budget: Budget, max_weakness: int, can_hold: Callable[[list[int]], bool] | None
    ) -> None:
        self.knapsack = knapsack
        self.budget = budget
        self.max_weakness = max_weakness
        self.can_hold = can_hold

    def __iter__(self) -> Iterator[Extension]:
        knapsack, count = self.knapsack, len(self.knapsack.weights)
        for heaviest in range(count):
            stop = knapsack.reach(heaviest, knapsack.capacity + 1)
            if stop is None or stop - heaviest - 1 > self.max_weakness:
                return
            if stop == count or knapsack.weight_of(heaviest + 1, stop + 1) <= knapsack.capacity:
                yield Extension(((0, stop),), stop - heaviest - 1)
            for first_outside in range(knapsack.class_ends[heaviest], stop):
                yield from self.completions(heaviest, first_outside)

    def completions(self, heaviest: int, first_outside: int) -> Iterator[Extension]:
        """Choose how many to take from each lighter class, so as to add `missing` and less than `gap` more."""
        knapsack = self.knapsack
        gap = knapsack.weights[heaviest] - knapsack.weights[first_outside]
        missing = knapsack.capacity + 1 - knapsack.weight_of(heaviest, first_outside)
        runs: Runs = ((0, first_outside),)
        stack = [(runs, first_outside - heaviest, knapsack.class_ends[first_outside], missing)]
        while stack:
            runs, size, start, missing = stack.pop()
            self.budget.spend_steps()
            if not self.is_promising(size, start, missing, gap) or not self.is_possible(runs, start):
                continue
            weight, class_end = knapsack.weights[start], knapsack.class_ends[start]
            enough = -(-missing // weight)
            if start + enough <= class_end and enough * weight < missing + gap:
                yield Extension((*runs, (start, start + enough)), size + enough - 1)
            for taken in range(min(enough, class_end - start + 1)):
                longer = (*runs, (start, start + taken)) if taken else runs
                stack.append((longer, size + taken, class_end, missing - taken * weight))

    def is_promising(self, size: int, start: int, missing: int, gap: int) -> bool:
        stop = self.knapsack.reach(start, missing)
        if stop is None or gap == 0 or size + stop - start - 1 > self.max_weakness:
            return False
        return self.knapsack.lightest(stop - start) < missing + gap

    def is_possible(self, runs: Runs, start: int) -> bool:
        if self.can_hold is None:
            return True
        holes = zip([stop for _, stop in runs], [*[first for first, _ in runs[1:]], start], strict=True)
        return self.can_hold([literal for first, stop in holes for literal in self.knapsack.literals[first:stop]])
