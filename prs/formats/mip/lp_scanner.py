"""Scanning the plain statements of LP. Each starts a line and ends one.

A plain term is an optional sign and number, and an ASCII name that no heading starts with.
"""

from prs.encode.mixed.matrix import UNIT, push_entry
from prs.formats.interning import Interner, digest_of, interned_number, prefetch_key, prefetch_slot
from prs.formats.mip.runs import NO_DIRECTION, Scanner, blanks_end, column_named, push_limit, unsigned_end, value_of
from prs.formats.scanning import LINE_FEED, LOWER_CASE, MINUS, PLUS, POINT, SPACE, is_digit, starts_number
from prs.native import Byte, Bytes, Ref, Struct, Vector, entry, inline, kernel

ROWS, MORE_TERMS, BOUNDS, NAMES = range(4)
STAR, CARET, LESS, GREATER, EQUALS, COLON, OPENING, CLOSING, BACKSLASH, ONE, DELETE = b"*^<>=:[]\\1\x7f"
LETTER_A, LETTER_Z = b"az"


class Term(Struct):
    """Places in the text. A limit has no name."""

    line: int  # where it starts
    sign: int  # its character, or 0
    number: int
    number_end: int
    number_line: int
    name: int
    name_end: int
    name_line: int
    digest: int  # of the name


class LpRun(Struct):
    """A statement is scanned to its end before any of it is kept."""

    position: int
    line: int
    spans_lines: bool
    terms: Vector[Term]
    column_names: Ref[Interner]
    keywords: Interner  # in lower case
    word: Vector[Byte]


@inline
def next_character(run: LpRun, text: Bytes) -> int:
    run.position = blanks_end(text, run.position)
    while run.spans_lines and text[run.position] == LINE_FEED:
        run.position = blanks_end(text, run.position + 1)
        run.line += 1
    return text[run.position]


@inline
def is_sign(character: int) -> bool:
    return character == PLUS or character == MINUS


@inline
def is_relation(character: int) -> bool:
    return LESS <= character <= GREATER


@inline
def is_visible(character: int) -> bool:
    """In ASCII, and not the start of a comment."""
    return SPACE < character < DELETE and character != BACKSLASH


@inline
def is_operator(character: int) -> bool:
    return is_sign(character) or is_relation(character) or character == STAR or character == CARET or character == COLON


@inline
def is_alphanumeric(character: int) -> bool:
    return is_digit(character) or LETTER_A <= character | LOWER_CASE <= LETTER_Z


@kernel
def subscript_end(text: Bytes, opening: int) -> int:
    """A bracket that is not closed is a character like any other."""
    end = opening + 1
    while is_visible(text[end]) and text[end] != OPENING and text[end] != CLOSING:
        end += 1
    return end + 1 if text[end] == CLOSING else opening + 1


@kernel
def is_keyword(run: LpRun, name: Bytes) -> bool:
    if is_digit(name[len(name) - 1]):
        return False
    run.word.clear()
    for position in range(len(name)):
        run.word.push(name[position] | LOWER_CASE)
    return interned_number(run.keywords, run.word) >= 0  # type: ignore[arg-type]


@inline
def plain_name_end(run: LpRun, text: Bytes, start: int) -> int:
    """Or `start`, if no plain name starts there."""
    if is_digit(text[start]) or text[start] == POINT or text[start] == OPENING or text[start] == CLOSING:
        return start
    end = start
    while is_alphanumeric(text[end]):
        end += 1
    while is_visible(text[end]) and not is_operator(text[end]):
        end = subscript_end(text, end) if text[end] == OPENING else end + 1
    return start if end == start or is_keyword(run, text[start:end]) else end


@inline
def take_number(run: LpRun, text: Bytes) -> bool:
    """Start a term with whatever sign and number come next. Returns whether there is a number."""
    character = next_character(run, text)
    term = run.terms.push_new()
    term.line, term.sign = run.line, character if is_sign(character) else 0
    run.position += is_sign(character)
    next_character(run, text)
    term.number, term.number_line = run.position, run.line
    run.position = unsigned_end(text, run.position)
    term.number_end = run.position
    return term.number < term.number_end


@inline
def take_term(run: LpRun, text: Bytes) -> bool:
    take_number(run, text)
    next_character(run, text)
    term = run.terms.last()
    term.name, term.name_line = run.position, run.line
    run.position = plain_name_end(run, text, run.position)
    term.name_end, term.digest = run.position, digest_of(text[term.name : run.position])
    prefetch_slot(run.column_names, term.digest)  # in a large file, looking up names is mostly waiting for memory
    return term.name < term.name_end and text[blanks_end(text, run.position)] != COLON


@kernel
def take_sum(run: LpRun, text: Bytes) -> bool:
    while take_term(run, text):
        if not is_sign(next_character(run, text)):
            return True
    return False


@kernel
def value_of_term(scanner: Scanner, run: LpRun, text: Bytes, term: Term, line: int) -> int:
    if term.sign != MINUS:
        return UNIT if term.number == term.number_end else value_of(scanner, text[term.number : term.number_end], line)
    run.word.clear()
    run.word.push(MINUS)
    if term.number == term.number_end:
        run.word.push(ONE)
    for position in range(term.number, term.number_end):
        run.word.push(text[position])
    return value_of(scanner, run.word, line)  # type: ignore[arg-type]


@inline
def column_of(scanner: Scanner, text: Bytes, term: Term) -> int:
    return column_named(scanner, text[term.name : term.name_end], term.digest, term.name_line)


@kernel
def keep_terms(scanner: Scanner, run: LpRun, text: Bytes, row: int, first: int, stop: int) -> None:
    for index in range(first, stop):
        prefetch_key(run.column_names, run.terms[index].digest)
    for index in range(first, stop):
        term = run.terms[index]
        value = value_of_term(scanner, run, text, term, term.number_line)
        push_entry(scanner.matrix, row, column_of(scanner, text, term), value)


@inline
def value_of_limit(scanner: Scanner, run: LpRun, text: Bytes, term: Term) -> int:
    return value_of_term(scanner, run, text, term, term.line)


@inline
def at_line_end(run: LpRun, text: Bytes) -> bool:
    run.position = blanks_end(text, run.position)
    return text[run.position] == LINE_FEED


@kernel
def take_direction(run: LpRun, text: Bytes) -> int:
    """Which side of what stands to its left a relation limits: lower (-1), upper (1) or both (0)."""
    first = next_character(run, text)
    if not is_relation(first):
        return NO_DIRECTION
    second = text[run.position + 1]
    run.position += 2 if second == EQUALS or (first == EQUALS and is_relation(second)) else 1
    symbol = second if first == EQUALS else first
    return 1 if symbol == LESS else -1 if symbol == GREATER else 0


@kernel
def take_last_limit(run: LpRun, text: Bytes) -> int:
    """A relation and a number that ends the line. Returns the direction."""
    direction = take_direction(run, text)
    return direction if take_number(run, text) and at_line_end(run, text) else NO_DIRECTION


@kernel
def take_bare_name(run: LpRun, text: Bytes) -> bool:
    return take_term(run, text) and run.terms.last().sign == 0 and run.terms.last().number == run.terms.last().name


@inline
def is_on_one_line(term: Term) -> bool:
    """If not, its number may be the right side of an empty row."""
    return term.number_line == term.name_line


@kernel
def take_first_limit(run: LpRun, text: Bytes) -> int:
    """The number and the relation that start a range. Returns the direction, or takes nothing."""
    position, line = run.position, run.line
    direction = take_direction(run, text) if take_number(run, text) else NO_DIRECTION
    if direction == NO_DIRECTION:
        run.position, run.line = position, line
        run.terms.clear()
    return direction


@kernel
def scan_row(scanner: Scanner, run: LpRun, text: Bytes, row: int) -> bool:
    line, label_end = run.line, plain_name_end(run, text, run.position)
    if label_end > run.position and text[blanks_end(text, label_end)] == COLON:
        run.position = blanks_end(text, label_end) + 1
    before = take_first_limit(run, text)
    first = len(run.terms)
    if not take_sum(run, text):
        return False
    after = take_last_limit(run, text)
    if after == NO_DIRECTION or (first and (before != after or after == 0 or not is_on_one_line(run.terms[1]))):
        return False
    scanner.row_lines.push(line)
    if first:
        push_limit(scanner.limits, row, -before, value_of_limit(scanner, run, text, run.terms[0]), line)
    keep_terms(scanner, run, text, row, first, len(run.terms) - 1)
    push_limit(scanner.limits, row, after, value_of_limit(scanner, run, text, run.terms.last()), line)
    return True


@kernel
def scan_more_terms(scanner: Scanner, run: LpRun, text: Bytes, row: int) -> bool:
    """Up to the first one that ends a line. Some writers break lines within a term."""
    while not at_line_end(run, text):
        if not (is_sign(text[run.position]) and take_term(run, text)):
            return False
    keep_terms(scanner, run, text, row, 0, len(run.terms))
    return True


@kernel
def scan_bound(scanner: Scanner, run: LpRun, text: Bytes) -> bool:
    """`x <= 3` or `1 <= x <= 3`, with any relations. `1 <= x` may go on in the next line."""
    before = 0
    if is_sign(text[run.position]) or starts_number(text, run.position):
        before = take_direction(run, text) if take_number(run, text) else NO_DIRECTION
    after = take_last_limit(run, text) if before != NO_DIRECTION and take_bare_name(run, text) else NO_DIRECTION
    if after == NO_DIRECTION:
        return False
    column = column_of(scanner, text, run.terms[len(run.terms) - 2])
    if len(run.terms) == 3:
        push_limit(scanner.bounds, column, -before, value_of_limit(scanner, run, text, run.terms[0]), run.line)
    push_limit(scanner.bounds, column, after, value_of_limit(scanner, run, text, run.terms.last()), run.line)
    return True


@kernel
def scan_names(scanner: Scanner, run: LpRun, text: Bytes) -> bool:
    while not at_line_end(run, text):
        if not take_bare_name(run, text):
            return False
    for index in range(len(run.terms)):
        scanner.integers.push(column_of(scanner, text, run.terms[index]))
    return True


@kernel
def scan_statement(scanner: Scanner, run: LpRun, text: Bytes, kind: int, row: int) -> bool:
    run.position, run.line, run.spans_lines = scanner.position, scanner.line, True
    next_character(run, text)
    run.spans_lines = kind == ROWS or kind == MORE_TERMS
    run.terms.clear()
    if kind == ROWS:
        return scan_row(scanner, run, text, row + len(scanner.row_lines))
    if kind == MORE_TERMS:
        return scan_more_terms(scanner, run, text, row)
    return scan_bound(scanner, run, text) if kind == BOUNDS else scan_names(scanner, run, text)


@entry
def scan_statements(scanner: Scanner, run: LpRun, text: Bytes, kind: int, row: int, stop: int) -> None:
    """Those of one kind that start before `stop`. `row` is the first new one, or the one that gets more terms."""
    while scanner.position < stop and scan_statement(scanner, run, text, kind, row):
        scanner.position, scanner.line = run.position + 1, run.line + 1
