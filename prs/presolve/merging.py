"""Merging at-most-ones: two that have a variable with opposite signs are one, without it, if nothing else has it.

The same holds for exactly-ones. So a ladder or a tree of helper variables becomes the single row that it encodes, which
is a substitution of implied free variables (Achterberg and others 2020). The other variables keep their solutions.
"""

from prs.native import entry, kernel
from prs.presolve.cliques import is_at_most_one
from prs.presolve.workspace import Workspace, add_row, draft_row, drop_row, is_current, is_priced
from prs.problem.inequality import PREMISE, Inequality, drop_zeros, record_addition
from prs.problem.postsolve import begin_step, keep_term
from prs.propagate.engine import NONE
from prs.propagate.matrix import add_row_multiple, column_of, proof_id_of, terms_of


@kernel
def side_count(workspace: Workspace, index: int) -> int:
    """1 for an at-most-one, 2 for that side of an exactly-one, and 0 for any other row."""
    matrix, twin = workspace.matrix, workspace.matrix.rows[index].twin
    if not is_at_most_one(matrix, index) or not is_current(workspace, index):
        return 0
    return 1 if twin == NONE else 2 * (matrix.rows[twin].degree == 1 and not workspace.is_dropped[twin])


@kernel
def is_link(workspace: Workspace, literal: int, sides: int) -> bool:
    is_rare = len(column_of(workspace.matrix, literal)) == sides == len(column_of(workspace.matrix, literal ^ 1))
    return is_rare and not is_priced(workspace, literal >> 1) and not workspace.is_touched[literal >> 1]


@kernel
def row_to_merge(workspace: Workspace, literal: int, sides: int) -> int:
    """The one other row with the negation of that literal of the draft, if it has no more of the draft's variables."""
    matrix = workspace.matrix
    for column_entry in column_of(matrix, literal ^ 1):
        shared = 0
        for term in terms_of(matrix, column_entry.row):
            shared += workspace.engine.draft.places[term.literal >> 1] > 0
        workspace.engine.work += len(terms_of(matrix, column_entry.row))
        if shared == 1 and side_count(workspace, column_entry.row) == sides:
            return column_entry.row
    return NONE


@kernel
def absorb(workspace: Workspace, merged: Inequality, index: int) -> None:
    add_row_multiple(merged, workspace.matrix, index, 1)
    record_addition(merged, PREMISE, proof_id_of(workspace.matrix, index), 1)
    drop_row(workspace, index)


@kernel
def replace_row(workspace: Workspace, index: int, merged: Inequality) -> None:
    drop_row(workspace, index)
    drop_zeros(merged)
    add_row(workspace, merged)


@kernel
def merge_from(workspace: Workspace, first: int, sides: int) -> None:
    """On the way back, the link becomes the one of the absorbed row, unless that has another."""
    matrix, merged, twins, place = workspace.matrix, workspace.engine.draft, workspace.spare, 0
    draft_row(workspace, merged, first)
    draft_row(workspace, twins, first if sides == 1 else matrix.rows[first].twin)
    while place < len(merged.terms):
        link, place = merged.terms[place].literal, place + 1
        other = row_to_merge(workspace, link, sides) if is_link(workspace, link, sides) else NONE
        if other != NONE:
            begin_step(workspace.postsolve, 1, link)
            for term in terms_of(matrix, other):
                keep_term(workspace.postsolve, 1, term.literal ^ 1)
            begin_step(workspace.postsolve, 1, link ^ 1)
            absorb(workspace, merged, other)
            if sides == 2:
                absorb(workspace, twins, matrix.rows[other].twin)
    if len(merged.terms) > len(terms_of(matrix, first)):
        replace_row(workspace, first, merged)
        if sides == 2:
            replace_row(workspace, matrix.rows[first].twin, twins)


@entry
def merge_at_most_ones(workspace: Workspace) -> None:
    for index in range(len(workspace.is_dropped)):
        sides = side_count(workspace, index)
        for term in terms_of(workspace.matrix, index):
            if sides > 0 and is_link(workspace, term.literal, sides):
                merge_from(workspace, index, sides)
                break
    workspace.engine.work += len(workspace.is_dropped) + len(workspace.matrix.terms) // 2
