"""The compiled parser of OPB and WBO. It packs ordinary rows, and lists the others for Python to finish."""

from prs.formats.limits import MOST_FACTORS
from prs.formats.opb_tokens import (
    AT_SIGN,
    CLOSING_BRACKET,
    COLON,
    LONG_PRODUCT,
    NO_OBJECTIVE_TERM,
    NO_SEMICOLON,
    NO_TERM,
    NO_VARIABLE,
    NO_WEIGHT,
    OPENING_BRACKET,
    QUOTE,
    SECOND_OBJECTIVE,
    SEMICOLON,
    STAR,
    TILDE,
    accept,
    advance,
    quoted_end,
    relation_at,
    scan_number,
    scan_signs,
    scan_unsigned,
    skip_comments,
    starts_literal,
    starts_name,
    starts_number,
    word_end,
)
from prs.formats.opb_variables import Variables, product_literal, scan_name, scan_quoted_name
from prs.formats.scanning import END, LONG, LOWER_CASE, MINUS, SPACE, TAB, Cursor, fail
from prs.formats.soft_rows import RELAXABLE_SIZE
from prs.native import Bytes, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import push_ranked
from prs.problem.packing import push_term
from prs.problem.rows import EQUAL, PackedRows, end_row

HARD = -1
NO_GOAL, MINIMISE, MAXIMISE, SOFT = range(4)
# Keywords as numbers, since kernels have no strings.
MIN_WORD, MINIMIZE_WORD, MINIMISE_WORD, MAX_WORD, MAXIMIZE_WORD, MAXIMISE_WORD, SOFT_WORD = map(
    int.from_bytes, (b"min", b"minimize", b"minimise", b"max", b"maximize", b"maximise", b"soft")
)


class OpbParser(Struct):
    cursor: Cursor
    variables: Variables
    packed: Ref[PackedRows]
    row_line: int
    unfinished: Vector[int]  # the rows that are soft, or have long numbers or a relation that `Row` lacks
    weights: Vector[int]  # of those rows
    has_unusual_rows: bool  # whether one of them needs more than `relax_rows`
    first_soft_line: int
    goal: int
    goal_line: int
    objective: PackedRows  # only its terms
    constants: Vector[int]  # of the objective; or the top of a WBO file


@inline
def parse_literal(parser: OpbParser, text: Bytes) -> int:
    cursor = parser.cursor
    negated = 0
    while accept(cursor, text, TILDE):
        negated ^= 1
    if starts_name(text, cursor.position):
        variable, end = scan_name(cursor, text, parser.variables)
        advance(cursor, text, end)
        return 2 * variable + negated
    if text[cursor.position] == QUOTE:
        return 2 * scan_quoted_name(cursor, text, parser.variables) + negated
    fail(cursor, NO_VARIABLE)
    return 0


@inline
def at_factor(cursor: Cursor, text: Bytes) -> bool:
    return cursor.fault == 0 and (accept(cursor, text, STAR) or starts_literal(text, cursor.position))


@kernel
def parse_product(parser: OpbParser, text: Bytes, first: int) -> int:
    factors = parser.variables.factors
    factors.clear()
    push_ranked(factors, first, 0)
    while len(factors) == 1 or at_factor(parser.cursor, text):
        push_ranked(factors, parse_literal(parser, text), 0)
        if len(factors) > MOST_FACTORS:
            fail(parser.cursor, LONG_PRODUCT)
    return product_literal(parser.cursor, parser.variables)


@kernel
def parse_sum(parser: OpbParser, text: Bytes, target: PackedRows, is_objective: bool) -> int:
    """Push the terms. Returns the sum of their sizes, or LONG if that is less."""
    cursor = parser.cursor
    magnitude = 0
    while cursor.fault == 0:
        sign = scan_signs(cursor, text)
        has_number = starts_number(text, cursor.position)
        size = scan_unsigned(cursor, text) if has_number else 1
        coefficient = -size if sign < 0 else size
        if at_factor(cursor, text):
            literal = parse_literal(parser, text)
            push_term(target, coefficient, parse_product(parser, text, literal) if at_factor(cursor, text) else literal)
            magnitude = min(LONG, magnitude + size)
        elif sign == 0 and not has_number:
            break
        elif not has_number or starts_number(text, cursor.position) or (size != 0 and not is_objective):
            fail(cursor, NO_VARIABLE)
        elif is_objective:
            parser.constants.push(coefficient)
    return magnitude


@inline
def end_statement(cursor: Cursor, text: Bytes, fault: int) -> None:
    if cursor.fault == 0 and text[cursor.position] == SEMICOLON:
        cursor.position += 1
    else:
        fail(cursor, fault)


@kernel
def parse_weight(cursor: Cursor, text: Bytes) -> int:
    if text[cursor.position] == MINUS:
        fail(cursor, NO_WEIGHT)
        return 0
    weight = scan_number(cursor, text)
    if cursor.fault == 0 and (weight < 0 or not accept(cursor, text, CLOSING_BRACKET)):
        fail(cursor, NO_WEIGHT)
    return weight


@kernel
def parse_row(parser: OpbParser, text: Bytes) -> None:
    cursor = parser.cursor
    weight = parse_weight(cursor, text) if accept(cursor, text, OPENING_BRACKET) else HARD
    magnitude = parse_sum(parser, text, parser.packed, False)
    relation, length = relation_at(text, cursor.position)
    if cursor.fault or length == 0:
        fail(cursor, NO_TERM)
        return
    advance(cursor, text, cursor.position + length)
    bound = scan_number(cursor, text)
    end_statement(cursor, text, NO_SEMICOLON)
    is_unusual = relation > EQUAL or magnitude + abs(bound) >= (LONG if weight == HARD else RELAXABLE_SIZE)
    parser.has_unusual_rows |= is_unusual
    if weight != HARD and parser.first_soft_line == 0:
        parser.first_soft_line = parser.row_line
    if weight != HARD or is_unusual:
        parser.unfinished.push(len(parser.packed.rows))
        parser.weights.push(weight)
    end_row(parser.packed, relation, bound, parser.row_line)


@kernel
def goal_named(word: Bytes) -> int:
    code = 0
    for index in range(len(word)):
        if index == 8 or word[index] > TILDE:
            return NO_GOAL
        code = code << 8 | word[index] | LOWER_CASE
    if code == MIN_WORD or code == MINIMIZE_WORD or code == MINIMISE_WORD:
        return MINIMISE
    if code == MAX_WORD or code == MAXIMIZE_WORD or code == MAXIMISE_WORD:
        return MAXIMISE
    return SOFT if code == SOFT_WORD else NO_GOAL


@inline
def parse_label(cursor: Cursor, text: Bytes) -> int:
    """Skip `@name` or `name:`, if it is there. Returns the goal that it introduces."""
    start = cursor.position
    end = quoted_end(text, start) if text[start] == QUOTE else word_end(text, start)
    after = end
    while text[after] == SPACE or text[after] == TAB:
        after += 1
    if end > start and text[after] == COLON:
        advance(cursor, text, after + 1)
        return goal_named(text[start:end])
    if text[start] == AT_SIGN:
        advance(cursor, text, end)
    return NO_GOAL


@kernel
def parse_goal(parser: OpbParser, text: Bytes, goal: int) -> None:
    cursor = parser.cursor
    if parser.goal != NO_GOAL:
        cursor.line = parser.row_line
        fail(cursor, SECOND_OBJECTIVE)
    parser.goal, parser.goal_line = goal, parser.row_line
    if goal != SOFT:
        parse_sum(parser, text, parser.objective, True)
    elif cursor.fault == 0 and text[cursor.position] != SEMICOLON:
        parser.constants.push(scan_number(cursor, text))
    end_statement(cursor, text, NO_SEMICOLON if goal == SOFT else NO_OBJECTIVE_TERM)


@entry
def parse_statements(parser: OpbParser, text: Bytes) -> None:
    cursor = parser.cursor
    while cursor.fault == 0 and skip_comments(cursor, text, 0) != END:
        parser.row_line = cursor.line
        if text[cursor.position] == SEMICOLON:
            cursor.position += 1
            continue
        goal = parse_label(cursor, text)
        if goal == NO_GOAL:
            parse_row(parser, text)
        else:
            parse_goal(parser, text, goal)
