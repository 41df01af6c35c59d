"""All-different, as an at-most-one for each value. The solver counts, so it sees where the values are too few.

These are the rows of an assignment, which have the same solutions. Long ranges get a `!=` for each pair instead.
"""

from collections.abc import Sequence
from itertools import combinations

from prs.encode.encoder import UNEQUAL, Encoder, Guard
from prs.encode.gates import all_of
from prs.encode.linear import cases_of, is_listable, require, truth_of
from prs.encode.sums import Sum, weighted
from prs.problem.rows import AT_MOST, EQUAL


def require_all_different(encoder: Encoder, items: Sequence[Sum], guard: Guard) -> None:
    for total, relation in _comparisons(encoder, items):
        require(encoder, total, relation, guard)


def truth_of_all_different(encoder: Encoder, items: Sequence[Sum]) -> int:
    return all_of(encoder, [truth_of(encoder, total, relation) for total, relation in _comparisons(encoder, items)])


def _comparisons(encoder: Encoder, items: Sequence[Sum]) -> list[tuple[Sum, int]]:
    if not all(map(is_listable, items)):
        return [(left - right, UNEQUAL) for left, right in combinations(items, 2)]
    takers: dict[int, list[int]] = {}
    for item in items:
        for value, literal in cases_of(encoder, item).items():
            takers.setdefault(value, []).append(literal)
    relation = EQUAL if len(takers) == len(items) else AT_MOST  # a permutation uses every value
    return [(weighted([(1, literal) for literal in literals], -1), relation) for literals in takers.values()]
