"""Gaussian elimination on a sparse matrix, with pivots that promise little fill (Markowitz 1957).

The search looks at the shortest columns and rows only (Suhl and Suhl 1990), so singletons go first. The matrix may be
singular, and need not be square. A column keeps its finished elements in front: in the end those of U, the pivot, and
those of L before their division by it.
"""

from prs.native import Int32, Span, Struct, Vector, inline, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.simplex.sparse import Element, push_element

LEAST_PIVOT = 1e-10
LEAST_SHARE = 0.1  # of the largest element in the pivot's column
MOST_SEARCHED = 4
NO_PIVOT = 1 << 60


class Buckets(Struct):
    """Lines by their length, in circular lists. The heads come after the lines."""

    nexts: Vector[Int32]
    previouses: Vector[Int32]
    head: int


class Pivot(Struct):
    row: int
    column: int
    fill: int


class Elimination(Struct):
    columns: Vector[Vector[Element]]
    finished: Vector[Int32]  # by column: how many of its elements are
    rows: Vector[Vector[Int32]]  # the unfinished columns of each
    column_buckets: Buckets
    row_buckets: Buckets
    multipliers: Vector[float]  # by row
    stamps: Vector[int]  # by row: when it was last met in a column
    stamp: int
    best: Pivot
    pivots: Vector[Pivot]
    steps: int


@kernel
def empty_buckets(buckets: Buckets, line_count: int, longest: int) -> None:
    buckets.head = line_count
    buckets.nexts.resize(line_count + longest + 1)
    buckets.previouses.resize(line_count + longest + 1)
    for head in range(line_count, len(buckets.nexts)):
        buckets.nexts[head] = buckets.previouses[head] = head


@inline
def link(buckets: Buckets, line: int, length: int) -> None:
    head = buckets.head + length
    following = buckets.nexts[head]
    buckets.nexts[line], buckets.previouses[line] = following, head
    buckets.nexts[head] = buckets.previouses[following] = line


@inline
def unlink(buckets: Buckets, line: int) -> None:
    following, previous = buckets.nexts[line], buckets.previouses[line]
    buckets.nexts[previous], buckets.previouses[following] = following, previous


@inline
def unfinished_of(elimination: Elimination, column: int) -> Span[Element]:
    return elimination.columns[column][elimination.finished[column] :]


@kernel
def begin_matrix(elimination: Elimination, row_count: int, column_count: int) -> None:
    elimination.columns.resize(max(column_count, len(elimination.columns)))
    elimination.rows.resize(max(row_count, len(elimination.rows)))
    for column in elimination.columns[:column_count]:
        column.clear()
    for row in elimination.rows[:row_count]:
        row.clear()
    elimination.finished.clear()
    elimination.finished.resize(column_count)
    elimination.multipliers.resize(row_count)
    elimination.stamps.resize(row_count)
    elimination.pivots.clear()
    elimination.steps = 0


@inline
def put_element(elimination: Elimination, row: int, column: int, value: float) -> None:
    push_element(elimination.columns[column], row, value)
    elimination.rows[row].push(column)


@kernel
def consider(elimination: Elimination, column: int, only_row: int) -> None:
    elements, best, least = unfinished_of(elimination, column), elimination.best, LEAST_PIVOT
    for element in elements:
        least = max(least, LEAST_SHARE * abs(element.value))
    for element in elements:
        if abs(element.value) >= least and (only_row == NONE or only_row == element.index):
            fill = (len(elements) - 1) * (len(elimination.rows[element.index]) - 1)
            if fill < best.fill:
                best.row, best.column, best.fill = element.index, column, fill
    elimination.steps += 10 + 3 * len(elements)


@kernel
def find_pivot(elimination: Elimination, longest: int) -> bool:
    columns, rows, best, searched = elimination.column_buckets, elimination.row_buckets, elimination.best, 0
    best.fill = NO_PIVOT
    for length in range(1, longest + 1):
        column = columns.nexts[columns.head + length]
        while column < columns.head:
            consider(elimination, column, NONE)
            column, searched = columns.nexts[column], searched + 1
            if best.fill <= (length - 1) * (length - 1) or (searched >= MOST_SEARCHED and best.fill != NO_PIVOT):
                return True
        row = rows.nexts[rows.head + length]
        while row < rows.head:
            for column in elimination.rows[row]:
                if (len(unfinished_of(elimination, column)) - 1) * (length - 1) < best.fill:
                    consider(elimination, column, row)
            row, searched = rows.nexts[row], searched + 1
            if best.fill <= length * (length - 1) or (searched >= MOST_SEARCHED and best.fill != NO_PIVOT):
                return True
    return best.fill != NO_PIVOT


@inline
def finish_element(elimination: Elimination, column: int, row: int) -> float:
    elements, place = unfinished_of(elimination, column), 0
    while elements[place].index != row:
        place += 1
    value = elements[place].value
    elements[place] = elements[0]
    elements[0].index, elements[0].value = row, value
    elimination.finished[column] += 1
    elimination.steps += 20 + place
    return value


@inline
def remove_from_row(elimination: Elimination, row: int, column: int) -> None:
    columns, place = elimination.rows[row], 0
    while columns[place] != column:
        place += 1
    columns[place] = columns.last()
    columns.pop()
    elimination.steps += 20 + place


@kernel
def subtract_pivot_column(elimination: Elimination, column: int, below: Span[Element], factor: float) -> None:
    multipliers, stamps, stamp = elimination.multipliers[:], elimination.stamps[:], elimination.stamp + 1
    elimination.stamp = stamp
    for element in unfinished_of(elimination, column):
        element.value -= factor * multipliers[element.index]
        stamps[element.index] = stamp
    for element in below:
        if stamps[element.index] != stamp:
            put_element(elimination, element.index, column, -factor * element.value)
    elimination.steps += len(unfinished_of(elimination, column)) + 2 * len(below)


@kernel
def eliminate(elimination: Elimination, row: int, pivot_column: int) -> None:
    unlink(elimination.column_buckets, pivot_column)
    unlink(elimination.row_buckets, row)
    pivot = finish_element(elimination, pivot_column, row)
    below = unfinished_of(elimination, pivot_column)
    for element in below:
        elimination.multipliers[element.index] = element.value
        remove_from_row(elimination, element.index, pivot_column)
    for column in elimination.rows[row]:
        if column != pivot_column:
            value = finish_element(elimination, column, row)
            if len(below) > 0:
                subtract_pivot_column(elimination, column, below, value / pivot)
            unlink(elimination.column_buckets, column)
            link(elimination.column_buckets, column, len(unfinished_of(elimination, column)))
    for element in below:
        elimination.multipliers[element.index] = 0.0
        unlink(elimination.row_buckets, element.index)
        link(elimination.row_buckets, element.index, len(elimination.rows[element.index]))


@kernel
def eliminate_all(elimination: Elimination) -> None:
    """Fill `pivots`, for as long as one can be found."""
    row_count, column_count = len(elimination.multipliers), len(elimination.finished)
    longest, best = max(row_count, column_count), elimination.best
    empty_buckets(elimination.column_buckets, column_count, longest)
    empty_buckets(elimination.row_buckets, row_count, longest)
    for column in range(column_count):
        link(elimination.column_buckets, column, len(elimination.columns[column]))
    for row in range(row_count):
        link(elimination.row_buckets, row, len(elimination.rows[row]))
    while find_pivot(elimination, longest - len(elimination.pivots)):
        elimination.pivots.push(best)
        eliminate(elimination, best.row, best.column)
        elimination.steps += 60
