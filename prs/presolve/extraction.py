"""From a workspace to the derived problem that is left in it."""

from collections.abc import Sequence

from prs.native import Vector, entry, inline, int64s
from prs.presolve.derived import Derived
from prs.presolve.workspace import ALWAYS, WHOLE, Workspace, is_priced
from prs.problem.exact import Exact
from prs.problem.numbering import GONE, Numbering, literal_for, number_of, numbered
from prs.problem.packing import push_term
from prs.problem.postsolve import Postsolve, append_steps
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, EQUAL, PackedRows, Term, end_row
from prs.problem.terms import terms_from
from prs.prooflog.log import log_derivation
from prs.prooflog.rules import literal_name, log_sum
from prs.propagate.engine import NONE
from prs.propagate.matrix import proof_id_of, terms_of


@inline
def is_in_use(workspace: Workspace, variable: int) -> bool:
    starts = workspace.matrix.column_starts
    if workspace.part != WHOLE:
        return workspace.parts[variable] == workspace.part
    return starts[2 * variable] < starts[2 * variable + 2] or is_priced(workspace, variable)


@entry
def count_in_use(workspace: Workspace) -> int:
    count = 0
    for variable in range(workspace.matrix.variable_count):
        count += is_in_use(workspace, variable)
    return count


@entry
def renumber(workspace: Workspace, numbering: Numbering) -> None:
    """Counting variables keep their numbers too, since the proof may still have their definitions."""
    earlier = workspace.engine.numbering
    for _ in range(number_of(earlier, len(workspace.engine.assignments))):
        numbering.variables.push(GONE)
    for variable in range(workspace.matrix.variable_count):
        if is_in_use(workspace, variable):
            numbering.variables[number_of(earlier, variable)] = len(numbering.numbers)
            numbering.numbers.push(number_of(earlier, variable))


@entry
def renumbered(workspace: Workspace, numbering: Numbering, literal: int) -> int:
    return literal_for(numbering, numbered(workspace.engine.numbering, literal))


@entry
def pack_rows(workspace: Workspace, numbering: Numbering, packed: PackedRows, proof_ids: Vector[int]) -> None:
    """Twins that leave no room between them become one equality."""
    matrix = workspace.matrix
    for index in range(len(matrix.rows)):
        row = matrix.rows[index]
        is_equality = row.twin != NONE and row.degree + matrix.rows[row.twin].degree == row.total
        if (not is_equality or row.twin > index) and is_in_use(workspace, matrix.terms[row.first].literal >> 1):
            for term in terms_of(matrix, index):
                push_term(packed, term.coefficient, renumbered(workspace, numbering, term.literal))
            end_row(packed, EQUAL if is_equality else AT_LEAST, row.degree, 0)
            proof_ids.push(proof_id_of(matrix, index))
            if is_equality:
                proof_ids.push(proof_id_of(matrix, row.twin))


@entry
def pack_savings(workspace: Workspace, numbering: Numbering, packed: PackedRows) -> None:
    for term in workspace.savings.terms:
        if is_in_use(workspace, term.literal >> 1):
            push_term(packed, term.coefficient, renumbered(workspace, numbering, term.literal))


def rows_left(workspace: Workspace) -> tuple[Problem, Numbering, Sequence[int]]:
    """With their proof ids."""
    numbering, problem, proof_ids = Numbering(), Problem(), PackedRows().coefficients
    renumber(workspace, numbering)
    pack_rows(workspace, numbering, problem.rows.packed, proof_ids)
    problem.variable_count = len(numbering.numbers)
    return problem, numbering, int64s(proof_ids.view() if workspace.engine.proof.enabled else ())


def savings_left(workspace: Workspace, numbering: Numbering, factor: int = 1) -> Sequence[Term]:
    packed = PackedRows()
    pack_savings(workspace, numbering, packed)
    return terms_from(packed.coefficients.view(), packed.literals.view(), factor)


Summands = list[tuple[int | str, int]]  # of a step of the proof, each with its multiplier


def exact_objective(workspace: Workspace, numbering: Numbering, normal: Exact) -> tuple[Objective, Summands]:
    """With what proves that the objective was at least this before."""
    unit = normal.common_divisor()
    terms = savings_left(workspace, numbering, -unit)
    link_id = log_derivation(workspace.engine.proof, workspace.savings)
    return Objective(terms, unit * workspace.savings.degree - normal.degree), [(link_id, unit)]


def wide_objective(workspace: Workspace, numbering: Numbering, normal: Exact) -> tuple[Objective, Summands]:
    """The same for weights that the workspace does not know. Their literals were fixed, or left alone."""
    log, terms, constant = workspace.engine.proof, [], -normal.degree
    summands: Summands = []
    for weight, literal in normal.terms:
        image = workspace.fates[literal].image
        if image == literal:
            terms.append((weight, renumbered(workspace, numbering, literal)))
        elif image == ALWAYS:
            constant += weight
            summands.append((workspace.fates[literal ^ 1].proof_id, weight))
        elif log.enabled:
            summands.append((literal_name(log, literal), weight))
    return Objective(terms, constant), summands


def extract(workspace: Workspace, parent: Derived, normal: Exact) -> Derived:
    """Call at the beginning of a round. `normal` says that the parent's objective is at least 0."""
    problem, numbering, row_ids = rows_left(workspace)
    postsolve, link_id = Postsolve(), 0
    append_steps(postsolve, parent.postsolve, Numbering())
    append_steps(postsolve, workspace.postsolve, workspace.engine.numbering)
    if parent.problem.objective is not None:
        rewritten = exact_objective if workspace.has_exact_savings else wide_objective
        problem.objective, summands = rewritten(workspace, numbering, normal)
        link_id = log_sum(workspace.engine.proof, [(parent.link_id, 1), *summands])
    return parent._replace(problem=problem, numbering=numbering, postsolve=postsolve, row_ids=row_ids, link_id=link_id)
