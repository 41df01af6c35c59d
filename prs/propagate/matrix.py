"""A copy of the given constraints that stays in place while the engine rewrites its own."""

from prs.native import Int32, Span, Struct, Vector, entry, inline, kernel
from prs.native.random import scramble
from prs.native.sorting import push_ranked, sort_ranking
from prs.problem.inequality import PREMISE, Inequality, Term, add_term, coefficient_of, record_addition, restart_from
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE, Engine
from prs.propagate.store import GIVEN, LEARNED, PERMANENT, header_of, load_constraint

LOW_32_BITS = (1 << 32) - 1


class MatrixRow(Struct):
    """In normal form."""

    first: int
    end: int
    degree: int
    total: int
    proof_id: int
    twin: int  # the row on the negated literals, as the two sides of an equality are, or NONE


class Entry(Struct):
    coefficient: int
    row: Int32


class Matrix(Struct):
    variable_count: int
    rows: Vector[MatrixRow]
    terms: Vector[Term]
    column_starts: Vector[int]  # by literal, and one more
    entries: Vector[Entry]


@inline
def terms_of(matrix: Matrix, row: int) -> Span[Term]:
    return matrix.terms[matrix.rows[row].first : matrix.rows[row].end]


@inline
def column_of(matrix: Matrix, literal: int) -> Span[Entry]:
    return matrix.entries[matrix.column_starts[literal] : matrix.column_starts[literal + 1]]


@kernel
def append_row(matrix: Matrix, inequality: Inequality, proof_id: int) -> None:
    row = matrix.rows.push_new()
    row.first, row.degree, row.total, row.proof_id, row.twin = len(matrix.terms), inequality.degree, 0, proof_id, NONE
    for term in inequality.terms:
        matrix.terms.push(term)
        row.total += term.coefficient
    row.end = len(matrix.terms)


@kernel
def add_row_multiple(inequality: Inequality, matrix: Matrix, row: int, multiplier: int) -> None:
    """The multiplier may be negative. Nothing is recorded."""
    inequality.degree += multiplier * matrix.rows[row].degree
    for term in terms_of(matrix, row):
        add_term(inequality, multiplier * term.coefficient, term.literal)


@entry
def copy_constraints(matrix: Matrix, engine: Engine, for_proof: bool) -> None:
    """Those that are given or recovered. Call at the root, before any counting variable is made."""
    matrix.variable_count = len(engine.assignments)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if not header.garbage and (header.origin == GIVEN or (header.origin == LEARNED and header.glue == PERMANENT)):
            load_constraint(engine, reference, engine.draft)
            append_row(matrix, engine.draft, log_derivation(engine.proof, engine.draft) if for_proof else 0)


@entry
def list_columns(matrix: Matrix) -> None:
    starts = matrix.column_starts
    starts.resize(2 * matrix.variable_count + 1)
    for term in matrix.terms:
        starts[term.literal] += 1
    for literal in range(1, len(starts)):
        starts[literal] += starts[literal - 1]
    matrix.entries.resize(len(matrix.terms))
    for row in range(len(matrix.rows)):
        for term in terms_of(matrix, row):
            starts[term.literal] -= 1
            column_entry = matrix.entries[starts[term.literal]]
            column_entry.coefficient, column_entry.row = term.coefficient, row


@kernel
def are_twins(matrix: Matrix, row: int, other: int, scratch: Inequality) -> bool:
    restart_from(scratch, 0, 0)
    for term in terms_of(matrix, row):
        add_term(scratch, term.coefficient, term.literal ^ 1)
    for term in terms_of(matrix, other):
        if coefficient_of(scratch, term.literal) != term.coefficient:
            return False
    return matrix.rows[row].total == matrix.rows[other].total


@entry
def pair_twins(matrix: Matrix, engine: Engine) -> bool:
    """Sort by a hash that negating every literal only negates.

    Two rows that leave no range stay apart, since HiGHS gives no ray for them. Then it returns False, and their sum is
    in the engine's draft.
    """
    ranking, lower, upper = engine.ranking, NONE, NONE
    ranking.clear()
    for row in range(len(matrix.rows)):
        digest = 0
        for term in terms_of(matrix, row):
            share = (scramble((scramble(term.literal >> 1) >> 8) ^ term.coefficient) >> 30) & LOW_32_BITS
            digest += -share if term.literal & 1 else share
        push_ranked(ranking, abs(digest), row)
    sort_ranking(ranking)
    for index in range(1, len(ranking)):
        row, other = ranking[index - 1].item, ranking[index].item
        is_candidate = ranking[index - 1].key == ranking[index].key and matrix.rows[row].twin == NONE
        if is_candidate and are_twins(matrix, row, other, engine.draft):
            if matrix.rows[row].degree + matrix.rows[other].degree > matrix.rows[row].total:
                lower, upper = row, other
            else:
                matrix.rows[row].twin, matrix.rows[other].twin = other, row
    if lower != NONE:
        restart_from(engine.draft, matrix.rows[lower].proof_id, 1)
        record_addition(engine.draft, PREMISE, matrix.rows[upper].proof_id, 1)
    return lower == NONE
