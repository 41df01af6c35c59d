"""Common divisors and remainders, where they hold for all but a few of a row's coefficients.

In an inequality, small terms that cannot make up the remainder of the degree go, and the rest is divided. In an
equality or a narrow range, the remainder rules out values of the one or two odd terms, which fixes a variable or ties
two together (Achterberg and others 2020). Both are a weakening and a division, and keep every solution.
"""

from prs.native import entry, kernel
from prs.presolve.workspace import Workspace, add_row, draft_row, drop_row, is_current
from prs.problem.inequality import Inequality, add_term, divide, record_sum, weaken
from prs.problem.normal_form import greatest_common_divisor
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of

EQUAL_CASES, UNEQUAL_CASES = 0b1001, 0b0110


@kernel
def tighten(workspace: Workspace, index: int) -> None:
    """A term that satisfies the row alone goes on doing so, whatever the divisor."""
    row, terms, draft = workspace.matrix.rows[index], terms_of(workspace.matrix, index), workspace.engine.draft
    divisor, rest = 0, row.total
    for kept in range(1, len(terms) + 1):
        coefficient = terms[kept - 1].coefficient
        divisor = greatest_common_divisor(divisor, coefficient if coefficient < row.degree else 0)
        rest -= coefficient
        if divisor == 1:
            return
        if rest <= (row.degree - 1) % (divisor or row.degree):
            draft_row(workspace, draft, index)
            for term in draft.terms[kept:]:
                weaken(draft, term, term.coefficient)
            divide(draft, divisor or row.degree)
            drop_row(workspace, index)
            add_row(workspace, draft)
            workspace.stronger_terms += kept
            return


@kernel
def find_odd_terms(workspace: Workspace, index: int, step: int) -> tuple[int, int, int]:
    """Going up or down the terms: a divisor of all but at most two, or else 1, and the places of those."""
    terms, divisor, first, second = terms_of(workspace.matrix, index), 0, NONE, NONE
    for offset in range(len(terms)):
        place = offset if step > 0 else len(terms) - 1 - offset
        common = greatest_common_divisor(divisor, terms[place].coefficient)
        if common > 1:
            divisor = common
        elif second == NONE:
            first, second = place, first
        else:
            return 1, NONE, NONE
    return max(divisor, 1), first, second


@kernel
def divide_side(workspace: Workspace, side: Inequality, index: int, divisor: int, one: int, other: int) -> None:
    """Under the assumption that both literals are true: the terms that this makes false stay, as its negation."""
    draft_row(workspace, side, index)
    for term in side.terms:
        if term.literal == one or term.literal == other:
            weaken(side, term, term.coefficient)
    divide(side, divisor)


@kernel
def rule_out(workspace: Workspace, index: int, divisor: int, one: int, other: int) -> None:
    """The other terms cancel from the two sides, which leaves a clause."""
    lower, upper = workspace.engine.draft, workspace.spare
    divide_side(workspace, lower, index, divisor, one, other)
    divide_side(workspace, upper, workspace.matrix.rows[index].twin, divisor, one, other)
    lower.degree += upper.degree
    for term in upper.terms:
        add_term(lower, term.coefficient, term.literal)
    record_sum(lower, upper, 1)
    add_row(workspace, lower)


@kernel
def impossible_cases(workspace: Workspace, index: int, divisor: int, first: int, second: int) -> int:
    """A bit for each case in which no multiple of the divisor fits. In a case, a bit says that an odd term is false."""
    row, terms, cases = workspace.matrix.rows[index], terms_of(workspace.matrix, index), 0
    most = row.total - workspace.matrix.rows[row.twin].degree
    for case in range(2 if second == NONE else 4):
        odd = terms[first].coefficient * (case & 1 == 0)
        odd += terms[second].coefficient if second != NONE and case & 2 == 0 else 0
        cases |= ((most - odd) // divisor * divisor < row.degree - odd) << case
    return cases


@kernel
def use_remainders(workspace: Workspace, index: int, step: int) -> bool:
    """Only where a variable will go, or else each round would find the same clause again."""
    divisor, first, second = find_odd_terms(workspace, index, step)
    if divisor == 1 or first == NONE:
        return False
    terms, cases = terms_of(workspace.matrix, index), impossible_cases(workspace, index, divisor, first, second)
    if cases == 0 or (second != NONE and cases & EQUAL_CASES != EQUAL_CASES and cases & UNEQUAL_CASES != UNEQUAL_CASES):
        return False
    one, other = terms[first].literal, terms[first if second == NONE else second].literal
    for case in range(4):
        if cases >> case & 1:
            rule_out(workspace, index, divisor, one ^ (case & 1), other ^ (case if second == NONE else case >> 1))
    return True


@entry
def use_divisors(workspace: Workspace) -> None:
    for index in range(len(workspace.is_dropped)):
        row = workspace.matrix.rows[index]
        if row.total > row.end - row.first and row.twin < index and is_current(workspace, index):
            workspace.engine.work += row.end - row.first
            if row.twin == NONE:
                tighten(workspace, index)
            elif not use_remainders(workspace, index, 1):
                use_remainders(workspace, index, -1)
