"""Moving many rows at a time between Python and packed form."""

from collections.abc import Iterable, Iterator

from prs.native import Int32, Struct, Vector, entry, inline, reinterpret
from prs.problem.rows import PACKED_LIMIT, WIDE, PackedRows, Row, Rows, Term, end_row, row_start

BATCH = 1 << 16
APPENDED = 1 << 62  # a place after every row


class Heading(Struct):
    place: int
    size: int
    relation: int
    bound: int
    line: int


class Batch(Struct):
    headings: Vector[int]  # the fields of a Heading for each row, since Python moves plain numbers fastest
    literals: Vector[Int32]
    coefficients: Vector[int]
    next_place: int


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
def splice_batch(target: PackedRows, original: PackedRows, batch: Batch, is_last: bool) -> None:
    headings = reinterpret(batch.headings, Heading)
    start = 0
    for index in range(len(headings)):
        heading = headings[index]
        copy_rows(target, original, batch.next_place, heading.place)
        batch.next_place = heading.place + 1
        for term in range(start, start + heading.size):
            push_term(target, batch.coefficients[term], batch.literals[term])
        end_row(target, heading.relation, heading.bound, heading.line)
        start += heading.size
    if is_last:
        copy_rows(target, original, batch.next_place, APPENDED)


@entry
def describe_rows(packed: PackedRows, first: int, stop: int, fields: Vector[int]) -> None:
    fields.clear()
    for index in range(first, min(stop, len(packed.rows))):
        row = packed.rows[index]
        fields.push(row_start(packed, index))
        fields.push(row.end)
        fields.push(row.relation)
        fields.push(row.bound)
        fields.push(row.line)


def copy_of(rows: Rows) -> Rows:
    copy = Rows()
    copy_rows(copy.packed, rows.packed, 0, len(rows))
    copy.wide.update(rows.wide)
    return copy


def unpack_rows(rows: Rows, indexes: Iterable[int] | None = None) -> Iterator[Row]:
    """The rows with these ascending indexes, or all. Several times faster than indexing `rows`."""
    coefficients, literals = rows.packed.coefficients.view(), rows.packed.literals.view()
    scratch, first, stop = Batch().headings, 0, 0
    fields: list[int] = []
    for index in range(len(rows)) if indexes is None else indexes:
        if index >= stop:
            first, stop = index, index + 256
            describe_rows(rows.packed, first, stop, scratch)
            fields = list(scratch)
        start, end, relation, bound, line = fields[5 * (index - first) : 5 * (index - first + 1)]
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
        self.batch = Batch()
        self.headings: list[int] = []
        self.terms: list[Term] = []
        self.last_place = self.last_index = -1

    def add(self, row: Row, place: int = APPENDED) -> int:
        """Put a row in the place of an original one, or at the end. Places ascend. Returns the row's new index."""
        place = min(place, self.original_count)
        self.last_index += max(1, place - self.last_place)
        self.last_place = place
        if abs(row.bound) + sum([abs(coefficient) for coefficient, _ in row.terms]) >= PACKED_LIMIT:
            self.rows.wide[self.last_index] = row
            row = Row((), WIDE, 0, row.line)
        self.headings += place, len(row.terms), row.relation, row.bound, row.line
        self.terms += row.terms
        if len(self.terms) + len(self.headings) > BATCH:
            self._flush(is_last=False)
        return self.last_index

    def finish(self) -> Rows:
        self._flush(is_last=True)
        return self.rows

    def _flush(self, is_last: bool) -> None:
        self.batch.headings.extend(self.headings)
        self.batch.coefficients.extend([coefficient for coefficient, _ in self.terms])
        self.batch.literals.extend([literal for _, literal in self.terms])
        splice_batch(self.rows.packed, self.original, self.batch, is_last)
        for used in (self.headings, self.terms, self.batch.headings, self.batch.coefficients, self.batch.literals):
            used.clear()
