"""Applying a round's changes: fixed and replaced literals leave, and each changed row returns to normal form.

Normal form tightens coefficients to the degree and takes out common divisors. What a row then forces is fixed.
"""

from prs.native import copy_items, entry, kernel
from prs.presolve.workspace import ALWAYS, Workspace, draft_row, fix, is_current, stays
from prs.problem.inequality import AXIOM, PREMISE, Inequality, add_term, drop_zeros, record_addition
from prs.problem.normal_form import normalise
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE
from prs.propagate.matrix import list_columns, overwrite_row, proof_id_of, set_proof_id, terms_of
from prs.propagate.root import log_short_clause, refute
from prs.propagate.twins import pair_twins


@kernel
def apply_fates(workspace: Workspace, inequality: Inequality) -> None:
    for index in range(len(inequality.terms)):
        coefficient, literal = inequality.terms[index].coefficient, inequality.terms[index].literal
        if coefficient == 0 or stays(workspace, literal):
            continue
        inequality.terms[index].coefficient = 0
        while literal >= 0 and not stays(workspace, literal):
            fate = workspace.fates[literal]
            if fate.image == ALWAYS:
                inequality.degree -= coefficient
                record_addition(inequality, AXIOM, literal ^ 1, coefficient)
            else:
                record_addition(inequality, PREMISE, fate.proof_id, coefficient)
            literal = fate.image
        if literal >= 0:
            add_term(inequality, coefficient, literal)


@kernel
def rewrite_row(workspace: Workspace, index: int, may_fix: bool) -> bool:
    """In its place, since it cannot grow. False if nothing is left to say."""
    engine, draft, row = workspace.engine, workspace.engine.draft, workspace.matrix.rows[index]
    draft_row(workspace, draft, index)
    apply_fates(workspace, draft)
    if draft.degree <= 0:
        return False
    normalise(draft, engine.ranking)
    overwrite_row(workspace.matrix, index, draft, log_derivation(engine.proof, draft))
    engine.work += 5 + 2 * len(draft.terms)
    if row.total < row.degree:
        refute(engine)
    for term in terms_of(workspace.matrix, index):
        if may_fix and term.coefficient > row.total - row.degree >= 0:
            fix(workspace, term.literal, log_short_clause(engine, term.literal, NONE, NONE))
    return True


@kernel
def rewrite(workspace: Workspace, may_fix: bool) -> None:
    matrix, kept, end = workspace.matrix, 0, 0
    for index in range(len(matrix.rows)):
        is_listed, row = index < len(workspace.is_dropped), matrix.rows[index]
        if is_listed and workspace.is_dropped[index]:
            continue
        if (is_listed and is_current(workspace, index)) or rewrite_row(workspace, index, may_fix):
            if end < row.first:
                copy_items(matrix.terms[end:], terms_of(matrix, index))
            row.first, row.end, row.twin = end, end + row.end - row.first, NONE
            matrix.rows[kept] = row
            set_proof_id(matrix, kept, proof_id_of(matrix, index))
            kept, end = kept + 1, row.end
    workspace.engine.work += 2 * len(matrix.rows) + len(matrix.terms) // 2
    matrix.rows.truncate(kept)
    matrix.terms.truncate(end)
    apply_fates(workspace, workspace.savings)
    drop_zeros(workspace.savings)


@entry
def relist(workspace: Workspace, may_fix: bool) -> None:
    matrix = workspace.matrix
    rewrite(workspace, may_fix)
    workspace.is_dropped.clear()
    workspace.is_dropped.resize(len(matrix.rows))
    workspace.is_touched.clear()
    workspace.is_touched.resize(matrix.variable_count)
    list_columns(matrix)
    workspace.engine.work += 2 * len(matrix.rows) + len(matrix.terms) + matrix.variable_count


def begin_round(workspace: Workspace, may_fix: bool) -> None:
    """Unless it may fix, it leaves no removed variable in any row.

    Rows on opposite literals are paired, so that reductions see equalities and ranges.
    """
    engine = workspace.engine
    relist(workspace, may_fix)
    if not pair_twins(workspace.matrix, engine):
        log_derivation(engine.proof, engine.draft)
        refute(engine)
