"""An inequality as the equivalent set of extended clauses, none of them redundant (Barth 1994).

An extended clause says that at least d of its literals hold, and each comes from a strong cover. Literals of equal
weight are interchangeable, so one compact set stands for all choices among them.
"""

import math
from collections.abc import Callable, Iterator
from itertools import chain, combinations, product
from typing import NamedTuple

from prs.problem.caps import Budget
from prs.problem.covers import Extension, Knapsack, StrongCovers
from prs.problem.exact import Exact, sides_of
from prs.problem.rows import AT_LEAST, Row


class Compact(NamedTuple):
    """One extended clause for each way to choose: at least `degree` of the common and the chosen literals hold."""

    common: list[int]
    choices: list[tuple[int, list[int]]]  # so many of these literals
    degree: int

    @property
    def clause_count(self) -> int:
        return math.prod(math.comb(len(literals), count) for count, literals in self.choices)

    @property
    def clause_length(self) -> int:
        return len(self.common) + sum(count for count, _ in self.choices)

    def clauses(self) -> Iterator[Exact]:
        for chosen in product(*[combinations(literals, count) for count, literals in self.choices]):
            yield Exact([(1, literal) for literal in chain(self.common, *chosen)], self.degree)


def compact_sets(
    side: Exact, budget: Budget, max_weakness: int | None = None, can_hold: Callable[[list[int]], bool] | None = None
) -> Iterator[Compact]:
    """With `can_hold`, only what is needed where that test is true of every set of true literals (section 8.3)."""
    if side.degree > side.total:
        yield Compact([], [], 1)
    elif side.degree > 0:
        knapsack = Knapsack(side, has_classes=can_hold is None)
        weakness = len(side.terms) if max_weakness is None else max_weakness
        for extension in StrongCovers(knapsack, budget, weakness, can_hold):
            yield _compact(knapsack, extension)


def _compact(knapsack: Knapsack, extension: Extension) -> Compact:
    common: list[int] = []
    choices = []
    for start, stop in extension.runs:
        class_end = knapsack.class_ends[stop - 1]
        split = stop if stop == class_end else knapsack.class_ends.index(class_end, start)
        common += knapsack.literals[start:split]
        if split < stop:
            choices.append((stop - split, knapsack.literals[split:class_end]))
    return Compact(common, choices, sum(stop - start for start, stop in extension.runs) - extension.weakness)


def affordable(sets: Iterator[Compact], budget: Budget) -> list[Compact]:
    """Pays for all their clauses before any is written out."""
    kept = []
    for compact in sets:
        budget.spend_literals(compact.clause_count * compact.clause_length)
        kept.append(compact)
    return kept


def extended_rows(row: Row, budget: Budget) -> Iterator[Row]:
    """Rows with the same solutions. A side that only counts its literals makes nothing longer, and is not charged."""
    for side in sides_of(row):
        sets = compact_sets(side, budget)
        only_counts = len({weight for weight, _ in side.saturated().terms}) <= 1
        for compact in sets if only_counts else affordable(sets, budget):
            for clause in compact.clauses():
                yield Row(clause.terms, AT_LEAST, clause.degree, row.line)
