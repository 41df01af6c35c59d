"""Barth's normal form: distinct variables, and degree >= c1 >= ... >= cn >= 1.

Saturating, sorting and dividing keep the solutions (Barth 1995). They turn a clause or a cardinality in disguise into a
plain one, and let propagation stop at the first coefficient that fits the slack.
"""

from prs.native import Vector, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.inequality import (
    Inequality,
    add_term,
    divide,
    divide_up,
    drop_zeros,
    restart_from,
    saturate,
    weaken,
)
from prs.problem.rows import PackedRows, row_start


@kernel
def load_row(inequality: Inequality, packed: PackedRows, index: int, sign: int, proof_id: int) -> None:
    """Load `row >= bound`, or with a sign of -1 `row <= bound`."""
    row = packed.rows[index]
    restart_from(inequality, proof_id, sign * row.bound)
    for term in range(row_start(packed, index), row.end):
        add_term(inequality, sign * packed.coefficients[term], packed.literals[term])


@inline
def greatest_common_divisor(left: int, right: int) -> int:
    while right != 0:
        left, right = right, left % right
    return left


@kernel
def is_sorted(inequality: Inequality) -> bool:
    for index in range(1, len(inequality.terms)):
        if inequality.terms[index - 1].coefficient < inequality.terms[index].coefficient:
            return False
    return True


@kernel
def sort_terms(inequality: Inequality, ranking: Vector[Ranked]) -> None:
    if is_sorted(inequality):
        return
    ranking.clear()
    for term in inequality.terms:
        push_ranked(ranking, -term.coefficient, term.literal)
    sort_ranking(ranking)
    for index in range(len(ranking)):
        term = inequality.terms[index]
        term.coefficient, term.literal = -ranking[index].key, ranking[index].item
        inequality.places[term.literal >> 1] = index + 1


@kernel
def best_divisor(inequality: Inequality) -> int:
    """The largest divisor found that loses no strength, for sorted terms."""
    largest, smallest = inequality.terms[0].coefficient, inequality.terms.last().coefficient
    if divide_up(inequality.degree, largest) == divide_up(inequality.degree, smallest):
        return largest  # it only counts its literals: a clause or a cardinality
    divisor = 0
    for term in inequality.terms:
        divisor = greatest_common_divisor(term.coefficient, divisor)
        if divisor == 1:
            break
    return divisor


@kernel
def round_to_cardinality(inequality: Inequality) -> None:
    """For a satisfiable inequality in normal form: how many literals it needs, among as few as still need that many."""
    terms, needed, leading = inequality.terms[:], 1, 0
    while leading + terms[needed - 1].coefficient < inequality.degree:
        leading += terms[needed - 1].coefficient
        needed += 1
    divisor = terms[needed - 1].coefficient
    for index in range(len(terms) - 1, needed - 1, -1):
        if inequality.degree - terms[index].coefficient > leading:
            weaken(inequality, terms[index], terms[index].coefficient)
    for term in terms[:needed]:
        weaken(inequality, term, term.coefficient - divisor)
    divide(inequality, divisor)
    drop_zeros(inequality)


@kernel
def normalise(inequality: Inequality, ranking: Vector[Ranked]) -> None:
    """Bring an inequality with a positive degree to normal form, with the same solutions."""
    drop_zeros(inequality)
    saturate(inequality)
    sort_terms(inequality, ranking)
    if len(inequality.terms) > 0 and inequality.terms[0].coefficient > 1:
        divide(inequality, best_divisor(inequality))
