"""Inequalities with integers of any size, for the few places where 64 bits are not enough."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from prs.native import Int32, Span, entry
from prs.problem.inequality import Inequality, add_term
from prs.problem.rows import AT_LEAST, AT_MOST, PACKED_LIMIT, Row, Term
from prs.problem.terms import PackedTerms, coefficients_in


class Exact(NamedTuple):
    """`sum(coefficient * literal) >= degree`, with distinct variables and positive coefficients."""

    terms: Sequence[Term]
    degree: int

    @property
    def total(self) -> int:
        return sum(coefficients_in(self.terms))

    @property
    def is_wide(self) -> bool:
        return self.total + abs(self.degree) >= PACKED_LIMIT

    def negated(self) -> "Exact":
        return Exact([(coefficient, literal ^ 1) for coefficient, literal in self.terms], self.total - self.degree + 1)

    def saturated(self) -> "Exact":
        return Exact([(min(coefficient, self.degree), literal) for coefficient, literal in self.terms], self.degree)

    def divided(self, divisor: int) -> "Exact":
        terms = [(-(-coefficient // divisor), literal) for coefficient, literal in self.terms]
        return Exact(terms, -(-self.degree // divisor))

    def needed_count(self) -> int | None:
        """How many of its literals must hold, if it matters no further which. It must be able to hold and to fail."""
        weights = sorted(coefficient for coefficient, _ in self.terms)
        count = 1 + sum(total < self.degree for total in accumulate(reversed(weights)))
        return count if sum(weights[:count]) >= self.degree else None

    def common_divisor(self) -> int:
        coefficients = coefficients_in(self.terms)
        return 1 if math.gcd(*coefficients[:100]) == 1 else math.gcd(*coefficients) or 1


@entry
def merge_in_place(draft: Inequality, coefficients: Span[int], literals: Span[Int32]) -> int:
    """Returns how many terms are left."""
    highest = kept = 0
    for literal in literals:
        highest = max(highest, literal >> 1)
    draft.places.resize(highest + 1)
    for index in range(len(literals)):
        add_term(draft, coefficients[index], literals[index])
    for term in draft.terms:
        coefficients[kept], literals[kept] = term.coefficient, term.literal
        kept += term.coefficient > 0
    return kept


def merged(terms: PackedTerms) -> tuple[PackedTerms, int]:
    """The same sum as positive terms on distinct variables, and a constant."""
    draft, copy = Inequality(), terms[:]
    count = merge_in_place(draft, copy.coefficients, copy.literals)
    del copy.coefficients[count:], copy.literals[count:]
    is_same = copy.coefficients == terms.coefficients and copy.literals == terms.literals
    return terms if is_same else copy, -draft.degree


def at_least(terms: Iterable[Term], bound: int) -> Exact:
    """The terms may have any sign, and may repeat a variable."""
    if isinstance(terms, PackedTerms):
        positive, constant = merged(terms)
        return Exact(positive, bound - constant)
    weights: dict[int, int] = {}
    for coefficient, literal in terms:
        if literal & 1:
            coefficient, bound = -coefficient, bound - coefficient
        weights[literal >> 1] = weights.get(literal >> 1, 0) + coefficient
    signless = [(abs(weight), 2 * variable + (weight < 0)) for variable, weight in weights.items() if weight]
    return Exact(signless, bound - sum(weight for weight in weights.values() if weight < 0))


def at_most(terms: Iterable[Term], bound: int) -> Exact:
    return at_least([(-coefficient, literal) for coefficient, literal in terms], -bound)


def sides_of(row: Row) -> Iterator[Exact]:
    """In the order in which a proof numbers them."""
    if row.relation != AT_MOST:
        yield at_least(row.terms, row.bound)
    if row.relation != AT_LEAST:
        yield at_most(row.terms, row.bound)
