"""A short inequality as clauses over ladders, on which unit propagation finds every bound (Tamura et al. 2009).

Each term counts the true rungs of a ladder: a negative one reads its integer's from the top, and a literal is a ladder
of one rung. For each count of the shortest, either it is exceeded or the other terms make up the rest.
"""

import math
from typing import NamedTuple

from prs.encode.encoder import Encoder, Guard
from prs.encode.sums import Sum
from prs.encode.views import give_ladder, negated, rung


class Rungs(NamedTuple):
    weight: int
    literals: range


def clause_count(total: Sum) -> int:
    """About how many `total >= 0` takes. A literal that satisfies it alone adds none."""
    lack = -total.lower
    spans = sorted([x.span for x in total.integers] + [1 for weight in total.literals.values() if abs(weight) < lack])
    return math.prod([span + 1 for span in spans[:-1]])


def require_by_ladders(encoder: Encoder, total: Sum, guard: Guard) -> None:
    """`total >= 0`."""
    ladders = [(weight, range(literal, literal + 2, 2)) for literal, weight in total.literals.items()]
    ladders += [(weight, give_ladder(encoder, x)) for x, weight in total.integers.items()]
    terms = [Rungs(abs(weight), ladder if weight > 0 else negated(ladder[::-1])) for weight, ladder in ladders]
    _require_degree(encoder, sorted(terms, key=lambda term: len(term.literals)), -total.lower, guard)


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
