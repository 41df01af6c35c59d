"""The copy of a problem that reductions work on, and the few ways in which they may change it.

Presolve goes in rounds, as PaPILO does (Gleixner, Gottwald and Hoen 2023): reductions read the rows and columns as
they were listed, and note their changes, which `rewriting.py` then applies all at once.

Every change is a relaxation with a way back. Each new row is a sum of old ones, so the proof needs no argument about
what was removed; and `postsolve` turns each solution that is left into one of the old rows, at the same cost.
"""

from prs.native import Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.problem.inequality import Inequality, add_term, restart_from
from prs.problem.postsolve import Postsolve, begin_step, keep_term
from prs.prooflog.log import log_derivation
from prs.propagate.engine import Engine, grow_inequality
from prs.propagate.matrix import Matrix, append_row, load_matrix_row, terms_of
from prs.propagate.root import log_units

ALWAYS, NEVER = -1, -2  # the images of fixed literals
WHOLE = 0


class Fate(Struct):
    image: Int32  # the literal itself, for as long as it stays
    proof_id: int  # of the clause that it implies its image


class Workspace(Struct):
    engine: Ref[Engine]  # it lends its numbering, proof, draft and count of work
    matrix: Matrix
    is_dropped: Vector[bool]  # by listed row; those past the end were added in this round
    is_touched: Vector[bool]  # by variable: it will be in rows that its column does not list
    fates: Vector[Fate]  # by literal
    # The objective, negated, so that it changes as a row does. Its steps prove by how much it has risen.
    savings: Inequality
    has_exact_savings: bool  # or else only their signs, since the weights are too large
    postsolve: Postsolve
    changes: int
    stronger_terms: int  # of the rows that say more than their parents did, in the eyes of an LP
    budget: int  # of work, for one call of a reduction that could take more than linear time
    spare: Inequality  # a second draft
    parts: Vector[Int32]  # by variable, once independent components have been looked for
    part_sizes: Vector[Int32]
    part: int  # the one that is being extracted, or WHOLE


@entry
def begin_workspace(workspace: Workspace, weights: Span[int], literals: Span[Int32], trivial_id: int) -> None:
    """Call once the matrix is filled, with the objective in normal form."""
    workspace.fates.resize(2 * workspace.matrix.variable_count)
    for literal in range(len(workspace.fates)):
        workspace.fates[literal].image = literal
    workspace.is_dropped.resize(len(workspace.matrix.rows))
    grow_inequality(workspace.engine, workspace.savings)
    grow_inequality(workspace.engine, workspace.spare)
    restart_from(workspace.savings, trivial_id, 0)
    for index in range(len(literals)):
        add_term(workspace.savings, -weights[index], literals[index])


@inline
def stays(workspace: Workspace, literal: int) -> bool:
    return workspace.fates[literal].image == literal


@inline
def is_priced(workspace: Workspace, variable: int) -> bool:
    place = workspace.savings.places[variable]
    return place > 0 and workspace.savings.terms[place - 1].coefficient > 0


@kernel
def is_current(workspace: Workspace, row: int) -> bool:
    """For a listed row: it is not dropped, and none of its variables is on its way out."""
    if workspace.is_dropped[row]:
        return False
    for term in terms_of(workspace.matrix, row):
        if not stays(workspace, term.literal):
            return False
    return True


@kernel
def draft_row(workspace: Workspace, inequality: Inequality, row: int) -> None:
    load_matrix_row(inequality, workspace.matrix, row)
    workspace.engine.work += 2 + len(inequality.terms)


@kernel
def add_row(workspace: Workspace, inequality: Inequality) -> None:
    """It need not be in normal form. Spans of the matrix's rows and terms dangle afterwards."""
    append_row(workspace.matrix, inequality, log_derivation(workspace.engine.proof, inequality))
    for term in inequality.terms:
        workspace.is_touched[term.literal >> 1] = True
    workspace.changes += 1


@inline
def drop_row(workspace: Workspace, row: int) -> None:
    workspace.is_dropped[row] = True
    workspace.changes += 1


@kernel
def fix(workspace: Workspace, literal: int, proof_id: int) -> None:
    """Make it true. That needs no proof if neither a row nor the objective wants it false."""
    workspace.fates[literal].image = ALWAYS
    workspace.fates[literal ^ 1].image, workspace.fates[literal ^ 1].proof_id = NEVER, proof_id
    begin_step(workspace.postsolve, 1, literal)
    workspace.changes += 1


@kernel
def replace(workspace: Workspace, literal: int, image: int, proof_id: int) -> None:
    """One half of an equivalence: the caller does the same for the two negations."""
    workspace.fates[literal].image, workspace.fates[literal].proof_id = image, proof_id
    workspace.is_touched[image >> 1] = True
    begin_step(workspace.postsolve, 1, literal ^ 1)
    keep_term(workspace.postsolve, 1, image)
    workspace.changes += 1


@entry
def take_units(workspace: Workspace) -> None:
    """Fix what the engine has fixed. Call at its root."""
    engine = workspace.engine
    log_units(engine)
    for position in range(len(engine.trail)):
        literal = engine.trail[position]
        if literal < len(workspace.fates) and stays(workspace, literal):
            fix(workspace, literal, engine.unit_ids[position] if engine.proof.enabled else 0)
