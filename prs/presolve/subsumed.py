"""Parallel and dominated rows: a row goes if another gives it by weakening alone. Every solution is kept.

Rewriting makes many such pairs. As in SatELite (Eén and Biere 2005), a row looks only where its rarest literal occurs.
"""

from prs.native import entry, kernel
from prs.presolve.workspace import Workspace, draft_row, drop_row
from prs.problem.inequality import coefficient_of
from prs.propagate.engine import NONE
from prs.propagate.matrix import column_of, terms_of

MOST_OCCURRENCES = 200


@kernel
def rarest_literal(workspace: Workspace, index: int) -> int:
    rarest = terms_of(workspace.matrix, index)[0].literal
    for term in terms_of(workspace.matrix, index):
        if len(column_of(workspace.matrix, term.literal)) < len(column_of(workspace.matrix, rarest)):
            rarest = term.literal
    return rarest


@kernel
def is_implied(workspace: Workspace, index: int, slack: int) -> bool:
    """By the draft, with that slack. Saturation is not allowed, or an LP would miss the row."""
    shared = 0
    for term in terms_of(workspace.matrix, index):
        shared += min(coefficient_of(workspace.engine.draft, term.literal), term.coefficient)
    workspace.engine.work += 5 + workspace.engine.miss_work + (len(terms_of(workspace.matrix, index)) >> 1)
    return shared - slack >= workspace.matrix.rows[index].degree


@kernel
def drop_implied_by(workspace: Workspace, index: int) -> None:
    """One side of an equality stays for the sake of the other, unless it only repeats this row."""
    matrix, row = workspace.matrix, workspace.matrix.rows[index]
    column, slack = column_of(matrix, rarest_literal(workspace, index)), row.total - row.degree
    workspace.engine.work += 1 + 2 * workspace.engine.miss_work
    if 1 < len(column) <= MOST_OCCURRENCES:
        draft_row(workspace, workspace.engine.draft, index)
        for column_entry in column:
            other = matrix.rows[column_entry.row]
            may_go = other.twin == NONE or (other.total == row.total and other.end - other.first == row.end - row.first)
            is_candidate = may_go and column_entry.row != index and not workspace.is_dropped[column_entry.row]
            if is_candidate and is_implied(workspace, column_entry.row, slack):
                drop_row(workspace, column_entry.row)
                workspace.engine.statistics.subsumed += 1
        workspace.engine.work += len(column)


@entry
def drop_subsumed(workspace: Workspace) -> None:
    work_limit = workspace.engine.work + workspace.budget
    for index in range(len(workspace.is_dropped)):
        if not workspace.is_dropped[index] and workspace.engine.work < work_limit:
            drop_implied_by(workspace, index)
