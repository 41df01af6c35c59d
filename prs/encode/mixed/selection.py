"""Finding the rows and columns of a matrix that Python has to look at."""

from array import array
from collections.abc import Iterable
from itertools import compress, count
from typing import Any

from prs.encode.mixed.matrix import Matrix
from prs.native import Int8, Int32, Span, Struct, Vector, entry, kernel


class Differences(Struct):
    rows: Vector[Int32]
    has_other_terms: bool  # whether any of them has a column that is not marked


def flags_at(indexes: Iterable[int], size: int) -> Any:
    flags = array("b", bytes(size))
    for index in indexes:
        flags[index] = 1
    return flags


@entry
def mark_rows(matrix: Matrix, is_column_marked: Span[Int8], is_marked: Span[Int8]) -> None:
    for row in range(len(is_marked)):
        for column in matrix.term_columns[matrix.starts[row] : matrix.starts[row + 1]]:
            is_marked[row] |= is_column_marked[column]


def rows_with(matrix: Matrix, columns: Iterable[int], column_count: int) -> list[int]:
    is_marked = flags_at([], len(matrix.starts) - 1)
    mark_rows(matrix, flags_at(columns, column_count), is_marked)
    return list(compress(count(), is_marked))


@entry
def mark_columns(matrix: Matrix, is_left_out: Span[Int8], is_marked: Span[Int8]) -> None:
    """Those of the other rows."""
    for row in range(len(is_left_out)):
        if not is_left_out[row]:
            for column in matrix.term_columns[matrix.starts[row] : matrix.starts[row + 1]]:
                is_marked[column] = 1


@kernel
def has_opposite_terms(matrix: Matrix, is_marked: Span[Int8], row: int) -> bool:
    for term in range(matrix.starts[row], matrix.starts[row + 1]):
        for earlier in range(matrix.starts[row], term):
            value, other = matrix.term_values[term], matrix.term_values[earlier]
            is_opposite = matrix.numerators[value] == -matrix.numerators[other]
            if is_opposite and is_marked[matrix.term_columns[term]] and is_marked[matrix.term_columns[earlier]]:
                return True
    return False


@entry
def find_differences(
    found: Differences, matrix: Matrix, is_marked: Span[Int8], is_left_out: Span[Int8], most_terms: int
) -> None:
    """The short rows that seem to be the difference of two marked columns, and little else."""
    for row in range(len(is_left_out)):
        columns, marked_count = matrix.term_columns[matrix.starts[row] : matrix.starts[row + 1]], 0
        if not is_left_out[row] and len(columns) <= most_terms and has_opposite_terms(matrix, is_marked, row):
            for column in columns:
                marked_count += is_marked[column]
            if marked_count <= 3:
                found.rows.push(row)
                found.has_other_terms |= marked_count < len(columns)
