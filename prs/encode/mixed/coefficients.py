"""Python's side of the matrix: exact numbers of any size go in, and come out row by row."""

import math
from array import array
from operator import mul
from typing import Any

from prs.encode.mixed.matrix import (
    INFINITE,
    NOT_PACKED,
    Matrix,
    clear_repeating_rows,
    find_repeating_rows,
    group_by_row,
    push_value,
)
from prs.formats.decimals import Number, divide
from prs.problem.rows import PACKED_LIMIT


def packed_ratio(number: Number) -> tuple[int, int]:
    numerator, denominator = number.as_integer_ratio()
    fits = abs(numerator) < PACKED_LIMIT and denominator < PACKED_LIMIT
    return (numerator, denominator) if fits else (0, NOT_PACKED)


class Values(dict[int, Any]):
    """Numbers by their index in the matrix, and None for INFINITE. A packed one is worked out when first needed."""

    def __init__(self, matrix: Matrix) -> None:
        super().__init__({INFINITE: None})
        self.matrix = matrix
        self.indexes: dict[Number, int] = {}  # of those that Python added
        matrix.numerators.extend([0, 0, 0, 1])
        matrix.denominators.extend([NOT_PACKED, 1, 1, 1])

    def __missing__(self, index: int) -> Number:
        self[index] = value = divide(self.matrix.numerators[index], self.matrix.denominators[index])
        return value

    def index_of(self, number: "Number | None") -> int:
        if number is None:
            return INFINITE
        if (index := self.indexes.get(number)) is None:
            index = self.indexes[number] = push_value(self.matrix, *packed_ratio(number))
            self[index] = number
        return index

    def fill_in(self, indexes: memoryview, numbers: list[Number]) -> None:
        """The values that a scanner left to Python."""
        numerators, denominators = self.matrix.numerators.view(), self.matrix.denominators.view()
        for index, number in zip(indexes, numbers, strict=True):
            self[index] = number
            numerators[index], denominators[index] = packed_ratio(number)


class Coefficients:
    """Rows and columns are indexes. Entries are added first, and read after `group`."""

    def __init__(self) -> None:
        self.matrix = Matrix()
        self.values = Values(self.matrix)
        self.waiting = array("i")

    def add(self, row: int, column: int, coefficient: Number) -> None:
        self.waiting.extend((row, column, self.values.index_of(coefficient)))

    def flush(self) -> None:
        if self.waiting:
            for place, vector in enumerate((self.matrix.rows, self.matrix.columns, self.matrix.values)):
                vector.extend(self.waiting[place::3])
            del self.waiting[:]

    def group(self, row_count: int, column_count: int) -> None:
        """A row that holds a column twice gets their sum."""
        matrix = self.matrix
        self.sort(row_count)
        find_repeating_rows(matrix, column_count)
        if len(matrix.repeating):
            clear_repeating_rows(matrix)
            for row in matrix.repeating:
                for column, total in self.totals(row).items():
                    self.add(row, column, total)
            self.sort(row_count)
        for in_file_order in (matrix.rows, matrix.columns, matrix.values):
            in_file_order.release()

    def sort(self, row_count: int) -> None:
        self.flush()
        matrix = self.matrix
        group_by_row(matrix, row_count)
        self.starts = matrix.starts.view()
        self.term_columns, self.term_values = matrix.term_columns.view(), matrix.term_values.view()
        self.numerators, self.denominators = matrix.numerators.view(), matrix.denominators.view()

    def totals(self, row: int) -> dict[int, Number]:
        totals: dict[int, Number] = {}
        for column, value in zip(self.columns(row), self.value_indexes(row), strict=True):
            totals[column] = totals.get(column, 0) + self.values[value]
            if not totals[column]:
                del totals[column]
        return totals

    def columns(self, row: int) -> memoryview:
        return self.term_columns[self.starts[row] : self.starts[row + 1]]

    def value_indexes(self, row: int) -> memoryview:
        return self.term_values[self.starts[row] : self.starts[row + 1]]

    def whole_terms(self, row: int) -> tuple[dict[int, Number], int]:
        """The coefficients times a scale that makes them whole, and that scale. Fractions would be far slower."""
        indexes = self.value_indexes(row)
        numerators, denominators = (
            list(map(each.__getitem__, indexes)) for each in (self.numerators, self.denominators)
        )
        for place, denominator in enumerate(denominators if NOT_PACKED in denominators else ()):
            if denominator == NOT_PACKED:
                numerators[place], denominators[place] = self.values[indexes[place]].as_integer_ratio()
        scale = math.lcm(*set(denominators))
        if scale > 1:
            numerators = list(map(mul, numerators, map(scale.__floordiv__, denominators)))
        return dict(zip(self.columns(row), numerators, strict=True)), scale
