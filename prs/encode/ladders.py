"""A short inequality as clauses over ladders, on which unit propagation finds every bound (Tamura et al. 2009).

Each term counts the true rungs of a ladder: a negative one reads its integer's from the top, and a literal is a ladder
of one rung. For each count of the shortest, either it is exceeded or the other terms make up the rest.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from prs.encode.encoder import ALWAYS, FALSE, TRUE, Encoder, Guard
from prs.encode.sums import Sum
from prs.encode.views import give_ladder, negated, rung


class Rungs(NamedTuple):
    weight: int
    literals: range


class Steps(NamedTuple):
    """A literal for every whole number: these from `first` on, and a constant on either side."""

    first: int
    literals: range
    before: int
    after: int

    def __invert__(self) -> "Steps":
        return Steps(self.first, negated(self.literals), self.before ^ 1, self.after ^ 1)


def is_unit(total: Sum) -> bool:
    """Whether it is a constant, plus or minus at most one integer or literal."""
    return total.size <= 1 and {*total.integers.values(), *total.literals.values()} <= {1, -1}


def exceeding(encoder: Encoder, unit: Sum) -> Steps:
    """For each number, whether such a sum is greater."""
    return Steps(unit.lower, next((term.literals for term in _terms(encoder, unit)), range(0)), TRUE, FALSE)


def require_any_at_each(encoder: Encoder, numbers: range, columns: Sequence[Steps], guard: Guard = ALWAYS) -> None:
    """For each of the numbers, a clause with that number's literal from every column."""
    edges = {edge for first, literals, *_ in columns for edge in (first, first + len(literals)) if edge in numbers}
    for start, stop in pairwise(sorted({numbers.start, *edges, numbers.stop})):
        moving, constants = [], []
        for first, literals, before, after in columns:
            if first <= start < first + len(literals):
                moving.append(literals[start - first : stop - first])
            else:
                constants.append(before if start < first else after)
        if moving:
            encoder.clauses(moving, guard.unless(*constants))
        else:
            encoder.clause(constants, guard)


def clause_count(total: Sum) -> int:
    """About how many `total >= 0` takes. A literal that satisfies it alone adds none."""
    lack = -total.lower
    spans = sorted([x.span for x in total.integers] + [1 for weight in total.literals.values() if abs(weight) < lack])
    return math.prod([span + 1 for span in spans[:-1]])


def require_by_ladders(encoder: Encoder, total: Sum, guard: Guard) -> None:
    """`total >= 0`."""
    _require_degree(encoder, sorted(_terms(encoder, total), key=lambda term: len(term.literals)), -total.lower, guard)


def _terms(encoder: Encoder, total: Sum) -> list[Rungs]:
    ladders = [(weight, range(literal, literal + 2, 2)) for literal, weight in total.literals.items()]
    ladders += [(weight, give_ladder(encoder, x)) for x, weight in total.integers.items()]
    return [Rungs(abs(weight), ladder if weight > 0 else negated(ladder[::-1])) for weight, ladder in ladders]


def _require_degree(encoder: Encoder, terms: list[Rungs], degree: int, guard: Guard) -> None:
    if degree <= 0:
        return
    (weight, literals), *rest = terms
    if not rest:
        encoder.clause([rung(literals, -(-degree // weight))], guard)
    elif len(rest) == 1 and rest[0].weight == weight:
        _require_pair(encoder, literals, rest[0].literals, -(-degree // weight), guard)
    else:
        most = sum([other.weight * len(other.literals) for other in rest])
        least_count = max(0, -((most - degree) // weight))
        encoder.clause([rung(literals, least_count)], guard)
        for count in range(least_count, min(len(literals) + 1, -(-degree // weight))):
            _require_degree(encoder, rest, degree - weight * count, guard.unless(rung(literals, count + 1)))


def _require_pair(encoder: Encoder, left: range, right: range, needed: int, guard: Guard) -> None:
    encoder.clause([rung(left, needed - len(right))], guard)
    encoder.clause([rung(right, needed - len(left))], guard)
    first, stop = max(0, needed - len(right)), min(len(left), needed)
    if first < stop:
        encoder.clauses([left[first:stop], right[needed - stop : needed - first][::-1]], guard)
