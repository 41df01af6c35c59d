"""The compiled tokeniser of CNF, KNF and WCNF."""

from prs.formats.limits import TOO_MANY_VARIABLES
from prs.formats.scanning import (
    END,
    LOWER_CASE,
    MINUS,
    PLUS,
    ZERO,
    Cursor,
    digits_end,
    fail,
    is_digit,
    is_space,
    scan_digits,
    skip_rest_of_line,
    skip_spaces,
)
from prs.formats.switches import Switches, push_switch
from prs.native import Bytes, Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, end_row

LETTER_C, LETTER_H, LETTER_K, PERCENT = b"chk%"
HARD = -1
SHORT_CLAUSE = 24

NO_LITERAL, NO_WEIGHT, NO_BOUND, LARGE_VARIABLE, AFTER_TRAILER = range(1, 6)
MESSAGES = {
    0: "the file ends inside this clause, which has no closing 0",
    NO_LITERAL: "expected a literal or 0, found {found}",
    NO_WEIGHT: "expected 'h' or a whole weight of 0 or more, found {found}",
    NO_BOUND: "expected a whole number after 'k', found {found}",
    LARGE_VARIABLE: "{found} needs " + TOO_MANY_VARIABLES,
    AFTER_TRAILER: "expected nothing after the closing '%', found {found}",
}


class DimacsScanner(Struct):
    cursor: Cursor
    packed: Ref[PackedRows]
    switches: Ref[Switches]
    has_weights: bool
    has_cardinalities: bool
    top_position: int  # of the least hard weight in the text, or 0 if there is none
    clause_line: int
    clause_count: int
    highest_variable: int
    weights: Vector[int]  # scanned numbers
    penalties: Vector[Int32]  # the literals that cost them; helpers count from MOST_VARIABLES until they are placed
    relaxed_clauses: Vector[int]  # each helper's clause, counting from 1
    ranking: Vector[Ranked]


@entry
def skip_comments(cursor: Cursor, text: Bytes) -> int:
    """Returns the character that it stops at."""
    while skip_spaces(cursor, text) | LOWER_CASE == LETTER_C:
        skip_rest_of_line(cursor, text)
    return text[cursor.position]


@inline
def scan_integer(cursor: Cursor, text: Bytes, fault: int) -> int:
    sign = text[cursor.position]
    start = cursor.position + (sign == MINUS or sign == PLUS)
    value, end = scan_digits(text, start)
    if end == start or not is_space(text[end]):
        fail(cursor, fault)
        return 0
    cursor.position = end
    return -value if sign == MINUS else value


@inline
def scan_literals(scanner: DimacsScanner, text: Bytes) -> None:
    cursor = scanner.cursor
    while cursor.fault == 0:
        line = cursor.line
        if skip_spaces(cursor, text) | LOWER_CASE == LETTER_C and cursor.line > line:
            skip_comments(cursor, text)
        start = cursor.position
        number = scan_integer(cursor, text, NO_LITERAL)
        if number == 0:
            return
        if abs(number) > MOST_VARIABLES:
            cursor.position = start
            fail(cursor, LARGE_VARIABLE)
            return
        scanner.highest_variable = max(scanner.highest_variable, abs(number))
        push_term(scanner.packed, 1, 2 * abs(number) - 2 + (number < 0))


@inline
def may_repeat(literals: Vector[Int32], start: int) -> bool:
    if len(literals) - start > SHORT_CLAUSE:
        return True
    for later in range(start + 1, len(literals)):
        for earlier in range(start, later):
            if literals[earlier] == literals[later]:
                return True
    return False


@kernel
def drop_repeats(packed: PackedRows, start: int, ranking: Vector[Ranked]) -> None:
    ranking.clear()
    for term in range(start, len(packed.literals)):
        push_ranked(ranking, packed.literals[term], term)
    sort_ranking(ranking)
    for index in range(1, len(ranking)):
        if ranking[index].key == ranking[index - 1].key:
            packed.literals[ranking[index].item] = -1
    end = start
    for term in range(start, len(packed.literals)):
        if packed.literals[term] >= 0:
            packed.literals[end] = packed.literals[term]
            end += 1
    packed.literals.truncate(end)
    packed.coefficients.truncate(end)


@kernel
def is_below(text: Bytes, left: int, right: int) -> bool:
    """Compare the whole numbers of any length at two positions."""
    while text[left] == ZERO or text[left] == PLUS:
        left += 1
    while text[right] == ZERO or text[right] == PLUS:
        right += 1
    left_size, right_size = digits_end(text, left) - left, digits_end(text, right) - right
    if left_size != right_size:
        return left_size < right_size
    for index in range(left_size):
        if text[left + index] != text[right + index]:
            return text[left + index] < text[right + index]
    return False


@inline
def accept_letter(cursor: Cursor, text: Bytes, letter: int) -> bool:
    found = text[cursor.position] | LOWER_CASE == letter and is_space(text[cursor.position + 1])
    cursor.position += found
    return found


@kernel
def scan_weight(scanner: DimacsScanner, text: Bytes) -> int:
    cursor = scanner.cursor
    start = cursor.position
    if accept_letter(cursor, text, LETTER_H):
        return HARD
    if text[start] == MINUS:
        fail(cursor, NO_WEIGHT)
        return HARD
    weight = scan_integer(cursor, text, NO_WEIGHT)
    return HARD if scanner.top_position and not is_below(text, start, scanner.top_position) else weight


@kernel
def end_soft_clause(scanner: DimacsScanner, start: int, weight: int) -> None:
    """As VeriPB has it: a unit goes straight into the objective, and any other clause gets a negated helper."""
    packed = scanner.packed
    scanner.weights.push(weight)
    if len(packed.literals) == start + 1:
        scanner.penalties.push(packed.literals.pop() ^ 1)
        packed.coefficients.pop()
        return
    penalty = 2 * (MOST_VARIABLES + len(scanner.relaxed_clauses)) + 1
    scanner.relaxed_clauses.push(scanner.clause_count)
    scanner.penalties.push(penalty)
    push_switch(scanner.switches, penalty, len(packed.rows))
    push_term(packed, 1, penalty)
    end_row(packed, AT_LEAST, 1, scanner.clause_line)


@kernel
def scan_cardinality(scanner: DimacsScanner, text: Bytes) -> None:
    start = len(scanner.packed.literals)
    skip_spaces(scanner.cursor, text)
    bound = scan_integer(scanner.cursor, text, NO_BOUND)
    scan_literals(scanner, text)
    size = len(scanner.packed.literals) - start
    end_row(scanner.packed, AT_LEAST, max(0, min(bound, size + 1)), scanner.clause_line)


@inline
def scan_clause(scanner: DimacsScanner, text: Bytes) -> None:
    start = len(scanner.packed.literals)
    weight = scan_weight(scanner, text) if scanner.has_weights else HARD
    scan_literals(scanner, text)
    if may_repeat(scanner.packed.literals, start):
        drop_repeats(scanner.packed, start, scanner.ranking)
    if weight == HARD:
        end_row(scanner.packed, AT_LEAST, 1, scanner.clause_line)
    else:
        end_soft_clause(scanner, start, weight)


@kernel
def scan_trailer(cursor: Cursor, text: Bytes) -> None:
    """SATLIB's files end with a line `%` and a line `0`."""
    cursor.position += 1
    if skip_comments(cursor, text) == ZERO and not is_digit(text[cursor.position + 1]):
        cursor.position += 1
    if skip_comments(cursor, text) != END:
        fail(cursor, AFTER_TRAILER)


@entry
def scan_clauses(scanner: DimacsScanner, text: Bytes) -> None:
    cursor = scanner.cursor
    while cursor.fault == 0 and skip_comments(cursor, text) != END:
        if text[cursor.position] == PERCENT:
            scan_trailer(cursor, text)
            return
        scanner.clause_line = cursor.line
        scanner.clause_count += 1
        if scanner.has_cardinalities and accept_letter(cursor, text, LETTER_K):
            scan_cardinality(scanner, text)
        else:
            scan_clause(scanner, text)


@entry
def place_helpers(scanner: DimacsScanner, own_count: int) -> None:
    """Number the helpers straight after the file's own variables."""
    shift = 2 * (MOST_VARIABLES - own_count)
    for switch in range(len(scanner.switches.rows)):
        scanner.switches.literals[switch] -= shift
        scanner.packed.literals[scanner.packed.rows[scanner.switches.rows[switch]].end - 1] -= shift
    for index in range(len(scanner.penalties)):
        if scanner.penalties[index] >= 2 * MOST_VARIABLES:
            scanner.penalties[index] -= shift
