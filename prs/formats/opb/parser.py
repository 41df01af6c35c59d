"""The compiled parser of OPB and WBO. It packs ordinary rows, and lists the others for Python to finish."""

from prs.encode.soft_rows import RELAXABLE_SIZE
from prs.formats.limits import MOST_FACTORS
from prs.formats.opb.labels import NO_GOAL, PRESERVED, SOFT, Labels, parse_labels
from prs.formats.opb.tokens import (
    BOTH_ARROWS,
    CLOSING_BRACKET,
    FAULTS,
    LEFT_ARROW,
    NO_ARROW,
    OPENING_BRACKET,
    QUOTE,
    SEMICOLON,
    STAR,
    TILDE,
    UNEQUAL,
    accept,
    advance,
    arrow_at,
    literals_end,
    relation_at,
    scan_number,
    scan_signs,
    scan_unsigned,
    skip_comments,
    starts_literal,
    starts_name,
)
from prs.formats.opb.variables import Variables, product_literal, scan_name, scan_quoted_name
from prs.formats.scanning import END, LONG, Cursor, fail, starts_number
from prs.native import Bytes, Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.sorting import push_ranked
from prs.problem.packing import push_term
from prs.problem.rows import EQUAL, PackedRows, end_row

HARD = 4 * LONG  # no scanned weight is this large

NO_TERM = FAULTS.new("expected a term or a comparison such as '>=', found {found}")
NO_VARIABLE = FAULTS.new("expected a variable, found {found}")
NO_SEMICOLON = FAULTS.new("expected ';', found {found}")
NO_OBJECTIVE_TERM = FAULTS.new("expected a term or the ';' that ends the objective, found {found}")
NO_WEIGHT = FAULTS.new("expected a weight in brackets, found {found}")
SECOND_OBJECTIVE = FAULTS.new(
    "this is a second objective, and PRS optimises only one; keep one, or add them up with weights"
)
LONG_PRODUCT = FAULTS.new(f"a product has more than the limit of {MOST_FACTORS} literals")
MANY_CONDITIONS = FAULTS.new("'<==' and '<==>' take exactly one literal on their left")
REIFIED_EQUALITY = FAULTS.new("'<==' and '<==>' take an inequality on their right, found {found}")


class OpbParser(Struct):
    cursor: Cursor
    variables: Variables
    packed: Ref[PackedRows]
    row_line: int
    first_open_line: int  # of a row that ends with its line, and has no semicolon
    unfinished: Vector[int]  # the rows that are soft, or have an arrow, long numbers or a relation that `Row` lacks
    weights: Vector[int]  # of those rows
    arrows: Vector[int]  # of those rows
    condition_counts: Vector[int]  # the literals left of an arrow are the first terms of its row
    has_unusual_rows: bool  # whether one of them needs more than `relax_rows`
    first_soft_line: int
    goal: int
    goal_line: int
    objective: PackedRows  # only its terms
    constants: Vector[int]  # of the objective; or the top of a WBO file
    preserved: Vector[Int32]  # literals
    inequality_count: int  # as a proof counts them
    labels: Labels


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
    weight = scan_number(cursor, text)
    if cursor.fault == 0 and not accept(cursor, text, CLOSING_BRACKET):
        fail(cursor, NO_WEIGHT)
    return weight


@kernel
def parse_conditions(parser: OpbParser, text: Bytes) -> int:
    """Push the literals left of an arrow as terms, if the row has one. Returns the arrow."""
    cursor = parser.cursor
    end = literals_end(text, cursor.position)
    arrow, count = arrow_at(text, end), 0
    if arrow == NO_ARROW:
        return NO_ARROW
    while cursor.fault == 0 and cursor.position < end:
        push_term(parser.packed, 0, parse_literal(parser, text))
        count += 1
    if count > 1 and arrow & LEFT_ARROW:
        fail(cursor, MANY_CONDITIONS)
    if cursor.fault == 0:
        advance(cursor, text, end + (4 if arrow == BOTH_ARROWS else 3))
    return arrow


@inline
def end_row_text(parser: OpbParser, text: Bytes, last_line: int) -> None:
    """The end of a line can stand for the semicolon. If only the last row lacks one, the file may be cut off."""
    cursor = parser.cursor
    following = text[cursor.position]
    if following == SEMICOLON or cursor.line == last_line or (following == END and parser.first_open_line == 0):
        end_statement(cursor, text, NO_SEMICOLON)
    elif parser.first_open_line == 0:
        parser.first_open_line = last_line


@kernel
def parse_row(parser: OpbParser, text: Bytes) -> None:
    cursor, first_term = parser.cursor, len(parser.packed.literals)
    weight = parse_weight(cursor, text) if accept(cursor, text, OPENING_BRACKET) else HARD
    arrow = parse_conditions(parser, text) if starts_literal(text, cursor.position) else NO_ARROW
    condition_count = len(parser.packed.literals) - first_term
    magnitude = parse_sum(parser, text, parser.packed, False)
    relation, length = relation_at(text, cursor.position)
    if cursor.fault or length == 0 or (arrow & LEFT_ARROW and (relation == EQUAL or relation == UNEQUAL)):
        fail(cursor, REIFIED_EQUALITY if length else NO_TERM)
        return
    advance(cursor, text, cursor.position + length)
    last_line = cursor.line
    bound = scan_number(cursor, text)
    end_row_text(parser, text, last_line)
    is_long = magnitude + abs(bound) >= (LONG if weight == HARD else RELAXABLE_SIZE)
    is_unusual = is_long or relation > EQUAL or arrow != NO_ARROW or weight < 0
    parser.has_unusual_rows |= is_unusual
    if weight != HARD and parser.first_soft_line == 0:
        parser.first_soft_line = parser.row_line
    if weight != HARD or is_unusual:
        parser.unfinished.push(len(parser.packed.rows))
        parser.weights.push(weight)
        parser.arrows.push(arrow)
        parser.condition_counts.push(condition_count)
    parser.inequality_count += 2 if relation == EQUAL or arrow == BOTH_ARROWS else 1
    end_row(parser.packed, relation, bound, parser.row_line)


@kernel
def parse_preserved(parser: OpbParser, text: Bytes) -> None:
    while parser.cursor.fault == 0 and text[parser.cursor.position] != SEMICOLON:
        parser.preserved.push(parse_literal(parser, text))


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
        goal = parse_labels(cursor, text, parser.labels, parser.inequality_count)
        if goal == NO_GOAL:
            parse_row(parser, text)
        elif goal == PRESERVED:
            parse_preserved(parser, text)
        else:
            parse_goal(parser, text, goal)
