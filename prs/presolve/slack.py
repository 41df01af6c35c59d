"""Singleton columns: a variable that only one equality or range has is its slack, and goes by widening the range.

That is exact if the range has no gap that the variable's coefficient could jump (Achterberg and others 2020), so the
bits of a slack integer go one after the other, from the lowest. If they are paid for as that integer, the equality
first moves their cost to its other variables. One best solution is kept for each way to set those that stay.
"""

from prs.native import entry, kernel, product_overflows
from prs.presolve.workspace import Workspace, add_row, draft_row, drop_row, is_current, is_priced
from prs.problem.inequality import PREMISE, Inequality, coefficient_of, coefficient_sum, record_addition, weaken
from prs.problem.postsolve import begin_step, keep_term
from prs.propagate.matrix import add_row_multiple, proof_id_of, terms_of

MOST_PER_ROW = 64  # in one round, since each leaves a copy of the row for the way back
LARGEST_SAVINGS = 1 << 58


@kernel
def is_singleton(workspace: Workspace, literal: int) -> bool:
    """For a literal of a row that has a twin."""
    starts, variable = workspace.matrix.column_starts, literal >> 1
    return starts[2 * variable + 2] - starts[2 * variable] == 2 and not workspace.is_touched[variable]


@kernel
def room_of(workspace: Workspace, index: int) -> int:
    row = workspace.matrix.rows[index]
    return row.total - row.degree - workspace.matrix.rows[row.twin].degree


@kernel
def saving_of(workspace: Workspace, literal: int) -> int:
    return coefficient_of(workspace.savings, literal) - coefficient_of(workspace.savings, literal ^ 1)


@kernel
def price_of_slack(workspace: Workspace, index: int) -> int:
    """What each unit of an equality's slack saves, if that is an integer in bits and nothing else there is priced."""
    terms, price, room = terms_of(workspace.matrix, index), 0, 0
    for place in range(len(terms) - 1, -1, -1):
        term = terms[place]
        if is_priced(workspace, term.literal >> 1):
            price = price if room > 0 else saving_of(workspace, term.literal)
            if not is_singleton(workspace, term.literal) or term.coefficient > room + 1:
                return 0
            if (
                product_overflows(price, term.coefficient)
                or saving_of(workspace, term.literal) != price * term.coefficient
            ):
                return 0
            room += term.coefficient
    return price if room > 2 else 0


@kernel
def move_cost(workspace: Workspace, index: int) -> None:
    matrix, price = workspace.matrix, price_of_slack(workspace, index)
    side = matrix.rows[index].twin if price > 0 else index
    if price != 0 and abs(price) < (LARGEST_SAVINGS - coefficient_sum(workspace.savings)) // matrix.rows[side].total:
        add_row_multiple(workspace.savings, matrix, side, abs(price))
        record_addition(workspace.savings, PREMISE, proof_id_of(matrix, side), abs(price))
        workspace.engine.work += len(workspace.savings.terms)


@kernel
def take_out(workspace: Workspace, lower: Inequality, upper: Inequality, place: int) -> None:
    """On the way back, the literal is true only if the lower side needs it."""
    term, postsolve = lower.terms[place], workspace.postsolve
    begin_step(postsolve, lower.degree, term.literal)
    for other in lower.terms:
        keep_term(postsolve, other.coefficient, other.literal)
    begin_step(postsolve, 1, term.literal ^ 1)
    weaken(upper, upper.terms[upper.places[term.literal >> 1] - 1], term.coefficient)
    weaken(lower, term, term.coefficient)
    workspace.engine.work += len(lower.terms)


@kernel
def widen(workspace: Workspace, index: int) -> None:
    lower, upper, twin = workspace.engine.draft, workspace.spare, workspace.matrix.rows[index].twin
    terms, room, count = terms_of(workspace.matrix, index), room_of(workspace, index), 0
    for place in range(len(terms) - 1, -1, -1):
        term = terms[place]
        is_free = is_singleton(workspace, term.literal) and not is_priced(workspace, term.literal >> 1)
        if is_free and term.coefficient <= room + 1 and count < MOST_PER_ROW:
            if count == 0:
                draft_row(workspace, lower, index)
                draft_row(workspace, upper, twin)
            take_out(workspace, lower, upper, place)
            room, count = room + term.coefficient, count + 1
    if count > 0:
        drop_row(workspace, index)
        drop_row(workspace, twin)
        add_row(workspace, lower)
        add_row(workspace, upper)


@entry
def remove_slack(workspace: Workspace) -> None:
    for index in range(len(workspace.is_dropped)):
        twin = workspace.matrix.rows[index].twin
        if twin > index and is_current(workspace, index) and not workspace.is_dropped[twin]:
            if workspace.has_exact_savings and room_of(workspace, index) == 0:
                move_cost(workspace, index)
            widen(workspace, index)
            workspace.engine.work += len(terms_of(workspace.matrix, index))
