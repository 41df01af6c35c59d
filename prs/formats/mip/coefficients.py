"""Python's side of the matrix: exact numbers of any size go in, and come out row by row."""

from array import array

from prs.formats.decimals import Number, divide
from prs.formats.mip.matrix import NOT_PACKED, Matrix, add_entries, find_repeating_rows, group_by_row
from prs.problem.rows import PACKED_LIMIT

BATCH = 1 << 16


def packed_ratio(number: Number) -> tuple[int, int]:
    numerator, denominator = number.as_integer_ratio()
    fits = abs(numerator) < PACKED_LIMIT and denominator < PACKED_LIMIT
    return (numerator, denominator) if fits else (0, NOT_PACKED)


class Values(dict[int, Number]):
    """By their index in the matrix. One that is packed is worked out when it is first needed."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def __missing__(self, index: int) -> Number:
        self[index] = value = divide(self.matrix.numerators[index], self.matrix.denominators[index])
        return value


class Coefficients:
    """Rows and columns are indexes. Entries are added first, and read after `group`."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.values = Values(matrix)
        self.waiting: list[tuple[int, int, Number]] = []

    def add(self, row: int, column: int, coefficient: Number) -> None:
        self.waiting.append((row, column, coefficient))
        if len(self.waiting) == BATCH:
            self.flush()

    def flush(self) -> None:
        if self.waiting:
            numbers = array("q")
            for index, (row, column, coefficient) in enumerate(self.waiting, len(self.matrix.numerators)):
                self.values[index] = coefficient
                numbers.extend((row, column, *packed_ratio(coefficient)))
            add_entries(self.matrix, numbers)  # type: ignore[arg-type]
            self.waiting.clear()

    def set_values(self, indexes: memoryview, values: list[Number]) -> None:
        numerators, denominators = self.matrix.numerators.view(), self.matrix.denominators.view()
        for index, value in zip(indexes, values, strict=True):
            self.values[index] = value
            numerators[index], denominators[index] = packed_ratio(value)

    def group(self, row_count: int, column_count: int) -> dict[int, int]:
        """A row that holds a column twice gets a new index, under which it has their sum. Returns those indexes."""
        matrix = self.matrix
        self.sort(row_count)
        find_repeating_rows(matrix, column_count)
        moves = {row: index for index, row in enumerate(matrix.repeating, row_count)}
        for row, index in moves.items():
            for column, total in self.totals(row).items():
                self.add(index, column, total)
        if moves:
            self.sort(row_count + len(moves))
        for in_file_order in (matrix.rows, matrix.columns, matrix.values):
            in_file_order.release()
        return moves

    def sort(self, row_count: int) -> None:
        self.flush()
        group_by_row(self.matrix, row_count)
        self.starts = self.matrix.starts.view()
        self.term_columns, self.term_values = self.matrix.term_columns.view(), self.matrix.term_values.view()

    def totals(self, row: int) -> dict[int, Number]:
        totals: dict[int, Number] = {}
        for column, coefficient in self.terms(row):
            totals[column] = totals.get(column, 0) + coefficient
            if not totals[column]:
                del totals[column]
        return totals

    def columns(self, row: int) -> memoryview:
        return self.term_columns[self.starts[row] : self.starts[row + 1]]

    def terms(self, row: int) -> list[tuple[int, Number]]:
        values = self.term_values[self.starts[row] : self.starts[row + 1]]
        return list(zip(self.columns(row), map(self.values.__getitem__, values), strict=True))
