"""A copy of the given constraints that stays in place while the engine rewrites its own.

The strategies of a run share one, and only read it. Whoever changes rows takes a copy of that first. A term is 4 bytes,
and as many more as the largest coefficient needs: none, for clauses and cardinalities.
"""

from typing import NamedTuple

from prs.native import Int32, Span, Struct, Vector, copy_items, entry, inline, kernel, prefetch
from prs.problem.inequality import Inequality, add_term, restart_from
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE, Engine
from prs.propagate.store import (
    GIVEN,
    LEARNED,
    PERMANENT,
    coefficient_at,
    degree_of,
    header_of,
    literals_of,
    load_constraint,
)

LOOKAHEAD = 16  # terms


class MatrixRow(Struct):
    """In normal form."""

    degree: int
    total: int
    first: Int32
    end: Int32
    twin: Int32  # the row on the negated literals, as the two sides of an equality are, or NONE


class MatrixTerm(NamedTuple):
    coefficient: int
    literal: int


class Entry(NamedTuple):
    coefficient: int
    row: int


class Matrix(Struct):
    variable_count: int
    largest: int  # no coefficient is above this
    rows: Vector[MatrixRow]
    terms: Vector[MatrixTerm]
    proof_ids: Vector[int]  # by row, up to the last that has one
    column_starts: Vector[Int32]  # by literal, and one more
    entries: Vector[Entry]


@inline
def terms_of(matrix: Matrix, row: int) -> Span[MatrixTerm]:
    return matrix.terms[matrix.rows[row].first : matrix.rows[row].end]


@inline
def column_of(matrix: Matrix, literal: int) -> Span[Entry]:
    return matrix.entries[matrix.column_starts[literal] : matrix.column_starts[literal + 1]]


@inline
def proof_id_of(matrix: Matrix, row: int) -> int:
    return matrix.proof_ids[row] if row < len(matrix.proof_ids) else 0


@inline
def set_proof_id(matrix: Matrix, row: int, proof_id: int) -> None:
    if proof_id != 0 and row >= len(matrix.proof_ids):
        matrix.proof_ids.resize(row + 1)
    if row < len(matrix.proof_ids):
        matrix.proof_ids[row] = proof_id


@inline
def allow_coefficient(matrix: Matrix, coefficient: int) -> None:
    if coefficient > matrix.largest:
        matrix.largest = coefficient
        matrix.terms.fit(coefficient)


@kernel
def overwrite_row(matrix: Matrix, index: int, inequality: Inequality, proof_id: int) -> None:
    """There must be room for its terms. Spans of the matrix's terms dangle afterwards."""
    row = matrix.rows[index]
    row.end, row.degree, row.total = row.first, inequality.degree, 0
    set_proof_id(matrix, index, proof_id)
    for term in inequality.terms:
        if term.coefficient > 0:
            allow_coefficient(matrix, term.coefficient)
            matrix.terms[row.end] = MatrixTerm(term.coefficient, term.literal)
            row.end, row.total = row.end + 1, row.total + term.coefficient


@inline
def begin_row(matrix: Matrix, size: int) -> MatrixRow:
    row = matrix.rows.push_new()
    row.first, row.end, row.total, row.twin = len(matrix.terms), len(matrix.terms) + size, 0, NONE
    matrix.terms.resize(row.end)
    return row


@kernel
def append_row(matrix: Matrix, inequality: Inequality, proof_id: int) -> None:
    row = begin_row(matrix, len(inequality.terms))
    overwrite_row(matrix, len(matrix.rows) - 1, inequality, proof_id)
    matrix.terms.truncate(row.end)


@kernel
def add_row_multiple(inequality: Inequality, matrix: Matrix, row: int, multiplier: int) -> None:
    """The multiplier may be negative. Nothing is recorded."""
    inequality.degree += multiplier * matrix.rows[row].degree
    for term in terms_of(matrix, row):
        add_term(inequality, multiplier * term.coefficient, term.literal)


@kernel
def load_matrix_row(inequality: Inequality, matrix: Matrix, row: int) -> None:
    restart_from(inequality, proof_id_of(matrix, row), 0)
    add_row_multiple(inequality, matrix, row, 1)


@kernel
def append_constraint(matrix: Matrix, engine: Engine, reference: int, for_proof: bool) -> None:
    literals = literals_of(engine, reference)
    allow_coefficient(matrix, coefficient_at(engine, reference, 0))
    row = begin_row(matrix, len(literals))
    row.degree = degree_of(engine, reference)
    for index in range(len(literals)):
        coefficient = coefficient_at(engine, reference, index)
        matrix.terms[row.first + index] = MatrixTerm(coefficient, literals[index])
        row.total += coefficient
    if for_proof and engine.proof.enabled:
        work = engine.work  # a proof must not change the run
        load_constraint(engine, reference, engine.draft)
        set_proof_id(matrix, len(matrix.rows) - 1, log_derivation(engine.proof, engine.draft))
        engine.work = work


@entry
def copy_constraints(matrix: Matrix, engine: Engine, for_proof: bool) -> None:
    """Those that are given or recovered. Call at the root, before any counting variable is made."""
    matrix.variable_count = len(engine.assignments)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if not header.garbage and (header.origin == GIVEN or (header.origin == LEARNED and header.glue == PERMANENT)):
            append_constraint(matrix, engine, reference, for_proof)
    engine.work += len(matrix.rows) + len(matrix.terms) // 4


def matrix_of(engine: Engine, for_proof: bool = True) -> Matrix:
    """As `copy_constraints`. It has no columns until they are listed."""
    matrix = Matrix()
    copy_constraints(matrix, engine, for_proof)
    return matrix


@entry
def copy_matrix(copy: Matrix, matrix: Matrix) -> None:
    """Into an empty one, and without the columns."""
    copy.variable_count = matrix.variable_count
    allow_coefficient(copy, matrix.largest)
    copy.rows.resize(len(matrix.rows))
    copy.terms.resize(len(matrix.terms))
    copy.proof_ids.resize(len(matrix.proof_ids))
    copy_items(copy.proof_ids, matrix.proof_ids)
    copy_items(copy.rows, matrix.rows)
    copy_items(copy.terms, matrix.terms)


@entry
def list_columns(matrix: Matrix) -> None:
    matrix.column_starts.clear()
    matrix.column_starts.resize(2 * matrix.variable_count + 1)
    matrix.entries.clear()
    matrix.entries.fit(max(1, matrix.largest))
    matrix.entries.resize(len(matrix.terms))
    starts, terms, entries = matrix.column_starts[:], matrix.terms[:], matrix.entries[:]
    for term in terms:
        starts[term.literal] += 1
    for literal in range(1, len(starts)):
        starts[literal] += starts[literal - 1]
    for row in range(len(matrix.rows)):
        for place in range(matrix.rows[row].first, matrix.rows[row].end):
            prefetch(entries, starts[terms[min(place + LOOKAHEAD, len(terms) - 1)].literal] - 1)
            term = terms[place]
            starts[term.literal] -= 1
            entries[starts[term.literal]] = Entry(term.coefficient, row)
