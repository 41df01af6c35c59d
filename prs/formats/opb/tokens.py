"""The compiled tokeniser of OPB and WBO: gaps, numbers, words and comparisons."""

from prs.formats.limits import TOO_MANY_VARIABLES
from prs.formats.scanning import (
    END,
    LINE_FEED,
    LOWER_CASE,
    MINUS,
    PLUS,
    SPACE,
    TAB,
    Cursor,
    Faults,
    fail,
    scan_decimal,
    skip_rest_of_line,
    skip_spaces,
    starts_number,
)
from prs.native import Bytes, inline, kernel, rare
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL

STAR, SLASH, TILDE, QUOTE, BACKSLASH, COLON, SEMICOLON, AT_SIGN = b'*/~"\\:;@'
OPENING_BRACKET, CLOSING_BRACKET, UNDERSCORE, DOLLAR, LETTER_A, LETTER_Z = b"[]_$az"
LESS_SIGN, EQUALS_SIGN, GREATER_SIGN, EXCLAMATION_MARK = b"<=>!"
# A bit for each character below `?` that ends a word.
DELIMITERS = sum(1 << character for character in (*range(SPACE + 1), *b'!"*+/:;<=>'))
# The bytes of typographic punctuation and mathematical signs in UTF-8.
SYMBOL, PUNCTUATION, RELATIONS = 0xE2, 0x80, 0x89
AT_LEAST_SYMBOL, AT_MOST_SYMBOL, UNEQUAL_SYMBOL = 0xA5, 0xA4, 0xA0

GREATER, LESS, UNEQUAL = 4, 5, 6  # relations that only exist while a file is read
NO_ARROW, RIGHT_ARROW, LEFT_ARROW, BOTH_ARROWS = range(4)  # as bits

FAULTS = Faults("the file ends inside this row, which has no closing ';'")
NO_NUMBER = FAULTS.new("expected a number, found {found}")
OPEN_QUOTE = FAULTS.new("the quoted name {found} does not end on its line")
OPEN_COMMENT = FAULTS.new("this comment has no closing '*/'")
MANY_VARIABLES = FAULTS.new(TOO_MANY_VARIABLES)
CONTROL_IN_QUOTE = FAULTS.new("the quoted name that starts {found} holds a tab or another control character")


@rare
def skip_block_comment(cursor: Cursor, text: Bytes) -> bool:
    position, line = cursor.position + 2, cursor.line
    while text[position] != STAR or text[position + 1] != SLASH:
        if text[position] == END:
            fail(cursor, OPEN_COMMENT)
            return False
        line += text[position] == LINE_FEED
        position += 1
    cursor.position, cursor.line = position + 2, line
    return True


@kernel
def skip_comments(cursor: Cursor, text: Bytes, row_line: int) -> int:
    """A star starts a comment unless it continues `row_line`. Returns the character that it stops at."""
    while True:
        character = skip_spaces(cursor, text)
        if character == STAR and cursor.line > row_line:
            skip_rest_of_line(cursor, text)
        elif character != SLASH or text[cursor.position + 1] != STAR or not skip_block_comment(cursor, text):
            return character


@inline
def advance(cursor: Cursor, text: Bytes, position: int) -> int:
    """Go to the first token of a row at or after `position`, and return its first character."""
    cursor.position, line = position, cursor.line
    character = skip_spaces(cursor, text)
    return skip_comments(cursor, text, line) if character == STAR or character == SLASH else character


@inline
def accept(cursor: Cursor, text: Bytes, character: int) -> bool:
    if text[cursor.position] != character:
        return False
    advance(cursor, text, cursor.position + 1)
    return True


@inline
def is_in_word(text: Bytes, position: int) -> bool:
    character = text[position]
    if character <= GREATER_SIGN:
        return DELIMITERS >> character & 1 == 0
    if character == SYMBOL:
        return text[position + 1] != PUNCTUATION and text[position + 1] != RELATIONS
    return character != TILDE and character != 0x7F


@inline
def word_end(text: Bytes, position: int) -> int:
    while is_in_word(text, position):
        position += 1
    return position


@inline
def starts_name(text: Bytes, position: int) -> bool:
    character = text[position]
    if LETTER_A <= character | LOWER_CASE <= LETTER_Z or character == UNDERSCORE or character == DOLLAR:
        return True
    return character > 0x7F and is_in_word(text, position)


@inline
def starts_literal(text: Bytes, position: int) -> bool:
    return starts_name(text, position) or text[position] == TILDE or text[position] == QUOTE


@kernel
def quoted_end(text: Bytes, start: int) -> int:
    """The position after the closing quote, or `start` if the line has none."""
    position = start + 1
    while text[position] != QUOTE:
        position += text[position] == BACKSLASH
        if text[position] < SPACE:
            return start
        position += 1
    return position + 1


@rare
def quote_fault(text: Bytes, start: int) -> int:
    """Why `quoted_end` found no end."""
    position = start + 1
    while text[position] != QUOTE and text[position] != LINE_FEED:
        position += 1 + (text[position] == BACKSLASH and text[position + 1] != LINE_FEED)
    return CONTROL_IN_QUOTE if text[position] == QUOTE else OPEN_QUOTE


@kernel
def literals_end(text: Bytes, position: int) -> int:
    """Look ahead, past the literals that stand side by side on this line."""
    while True:
        while text[position] == SPACE or text[position] == TAB or text[position] == TILDE:
            position += 1
        end = quoted_end(text, position) if text[position] == QUOTE else position
        end = word_end(text, position) if starts_name(text, position) else end
        if end == position:
            return end
        position = end


@kernel
def arrow_at(text: Bytes, position: int) -> int:
    first = text[position]
    if (first != LESS_SIGN and first != EQUALS_SIGN) or text[position + 1] != EQUALS_SIGN:
        return NO_ARROW
    if first == EQUALS_SIGN:
        return RIGHT_ARROW if text[position + 2] == GREATER_SIGN else NO_ARROW
    if text[position + 2] != EQUALS_SIGN:
        return NO_ARROW
    return BOTH_ARROWS if text[position + 3] == GREATER_SIGN else LEFT_ARROW


@inline
def scan_unsigned(cursor: Cursor, text: Bytes) -> int:
    value, end = scan_decimal(text, cursor.position)
    advance(cursor, text, end)
    return value


@inline
def scan_signs(cursor: Cursor, text: Bytes) -> int:
    """1 or -1, or 0 if there is no sign. Scripts often write `+ -3`."""
    sign = 0
    while text[cursor.position] == PLUS or text[cursor.position] == MINUS:
        sign = -1 if (text[cursor.position] == MINUS) != (sign < 0) else 1
        advance(cursor, text, cursor.position + 1)
    return sign


@kernel
def scan_number(cursor: Cursor, text: Bytes) -> int:
    sign = scan_signs(cursor, text)
    if not starts_number(text, cursor.position):
        fail(cursor, NO_NUMBER)
        return 0
    return -scan_unsigned(cursor, text) if sign < 0 else scan_unsigned(cursor, text)


@inline
def relation_at(text: Bytes, position: int) -> tuple[int, int]:
    """The relation and its length, which is 0 if there is none."""
    first = text[position]
    second = END if first == END else text[position + 1]
    if first == GREATER_SIGN:
        return (AT_LEAST, 2) if second == EQUALS_SIGN else (GREATER, 1)
    if first == EQUALS_SIGN:
        if second == GREATER_SIGN or second == LESS_SIGN:
            return AT_LEAST if second == GREATER_SIGN else AT_MOST, 2
        return EQUAL, 2 if second == EQUALS_SIGN else 1
    if (first == LESS_SIGN and second == GREATER_SIGN) or (first == EXCLAMATION_MARK and second == EQUALS_SIGN):
        return UNEQUAL, 2
    if first == LESS_SIGN:
        return (AT_MOST, 2) if second == EQUALS_SIGN else (LESS, 1)
    third = text[position + 2] if first == SYMBOL and second == RELATIONS else END
    if third == AT_LEAST_SYMBOL or third == AT_MOST_SYMBOL:
        return AT_LEAST if third == AT_LEAST_SYMBOL else AT_MOST, 3
    return UNEQUAL, 3 if third == UNEQUAL_SYMBOL else 0
