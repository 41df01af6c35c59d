"""What the compiled tokenisers share: characters, a cursor, and numbers.

A scanned number below `LONG` in size is its own value. Any other number, long or with a fraction, stands as
`LONG` plus its position in the text, with its sign, until `exact` reads it in Python.
"""

import re
from collections.abc import Iterable

from prs.formats.decimals import UNSIGNED, Number, NumberError, parse_number
from prs.formats.limits import MOST_DIGITS
from prs.formats.text import Text
from prs.native import Bytes, Span, Struct, entry, inline, kernel
from prs.problem.errors import InputError
from prs.problem.rows import PACKED_LIMIT

END, TAB, LINE_FEED, CARRIAGE_RETURN, SPACE = b"\0\t\n\r "
PLUS, MINUS, POINT, ZERO, NINE, LETTER_E, LETTER_X = b"+-.09ex"
LOWER_CASE = 0x20  # the bit that makes a letter lower case

LONG = PACKED_LIMIT
SHORT_DIGITS = 18


class Cursor(Struct):
    position: int
    line: int
    fault: int  # 0, or the key of a message; the cursor then stands at what is wrong


@inline
def is_digit(character: int) -> bool:
    return ZERO <= character <= NINE


@inline
def is_space(character: int) -> bool:
    return character == SPACE or TAB <= character <= CARRIAGE_RETURN


@entry
def skip_spaces(cursor: Cursor, text: Bytes) -> int:
    """Returns the character that it stops at."""
    position = cursor.position
    while is_space(text[position]):
        cursor.line += text[position] == LINE_FEED
        position += 1
    cursor.position = position
    return text[position]


@kernel
def skip_rest_of_line(cursor: Cursor, text: Bytes) -> None:
    position = cursor.position
    while text[position] != LINE_FEED:
        position += 1
    cursor.position = position


@inline
def digits_end(text: Bytes, position: int) -> int:
    while is_digit(text[position]):
        position += 1
    return position


@inline
def scan_digits(text: Bytes, start: int) -> tuple[int, int]:
    """The scanned number, and where its digits end."""
    value, position = 0, start
    while is_digit(text[position]):
        if position - start == SHORT_DIGITS:
            return LONG + start, digits_end(text, position)
        value = value * 10 + (text[position] - ZERO)
        position += 1
    return value, position


@inline
def fail(cursor: Cursor, fault: int) -> None:
    """Only the first fault counts."""
    if cursor.fault == 0:
        cursor.fault = fault


def exact(text: Text, number: int) -> Number:
    """The value of a scanned number."""
    if -LONG < number < LONG:
        return number
    start = abs(number) - LONG
    match = re.compile(UNSIGNED.encode()).match(text.data, start, start + MOST_DIGITS + 2)
    assert match
    try:
        value = parse_number("+" + match[0].decode())
    except NumberError as error:
        raise text.error(text.line_at(start), str(error)) from None
    return value if number > 0 else -value


@entry
def are_short(numbers: Span[int]) -> bool:
    for number in numbers:
        if abs(number) >= LONG:
            return False
    return True


def exact_values(text: Text, numbers: Span[int]) -> Iterable[Number]:
    return numbers.view() if are_short(numbers) else [exact(text, number) for number in numbers]


def fault_error(text: Text, cursor: Cursor, messages: dict[int, str], row_line: int) -> InputError:
    if text.data[cursor.position] == END:
        return text.error(row_line, messages[0])
    return text.error(cursor.line, messages[cursor.fault].format(found=text.found_at(cursor.position)))
