"""Scanning the plain statements of LP. Each starts a line and ends one."""

from prs.formats.mip.lp_terms import (
    COLON,
    EQUALS,
    GREATER,
    LESS,
    LpRun,
    Term,
    column_of,
    is_relation,
    is_sign,
    keep_terms,
    next_character,
    plain_name_end,
    take_number,
    take_sum,
    take_term,
    value_of_limit,
)
from prs.formats.mip.runs import NO_DIRECTION, Scanner, blanks_end, push_limit
from prs.formats.scanning import LINE_FEED, starts_number
from prs.native import Bytes, entry, inline, kernel

ROWS, MORE_TERMS, BOUNDS, NAMES = range(4)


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
