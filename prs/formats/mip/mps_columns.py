"""Scanning the plain lines of COLUMNS in free MPS: a name and one or two pairs of a row and a number, or a marker."""

from prs.formats.interning import Interner, interned_number
from prs.formats.mip.runs import Scanner, blanks_end, column_named, push_coefficient, unsigned_end
from prs.formats.scanning import END, LINE_FEED, SPACE, after_sign
from prs.native import Bytes, Struct, entry, inline, kernel

STAR = ord("*")
MARKER, FIRST_INTEGER, LAST_INTEGER = (int.from_bytes(word) for word in (b"'MARKER'", b"'INTORG'", b"'INTEND'"))
MARKER_LENGTH = 8


class ColumnsSection(Struct):
    row_names: Interner
    in_integers: bool


@inline
def may_start_space(character: int) -> bool:
    """In UTF-8, every space beyond ASCII starts with one of these bytes."""
    return character == 0xC2 or 0xE1 <= character <= 0xE3


@inline
def next_field(text: Bytes, position: int) -> tuple[int, int]:
    """Its start and end. After a field that ends at an unusual character, all are empty."""
    start = end = blanks_end(text, position)
    while text[end] > SPACE and not may_start_space(text[end]):
        end += 1
    return start, end


@inline
def is_plain_number(text: Bytes, start: int, end: int) -> bool:
    digits = after_sign(text, start)
    return digits < end and unsigned_end(text, digits) == end


@kernel
def marker_word(field: Bytes) -> int:
    """A field of a marker's length, as one number."""
    word = 0
    if len(field) == MARKER_LENGTH and field[0] < 0x80:
        for position in range(MARKER_LENGTH):
            word = word << 8 | field[position]
    return word


@kernel
def read_marker(section: ColumnsSection, second: Bytes, third: Bytes) -> bool:
    word = marker_word(third)
    if marker_word(second) != MARKER or (word != FIRST_INTEGER and word != LAST_INTEGER):
        return False
    section.in_integers = word == FIRST_INTEGER
    return True


@kernel
def scan_column_line(scanner: Scanner, section: ColumnsSection, text: Bytes) -> int:
    """Returns where its line feed is; or -1, with nothing changed, if it is not plain."""
    name, name_end = next_field(text, scanner.position)
    if text[name] == LINE_FEED:
        return name
    first, first_end = next_field(text, name_end)
    number, number_end = next_field(text, first_end)
    second, second_end = next_field(text, number_end)
    other, other_end = next_field(text, second_end)
    end = blanks_end(text, other_end)
    if text[end] != LINE_FEED or text[name] == STAR:
        return -1
    row = interned_number(section.row_names, text[first:first_end])
    if row < 0:
        if second < end or not read_marker(section, text[first:first_end], text[number:number_end]):
            return -1
    else:
        second_row = interned_number(section.row_names, text[second:second_end]) if second < end else row
        if second_row < 0 or not is_plain_number(text, number, number_end):
            return -1
        if second < end and not is_plain_number(text, other, other_end):
            return -1
        column = column_named(scanner, text[name:name_end], scanner.line)
        if section.in_integers and (len(scanner.integers) == 0 or scanner.integers.last() != column):
            scanner.integers.push(column)
        push_coefficient(scanner, row, column, text[number:number_end], scanner.line)
        if second < end:
            push_coefficient(scanner, second_row, column, text[other:other_end], scanner.line)
    scanner.last_line = scanner.line
    return end


@entry
def scan_columns(scanner: Scanner, section: ColumnsSection, text: Bytes, stop: int) -> None:
    """Read the plain lines that start before `stop`. There must be a row, since until then a line can be a heading."""
    while scanner.position < stop and text[scanner.position] != END:
        end = scan_column_line(scanner, section, text)
        if end < 0:
            return
        scanner.position = end + 1
        scanner.line += 1
