"""Linear rows exactly as they were stated, packed so that kernels can read them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from prs.native import Int8, Int32, Struct, Vector, entry

AT_LEAST, AT_MOST, EQUAL = 0, 1, 2
# A packed row that only keeps the place of one whose numbers are too large to pack.
WIDE = 3
# A row is packed if |bound| plus the sum of |coefficients| is below this, so no sum over it overflows.
PACKED_LIMIT = 1 << 60

Term = tuple[int, int]  # coefficient, literal


class Row(NamedTuple):
    """`sum(coefficient * literal) relation bound`. Coefficients have any sign, and variables may repeat."""

    terms: Sequence[Term]
    relation: int
    bound: int
    line: int = 0


class PackedRow(Struct):
    end: int  # its terms run from the previous row's end to here
    bound: int
    line: Int32
    relation: Int8


class PackedRows(Struct):
    rows: Vector[PackedRow]
    literals: Vector[Int32]
    coefficients: Vector[int]


@entry
def row_start(packed: PackedRows, index: int) -> int:
    return packed.rows[index - 1].end if index > 0 else 0


@entry
def end_row(packed: PackedRows, relation: int, bound: int, line: int) -> None:
    """Make a row of the terms pushed since the last one."""
    row = packed.rows.push_new()
    row.end = len(packed.literals)
    row.bound = bound
    row.line = line
    row.relation = relation


@entry
def count_equalities(packed: PackedRows) -> int:
    count = 0
    for row in packed.rows:
        count += row.relation == EQUAL
    return count


class Rows:
    """A list of rows, with integers of any size."""

    def __init__(self) -> None:
        self.packed = PackedRows()
        self.wide: dict[int, Row] = {}

    def __len__(self) -> int:
        return len(self.packed.rows)

    def __getitem__(self, index: int) -> Row:
        if index in self.wide:
            return self.wide[index]
        row = self.packed.rows[index]
        span = slice(row_start(self.packed, index), row.end)
        terms = list(zip(self.packed.coefficients[span], self.packed.literals[span], strict=True))
        return Row(terms, row.relation, row.bound, row.line)

    def __iter__(self) -> Iterator[Row]:
        return (self[index] for index in range(len(self)))

    def inequality_count(self) -> int:
        """An equality counts as two."""
        return len(self) + count_equalities(self.packed) + sum(row.relation == EQUAL for row in self.wide.values())

    def append(self, row: Row) -> None:
        if abs(row.bound) + sum(abs(coefficient) for coefficient, _ in row.terms) >= PACKED_LIMIT:
            self.wide[len(self)] = row
            end_row(self.packed, WIDE, 0, row.line)
            return
        self.packed.coefficients.extend([coefficient for coefficient, _ in row.terms])
        self.packed.literals.extend([literal for _, literal in row.terms])
        end_row(self.packed, row.relation, row.bound, row.line)
