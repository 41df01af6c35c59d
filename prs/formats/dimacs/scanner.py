"""The compiled tokeniser of CNF, KNF and WCNF."""

from prs.encode.switches import Switches, push_switch
from prs.formats.dimacs.weights import is_below
from prs.formats.dimacs.xors import push_xor
from prs.formats.limits import TOO_MANY_VARIABLES
from prs.formats.scanning import (
    END,
    LETTER_E,
    LETTER_X,
    LOWER_CASE,
    MINUS,
    ZERO,
    Cursor,
    Faults,
    after_sign,
    digits_end,
    fail,
    is_digit,
    is_space,
    scan_decimal,
    scan_digits,
    skip_rest_of_line,
    skip_spaces,
    starts_number,
)
from prs.native import Bytes, Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import Ranked, push_ranked, sort_ranking
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, end_row

LETTER_A, LETTER_C, LETTER_H, LETTER_K, PERCENT, LESS, EQUALS, GREATER = b"achk%<=>"
HARD = -(1 << 62)  # no scanned number
SHORT_CLAUSE = 24

FAULTS = Faults("the file ends inside this clause, which has no closing 0")
NO_LITERAL = FAULTS.new("expected a literal or 0, found {found}")
NO_WEIGHT = FAULTS.new("expected 'h' or a weight, found {found}")
NO_BOUND = FAULTS.new("expected a whole number after 'k', found {found}")
LARGE_VARIABLE = FAULTS.new("{found} needs " + TOO_MANY_VARIABLES)
NO_LIMIT = FAULTS.new("expected a whole number after the comparison, found {found}")
SOFT_COUNT = FAULTS.new("a row with a comparison must be hard; WBO has soft ones")
ASSUMPTIONS = FAULTS.new(
    "a line that starts with {found} holds iCNF's assumptions or QDIMACS's quantifiers: not supported"
)
AFTER_TRAILER = FAULTS.new("expected nothing after the closing '%', found {found}")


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
    helper_count: int
    is_extended: bool  # by an XOR, a comparison, or a weight that is not a natural number in plain digits
    weights: Vector[int]  # scanned numbers
    penalties: Vector[Int32]  # the literals that cost them; helpers count from MOST_VARIABLES until they are placed
    relaxed_clauses: Vector[int]  # each helper's clause, counting from 1
    ranking: Vector[Ranked]
    xor_literals: Vector[Int32]


@entry
def skip_comments(cursor: Cursor, text: Bytes) -> int:
    """Returns the character that it stops at."""
    while skip_spaces(cursor, text) | LOWER_CASE == LETTER_C:
        skip_rest_of_line(cursor, text)
    return text[cursor.position]


@inline
def scan_integer(cursor: Cursor, text: Bytes, fault: int) -> int:
    sign, start = text[cursor.position], after_sign(text, cursor.position)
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
    digits = after_sign(text, start)
    size, end = scan_decimal(text, digits)
    if not starts_number(text, digits) or not is_space(text[end]):
        fail(cursor, NO_WEIGHT)
        return HARD
    cursor.position = end
    if text[start] == MINUS or end != digits_end(text, digits):
        scanner.is_extended = True
    if text[start] == MINUS:
        return -size
    return HARD if scanner.top_position and not is_below(text, digits, scanner.top_position) else size


@kernel
def end_soft_clause(scanner: DimacsScanner, start: int, weight: int) -> None:
    """As VeriPB has it: a unit goes straight into the objective, and any other clause gets a negated helper."""
    packed = scanner.packed
    scanner.weights.push(weight)
    if len(packed.literals) == start + 1:
        scanner.penalties.push(packed.literals.pop() ^ 1)
        packed.coefficients.pop()
        return
    penalty = 2 * (MOST_VARIABLES + scanner.helper_count) + 1
    scanner.helper_count += 1
    scanner.relaxed_clauses.push(scanner.clause_count)
    scanner.penalties.push(penalty)
    push_switch(scanner.switches, penalty, len(packed.rows))
    push_term(packed, 1, penalty)
    end_row(packed, AT_LEAST, 1, scanner.clause_line)
    if weight < 0:  # a reward must not be claimed while the clause holds
        for term in range(start, len(packed.literals) - 1):
            push_term(packed, 1, packed.literals[term] ^ 1)
            push_term(packed, 1, penalty ^ 1)
            end_row(packed, AT_LEAST, 1, scanner.clause_line)


@inline
def end_count(scanner: DimacsScanner, start: int, least: int) -> None:
    size = len(scanner.packed.literals) - start
    end_row(scanner.packed, AT_LEAST, max(0, min(least, size + 1)), scanner.clause_line)


@kernel
def scan_cardinality(scanner: DimacsScanner, text: Bytes) -> None:
    start = len(scanner.packed.literals)
    skip_spaces(scanner.cursor, text)
    bound = scan_integer(scanner.cursor, text, NO_BOUND)
    scan_literals(scanner, text)
    end_count(scanner, start, bound)


@kernel
def scan_comparison(scanner: DimacsScanner, text: Bytes, start: int) -> None:
    """CNF+ has `<= 2` or `>= 2` in the place of a clause's 0."""
    cursor, literals = scanner.cursor, scanner.packed.literals
    is_at_most = text[cursor.position] == LESS
    cursor.position += 2
    skip_spaces(cursor, text)
    bound, line = scan_integer(cursor, text, NO_LIMIT), cursor.line
    if is_at_most:
        for term in range(start, len(literals)):
            literals[term] ^= 1
    end_count(scanner, start, len(literals) - start - bound if is_at_most else bound)
    scanner.is_extended = True
    if cursor.fault == 0 and skip_spaces(cursor, text) == ZERO and cursor.line == line:
        cursor.position += is_space(text[cursor.position + 1])


@kernel
def scan_xor(scanner: DimacsScanner, text: Bytes) -> None:
    packed, start = scanner.packed, len(scanner.packed.literals)
    scanner.cursor.position += 1
    scan_literals(scanner, text)
    for literal in packed.literals[start:]:
        scanner.xor_literals.push(literal)
    packed.literals.truncate(start)
    packed.coefficients.truncate(start)
    first_helper = MOST_VARIABLES + scanner.helper_count
    scanner.helper_count += push_xor(packed, scanner.switches, scanner.xor_literals, first_helper, scanner.clause_line)
    scanner.is_extended = True


@inline
def at_comparison(text: Bytes, position: int) -> bool:
    return (text[position] == LESS or text[position] == GREATER) and text[position + 1] == EQUALS


@inline
def scan_clause(scanner: DimacsScanner, text: Bytes) -> None:
    cursor, start = scanner.cursor, len(scanner.packed.literals)
    weight = scan_weight(scanner, text) if scanner.has_weights else HARD
    scan_literals(scanner, text)
    if cursor.fault == NO_LITERAL and at_comparison(text, cursor.position):
        cursor.fault = 0 if weight == HARD else SOFT_COUNT
        if weight == HARD:
            scan_comparison(scanner, text, start)
        return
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
        letter = text[cursor.position] | LOWER_CASE
        if scanner.has_cardinalities and accept_letter(cursor, text, LETTER_K):
            scan_cardinality(scanner, text)
        elif letter == LETTER_X and not scanner.has_weights:
            scan_xor(scanner, text)
        elif (letter == LETTER_A or letter == LETTER_E) and is_space(text[cursor.position + 1]):
            fail(cursor, ASSUMPTIONS)
        else:
            scan_clause(scanner, text)


@kernel
def shift_helpers(literals: Vector[Int32], shift: int) -> None:
    for index in range(len(literals)):
        if literals[index] >= 2 * MOST_VARIABLES:
            literals[index] -= shift


@entry
def place_helpers(scanner: DimacsScanner, own_count: int) -> None:
    """Number the helpers straight after the file's own variables."""
    shift = 2 * (MOST_VARIABLES - own_count)
    for switch in range(len(scanner.switches.rows)):
        scanner.switches.literals[switch] -= shift
    shift_helpers(scanner.packed.literals, shift)
    shift_helpers(scanner.penalties, shift)
