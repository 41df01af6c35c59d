"""A mixed-integer program as it was stated. Rows and columns are indexes, and cost no Python object each."""

from array import array
from collections.abc import Container, Iterator
from copy import copy
from typing import Any, NamedTuple

from prs.encode.mixed.coefficients import Coefficients, Values
from prs.encode.mixed.matrix import INFINITE, UNSTATED
from prs.formats.decimals import Number

LOWER, BOTH, UPPER = -1, 0, 1  # directions: which limits something sets


class RefusalError(ValueError):
    """The program is not shown to be a 0-1 problem."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class UnboundedError(RefusalError):
    """It has solutions, and no best one."""


class Intervals:
    """The limits of each row, or of each column, as indexes of values. A limit of None is infinite."""

    def __init__(self, values: Values, first_lower: int) -> None:
        self.values, self.first_lower = values, first_lower
        self.lowers: Any = array("i")
        self.uppers: Any = array("i")
        self.lines: Any = array("i")

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: int) -> tuple["Number | None", "Number | None"]:
        return self.values[self.lowers[index]], self.values[self.uppers[index]]

    def add(self, line: int) -> int:
        self.lines.append(line)
        self.lowers.append(self.first_lower)
        self.uppers.append(INFINITE)
        return len(self.lines) - 1

    def add_many(self, lines: memoryview) -> None:
        self.lines.frombytes(lines.cast("B"))
        self.lowers += array("i", [self.first_lower]) * len(lines)
        self.uppers += array("i", [INFINITE]) * len(lines)

    def set(self, index: int, limit: "Number | None", direction: int) -> None:
        value = self.values.index_of(limit)
        if direction != UPPER:
            self.lowers[index] = value
        if direction != LOWER:
            self.uppers[index] = value

    def is_free(self, index: int) -> bool:
        return bool(self.lowers[index] == self.uppers[index] == INFINITE)

    def holds(self, index: int, value: Number) -> bool:
        lower, upper = self[index]
        return (lower is None or lower <= value) and (upper is None or value <= upper)


class Condition(NamedTuple):
    """What makes a row an indicator row: a binary column and one of its values."""

    column: int
    value: int
    is_sufficient: bool = True  # that value makes the row hold
    is_necessary: bool = False  # the other one makes it fail


class Extremum(NamedTuple):
    """A column is the largest (UPPER) or smallest (LOWER) of some terms, and of a constant if there is one."""

    line: int
    result: int
    direction: int
    terms: list[tuple[int, int]]  # a sign and a column
    constant: "Number | None"


class OrderedSet(NamedTuple):
    """Of these columns at most `width` are not zero, and those are neighbours."""

    line: int
    width: int
    columns: list[int]


class Program:
    """A row with no limits, such as the objective, constrains nothing."""

    def __init__(self) -> None:
        self.coefficients = Coefficients()
        self.names: list[str] = []
        self.is_integer: Any = array("b")
        self.bounds = Intervals(self.coefficients.values, UNSTATED)  # with the line where each column first occurs
        self.bound_lines: Any = array("i")  # 0 where no bound is stated
        self.rows = Intervals(self.coefficients.values, INFINITE)
        self.objective: int | None = None
        self.maximises = False
        # What some rows have besides.
        self.constants: dict[int, Number] = {}
        self.products: dict[int, list[tuple[Number, int, int]]] = {}  # a coefficient and two columns
        self.conditions: dict[int, Condition] = {}
        self.extrema: list[Extremum] = []
        self.ordered_sets: list[OrderedSet] = []

    def add_column(self, name: str, line: int) -> int:
        self.names.append(name)
        self.is_integer.append(False)
        self.bound_lines.append(0)
        return self.bounds.add(line)

    def line_of_bounds(self, column: int) -> int:
        return int(self.bound_lines[column] or self.bounds.lines[column])

    def columns_in_use(self) -> set[int]:
        used = {column for ordered in self.ordered_sets for column in ordered.columns}
        for extremum in self.extrema:
            used.update([extremum.result], [column for _, column in extremum.terms])
        for row in range(len(self.rows)):
            if row == self.objective or not self.rows.is_free(row):
                used.update(self.coefficients.columns(row), *(term[1:] for term in self.products.get(row, ())))
        return used | {condition.column for condition in self.conditions.values()}

    def constraint_lines(self) -> Iterator[int]:
        yield from (line for row, line in enumerate(self.rows.lines) if not self.rows.is_free(row))
        yield from (each.line for each in self.extrema)
        yield from (each.line for each in self.ordered_sets)

    def restricted_to(self, lines: Container[int]) -> "Program":
        """With the bounds, the constraints on those lines, and no objective."""
        part = copy(self)
        part.objective, part.rows = None, copy(self.rows)
        rows = part.rows
        rows.lowers, rows.uppers = rows.lowers[:], rows.uppers[:]
        for row, line in enumerate(rows.lines):
            if line not in lines:
                rows.lowers[row] = rows.uppers[row] = INFINITE
        part.conditions = {row: each for row, each in self.conditions.items() if rows.lines[row] in lines}
        part.extrema = [each for each in self.extrema if each.line in lines]
        part.ordered_sets = [each for each in self.ordered_sets if each.line in lines]
        return part
