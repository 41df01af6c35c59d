"""Equivalent literals: an equality on two variables lets one of them stand for both.

Strengthening finds longer cycles of implications, and leaves such an equality for each variable on them. Every solution
is kept, less the value of the replaced variable.
"""

from prs.native import entry
from prs.presolve.workspace import Workspace, is_current, is_priced, replace
from prs.propagate.matrix import proof_id_of, terms_of


@entry
def replace_equivalent(workspace: Workspace) -> None:
    """The later variable goes, so that those which a solver made up never stand for the input's."""
    matrix = workspace.matrix
    for index in range(len(workspace.is_dropped)):
        row, terms = matrix.rows[index], terms_of(matrix, index)
        if row.twin > index and row.total == len(terms) == 2 and is_current(workspace, index):
            later, earlier = max(terms[0].literal, terms[1].literal), min(terms[0].literal, terms[1].literal)
            if workspace.has_exact_savings or not is_priced(workspace, later >> 1):
                replace(workspace, later, earlier ^ 1, proof_id_of(matrix, row.twin))
                replace(workspace, later ^ 1, earlier, proof_id_of(matrix, index))
    workspace.engine.work += len(matrix.rows)
