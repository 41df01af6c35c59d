"""The coefficients of an integer program in flat arrays: first in the file's order, then row by row."""

from prs.native import Int32, Struct, Vector, entry, inline

NOT_PACKED = 0  # in place of a denominator: only Python holds the number
# The first values of every matrix. UNSTATED is the 0 of a limit that the file leaves out.
INFINITE, UNSTATED, NOUGHT, UNIT = range(4)


class Matrix(Struct):
    # An entry is a row, a column and the index of a value.
    rows: Vector[Int32]
    columns: Vector[Int32]
    values: Vector[Int32]
    # The values of entries and of limits, not always in lowest terms.
    numerators: Vector[int]
    denominators: Vector[int]
    # The entries that are not zero, by row.
    starts: Vector[int]
    term_columns: Vector[Int32]
    term_values: Vector[Int32]
    repeating: Vector[Int32]  # the rows that hold a column twice
    marks: Vector[int]


@entry
def push_value(matrix: Matrix, numerator: int, denominator: int) -> int:
    matrix.numerators.push(numerator)
    matrix.denominators.push(denominator)
    return len(matrix.numerators) - 1


@inline
def push_entry(matrix: Matrix, row: int, column: int, value: int) -> None:
    matrix.rows.push(row)
    matrix.columns.push(column)
    matrix.values.push(value)


@inline
def is_zero(matrix: Matrix, value: int) -> bool:
    return matrix.numerators[value] == 0 and matrix.denominators[value] != NOT_PACKED


@entry
def group_by_row(matrix: Matrix, row_count: int) -> None:
    """Within a row, the entries keep their order."""
    starts = matrix.starts
    starts.clear()
    starts.resize(row_count + 2)
    for index in range(len(matrix.rows)):
        if not is_zero(matrix, matrix.values[index]):
            starts[matrix.rows[index] + 2] += 1
    for row in range(row_count):
        starts[row + 2] += starts[row + 1]
    matrix.term_columns.resize(starts[row_count + 1])
    matrix.term_values.resize(starts[row_count + 1])
    for index in range(len(matrix.rows)):
        if not is_zero(matrix, matrix.values[index]):
            term = starts[matrix.rows[index] + 1]
            starts[matrix.rows[index] + 1] = term + 1
            matrix.term_columns[term] = matrix.columns[index]
            matrix.term_values[term] = matrix.values[index]
    starts.truncate(row_count + 1)


@entry
def find_repeating_rows(matrix: Matrix, column_count: int) -> None:
    matrix.marks.resize(column_count)
    for row in range(len(matrix.starts) - 1):
        for column in matrix.term_columns[matrix.starts[row] : matrix.starts[row + 1]]:
            if matrix.marks[column] == row + 1:
                matrix.repeating.push(row)
                break
            matrix.marks[column] = row + 1
    matrix.marks.release()


@entry
def clear_repeating_rows(matrix: Matrix) -> None:
    """Make their entries zero."""
    matrix.marks.resize(len(matrix.starts))
    for row in matrix.repeating:
        matrix.marks[row] = 1
    for index in range(len(matrix.rows)):
        if matrix.marks[matrix.rows[index]]:
            matrix.values[index] = NOUGHT
    matrix.marks.release()
