"""Dividing rows whose numbers are huge, since an exact sum of rows has 58 bits for them and their multipliers together.

Without this, the multipliers of a row written with a dozen decimals round to 0, and the duals prove nothing. Rounding
up keeps every solution, and weakens a row by about as little as floats can tell. The engine keeps the exact rows.
"""

from prs.native import entry, kernel
from prs.problem.inequality import divide, divide_up
from prs.prooflog.log import log_derivation
from prs.propagate.engine import NONE, Engine
from prs.propagate.matrix import Matrix, load_matrix_row, overwrite_row, terms_of

COARSE_TOTAL = 1 << 28  # times the square root of a row's length


@kernel
def coarsen_row(matrix: Matrix, engine: Engine, index: int, divisor: int) -> None:
    load_matrix_row(engine.draft, matrix, index)
    divide(engine.draft, divisor)
    overwrite_row(matrix, index, engine.draft, log_derivation(engine.proof, engine.draft))


@kernel
def keeps_range(matrix: Matrix, index: int, divisor: int) -> bool:
    """The simplex methods cannot take twins that contradict each other."""
    row, total = matrix.rows[index], 0
    for term in terms_of(matrix, index):
        total += divide_up(term.coefficient, divisor)
    return total >= divide_up(row.degree, divisor) + divide_up(matrix.rows[row.twin].degree, divisor)


@entry
def coarsen_rows(matrix: Matrix, engine: Engine) -> None:
    for index in range(len(matrix.rows)):
        row = matrix.rows[index]
        divisor = row.total // int(1 + COARSE_TOTAL * float(row.end - row.first) ** 0.5)
        if divisor >= 4 and (row.twin == NONE or keeps_range(matrix, index, divisor)):
            coarsen_row(matrix, engine, index, divisor)
            if row.twin != NONE:
                coarsen_row(matrix, engine, row.twin, divisor)
