"""Scanning the plain lines of free MPS, under ROWS, COLUMNS, RHS and BOUNDS."""

from prs.encode.mixed.matrix import NOUGHT, UNIT, UNSTATED, push_entry
from prs.formats.interning import Interner, digest_of, intern, interned_number
from prs.formats.mip.runs import (
    NO_DIRECTION,
    Scanner,
    blanks_end,
    column_named,
    push_limit,
    unsigned_end,
    value_of,
)
from prs.formats.scanning import END, LINE_FEED, SPACE, after_sign
from prs.native import Byte, Bytes, Int8, Struct, Vector, entry, inline, kernel

NOT_SCANNED, ROWS, COLUMNS, RIGHT_SIDES, BOUNDS = range(5)
STAR, LETTER_E, LETTER_G, LETTER_L = b"*EGL"
MARKER, FIRST_INTEGER, LAST_INTEGER = (int.from_bytes(word) for word in (b"'MARKER'", b"'INTORG'", b"'INTEND'"))
UP, LO, FX, UI, LI, BV = (int.from_bytes(word) for word in (b"UP", b"LO", b"FX", b"UI", b"LI", b"BV"))
LONGEST_KEYWORD = 8


class Section(Struct):
    kind: int
    row_names: Interner
    directions: Vector[Int8]  # of the limit that each row's right side sets
    in_integers: bool
    set_name: Vector[Byte]  # of the right sides or bounds that count; empty until Python has read one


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
def keyword_of(field: Bytes) -> int:
    """A short field, as one number."""
    word = 0
    if 0 < len(field) <= LONGEST_KEYWORD and field[0] < 0x80:
        for position in range(len(field)):
            word = word << 8 | field[position]
    return word


@kernel
def is_first_set(section: Section, name: Bytes) -> bool:
    if len(name) != len(section.set_name):
        return False
    for position in range(len(name)):
        if name[position] != section.set_name[position]:
            return False
    return True


@kernel
def read_row(scanner: Scanner, section: Section, kind: int, name: Bytes) -> bool:
    row = section.row_names.count
    if (kind != LETTER_E and kind != LETTER_G and kind != LETTER_L) or intern(section.row_names, name) != row:
        return False
    direction = (kind == LETTER_L) - (kind == LETTER_G)
    section.directions.push(direction)
    scanner.row_lines.push(scanner.line)
    push_limit(scanner.limits, row, direction, UNSTATED, scanner.line)
    return True


@kernel
def read_marker(section: Section, second: int, third: int) -> bool:
    if second != MARKER or (third != FIRST_INTEGER and third != LAST_INTEGER):
        return False
    section.in_integers = third == FIRST_INTEGER
    return True


@kernel
def read_entry(scanner: Scanner, section: Section, name: Bytes, row: int, numeral: Bytes) -> None:
    if section.kind == RIGHT_SIDES:
        push_limit(scanner.limits, row, section.directions[row], value_of(scanner, numeral, scanner.line), scanner.line)
        return
    column = column_named(scanner, name, digest_of(name), scanner.line)
    if section.in_integers and (len(scanner.integers) == 0 or scanner.integers.last() != column):
        scanner.integers.push(column)
    push_entry(scanner.matrix, row, column, value_of(scanner, numeral, scanner.line))


@kernel
def read_bound(scanner: Scanner, kind: int, name: Bytes, numeral: Bytes) -> bool:
    column, line = interned_number(scanner.column_names, name), scanner.line
    is_lower, is_upper = kind == LO or kind == LI, kind == UP or kind == UI
    if column >= 0 and kind == BV and len(numeral) <= LONGEST_KEYWORD:
        push_limit(scanner.bounds, column, -1, NOUGHT, line)
        push_limit(scanner.bounds, column, 1, UNIT, line)
    elif column >= 0 and len(numeral) > 0 and (is_lower or is_upper or kind == FX):
        push_limit(scanner.bounds, column, is_upper - is_lower, value_of(scanner, numeral, line), line)
    else:
        return False
    if kind == BV or kind == LI or kind == UI:
        scanner.integers.push(column)
    return True


@inline
def takes_entry(section: Section, row: int) -> bool:
    return row >= 0 and (section.kind == COLUMNS or section.directions[row] != NO_DIRECTION)


@kernel
def scan_row(scanner: Scanner, section: Section, text: Bytes, kind: Bytes, position: int) -> int:
    """This and the next two take a line's first field, and where that ends. They return as `scan_line` does."""
    name, name_end = next_field(text, position)
    end = blanks_end(text, name_end)
    is_plain = name < name_end and text[end] == LINE_FEED
    return end if is_plain and read_row(scanner, section, keyword_of(kind), text[name:name_end]) else -1


@kernel
def scan_bound(scanner: Scanner, section: Section, text: Bytes, kind: Bytes, position: int) -> int:
    set_name, set_name_end = next_field(text, position)
    name, name_end = next_field(text, set_name_end)
    number, number_end = next_field(text, name_end)
    end = blanks_end(text, number_end)
    if text[end] != LINE_FEED or name == end or not is_first_set(section, text[set_name:set_name_end]):
        return -1
    if number < end and not is_plain_number(text, number, number_end):
        return -1
    return end if read_bound(scanner, keyword_of(kind), text[name:name_end], text[number:number_end]) else -1


@kernel
def scan_entries(scanner: Scanner, section: Section, text: Bytes, name: Bytes, position: int) -> int:
    """One or two pairs of a row and a number, or a marker."""
    first, first_end = next_field(text, position)
    number, number_end = next_field(text, first_end)
    second, second_end = next_field(text, number_end)
    other, other_end = next_field(text, second_end)
    end = blanks_end(text, other_end)
    if text[end] != LINE_FEED or (section.kind == RIGHT_SIDES and not is_first_set(section, name)):
        return -1
    row = interned_number(section.row_names, text[first:first_end])
    if row < 0 and second == end and section.kind == COLUMNS:
        return (
            end if read_marker(section, keyword_of(text[first:first_end]), keyword_of(text[number:number_end])) else -1
        )
    second_row = interned_number(section.row_names, text[second:second_end]) if second < end else row
    if not (takes_entry(section, row) and takes_entry(section, second_row)):
        return -1
    if not is_plain_number(text, number, number_end) or (second < end and not is_plain_number(text, other, other_end)):
        return -1
    read_entry(scanner, section, name, row, text[number:number_end])
    if second < end:
        read_entry(scanner, section, name, second_row, text[other:other_end])
    return end


@kernel
def scan_line(scanner: Scanner, section: Section, text: Bytes) -> int:
    """Returns where its line feed is; or -1, with nothing changed, if it is not plain."""
    first, first_end = next_field(text, scanner.position)
    if text[first] == LINE_FEED or text[first] == STAR:
        return -1 if text[first] == STAR else first
    if section.kind == ROWS:
        end = scan_row(scanner, section, text, text[first:first_end], first_end)
    elif section.kind == BOUNDS:
        end = scan_bound(scanner, section, text, text[first:first_end], first_end)
    else:
        end = scan_entries(scanner, section, text, text[first:first_end], first_end)
    if end >= 0:
        scanner.last_line = scanner.line
    return end


@entry
def scan_lines(scanner: Scanner, section: Section, text: Bytes, stop: int) -> None:
    """Read the plain lines that start before `stop`. There must be a row, since until then a line can be a heading."""
    while scanner.position < stop and text[scanner.position] != END:
        end = scan_line(scanner, section, text)
        if end < 0:
            return
        scanner.position = end + 1
        scanner.line += 1
