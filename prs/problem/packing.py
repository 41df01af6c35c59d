"""Moving many rows at a time between Python and packed form."""

import struct
from collections.abc import Iterable, Iterator

from prs.native import Span, entry, inline, int64s
from prs.problem.rows import WIDE, FlatRow, PackedRows, Row, Rows, end_row, flattened, row_start

BATCH = 256  # rows
APPENDED = 1 << 62  # a place after every row
PACKED_ROW = struct.Struct("qqib0q")  # its fields, for Python to read in one call


@inline
def push_term(packed: PackedRows, coefficient: int, literal: int) -> None:
    packed.coefficients.push(coefficient)
    packed.literals.push(literal)


@entry
def copy_rows(target: PackedRows, source: PackedRows, first: int, stop: int) -> None:
    for index in range(first, min(stop, len(source.rows))):
        row = source.rows[index]
        for term in range(row_start(source, index), row.end):
            push_term(target, source.coefficients[term], source.literals[term])
        end_row(target, row.relation, row.bound, row.line)


@entry
def splice_rows(target: PackedRows, original: PackedRows, batch: PackedRows, places: Span[int]) -> None:
    """Copy each row of the batch after the original ones that come before its place. The first place is done with."""
    for index in range(len(batch.rows)):
        copy_rows(target, original, places[index] + 1, places[index + 1])
        copy_rows(target, batch, index, index + 1)


def copy_of(rows: Rows) -> Rows:
    copy = Rows()
    copy_rows(copy.packed, rows.packed, 0, len(rows))
    copy.wide.update(rows.wide)
    return copy


def unpack_rows(rows: Rows, indexes: Iterable[int] | None = None) -> Iterator[Row]:
    """The rows with these indexes, or all. Several times faster than indexing `rows`."""
    heads, coefficients, literals = rows.packed.rows.raw(), rows.packed.coefficients.view(), rows.packed.literals.view()
    for index in range(len(rows)) if indexes is None else indexes:
        start = PACKED_ROW.unpack_from(heads, (index - 1) * PACKED_ROW.size)[0] if index > 0 else 0
        end, bound, line, relation = PACKED_ROW.unpack_from(heads, index * PACKED_ROW.size)
        if relation == WIDE:
            yield rows.wide[index]
        else:
            yield Row(list(zip(coefficients[start:end], literals[start:end], strict=True)), relation, bound, line)


class RowPacker:
    """Makes a copy of `original` in which some rows are replaced, each by one or more."""

    def __init__(self, original: PackedRows | None = None) -> None:
        self.original = PackedRows() if original is None else original
        self.original_count = len(self.original.rows)
        self.rows = Rows()
        self.batch: dict[int, FlatRow] = {}  # by new index
        self.places = [-1]  # of the row before the batch, and of those in it
        self.last_index = -1

    def add(self, row: Row, place: int = APPENDED) -> int:
        """Put a row in the place of an original one, or at the end. Places ascend. Returns the row's new index."""
        self.places.append(min(place, self.original_count))
        self.last_index += max(1, self.places[-1] - self.places[-2])
        self.batch[self.last_index] = flattened(row.terms), row.relation, row.bound, row.line
        if len(self.batch) == BATCH:
            self._flush()
        return self.last_index

    def finish(self) -> Rows:
        self._flush()
        copy_rows(self.rows.packed, self.original, self.places[-1] + 1, APPENDED)
        return self.rows

    def _flush(self) -> None:
        batch, indexes = Rows(), list(self.batch)
        batch.extend(self.batch.values())
        splice_rows(self.rows.packed, self.original, batch.packed, int64s(self.places))
        self.rows.wide.update({indexes[place]: row for place, row in batch.wide.items()})
        self.batch, self.places = {}, self.places[-1:]
