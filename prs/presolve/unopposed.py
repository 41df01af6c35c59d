"""Unopposed literals: where no row and no cost wants a literal false, it may as well be true.

This is the pure literal rule of Davis and Putnam (1960), known to integer programming as dual fixing. It keeps a best
solution, but not all. In the proof the rows are only weakened.
"""

from prs.native import entry, kernel
from prs.presolve.workspace import Workspace, fix, is_priced, stays
from prs.problem.inequality import coefficient_of
from prs.propagate.matrix import column_of


@kernel
def is_wanted(workspace: Workspace, literal: int) -> bool:
    for column_entry in column_of(workspace.matrix, literal):
        if not workspace.is_dropped[column_entry.row]:
            return True
    return coefficient_of(workspace.savings, literal) > 0


@entry
def fix_unopposed(workspace: Workspace) -> None:
    """The rows that it satisfies are dropped at once, since that may leave further literals unopposed."""
    matrix = workspace.matrix
    for literal in range(len(workspace.fates)):
        is_used = len(column_of(matrix, literal)) > 0 or is_priced(workspace, literal >> 1)
        is_open = is_used and stays(workspace, literal) and not workspace.is_touched[literal >> 1]
        if is_open and not is_wanted(workspace, literal ^ 1):
            fix(workspace, literal, 0)
            workspace.engine.statistics.dominated += 1
            for column_entry in column_of(matrix, literal):
                if column_entry.coefficient >= matrix.rows[column_entry.row].degree:
                    workspace.is_dropped[column_entry.row] = True
    workspace.engine.work += len(workspace.fates)
