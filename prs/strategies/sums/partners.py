"""A sum of rows, and the rows that have mostly its variables."""

from prs.native import Int32, Ref, Struct, Vector, kernel
from prs.problem.inequality import PREMISE, Inequality, record_addition
from prs.propagate.matrix import Matrix, add_row_multiple, column_of, proof_id_of, terms_of
from prs.search.state import Search

LEAST_SHARED = 3
LARGEST_COEFFICIENT = 1 << 28  # so that no sum overflows


class Summing(Struct):
    search: Ref[Search]
    matrix: Ref[Matrix]
    next_row: int
    total: Inequality
    rows: Vector[Int32]
    shared: Vector[Int32]  # by row: how many of its literals have been seen; 0 between uses
    is_summed: Vector[bool]  # by row: it is in a network that has had its turn
    # Of a budget. A coefficient is 1 more than its literal's cost, the proof has the plain clause, and the twin is the
    # at-most-one in the other matrix.
    groups: Matrix
    literals: Vector[Int32]
    is_implied: Vector[bool]  # by literal: some probe that did not fail made it true


@kernel
def add_row(summing: Summing, inequality: Inequality, row: int) -> None:
    add_row_multiple(inequality, summing.matrix, row, 1)
    record_addition(inequality, PREMISE, proof_id_of(summing.matrix, row), 1)
    summing.search.engine.work += 2 + 2 * len(terms_of(summing.matrix, row))


@kernel
def list_partners(summing: Summing, negated: bool) -> None:
    """Leave in `rows` those of which most literals are the total's, or else the negations of those."""
    matrix, rows, shared, kept = summing.matrix, summing.rows, summing.shared[:], 0
    rows.clear()
    for term in summing.total.terms:
        for column_entry in column_of(matrix, term.literal ^ negated):
            if shared[column_entry.row] == 0:
                rows.push(column_entry.row)
            shared[column_entry.row] += 1
        summing.search.engine.work += 2 + len(column_of(matrix, term.literal ^ negated))
    for row in rows:
        rows[kept] = row
        kept += shared[row] >= LEAST_SHARED and 2 * shared[row] > len(terms_of(matrix, row))
        shared[row] = 0
    rows.truncate(kept)
