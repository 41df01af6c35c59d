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
    fault: int  # 0, or a number from `Faults`; the cursor then stands at what is wrong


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
def after_sign(text: Bytes, position: int) -> int:
    return position + (text[position] == MINUS or text[position] == PLUS)


@inline
def mantissa_end(text: Bytes, point: int) -> int:
    return digits_end(text, point + 1) if text[point] == POINT else point


@kernel
def scan_exponent(text: Bytes, position: int) -> tuple[int, int]:
    """The exponent that stands here or else 0, and where it ends."""
    if text[position] | LOWER_CASE != LETTER_E or not is_digit(text[after_sign(text, position + 1)]):
        return 0, position
    size, end = scan_digits(text, after_sign(text, position + 1))
    return min(size, MOST_DIGITS) * (-1 if text[position + 1] == MINUS else 1), end


@inline
def starts_number(text: Bytes, position: int) -> bool:
    return is_digit(text[position]) or (text[position] == POINT and is_digit(text[position + 1]))


@inline
def scan_decimal(text: Bytes, start: int) -> tuple[int, int]:
    """The scanned number that starts here, and where it ends."""
    value, end = scan_digits(text, start)
    if text[end] == POINT or text[end] | LOWER_CASE == LETTER_E:
        value = LONG + start
        _, end = scan_exponent(text, mantissa_end(text, end))
    return value, end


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


class Faults:
    """A scanner's messages. Kernels have no strings, so they stop with the number of one."""

    def __init__(self, cut_off: str) -> None:
        self.messages = [cut_off]

    def new(self, message: str) -> int:
        self.messages.append(message)
        return len(self.messages) - 1

    def error(self, text: Text, cursor: Cursor, row_line: int) -> InputError:
        if text.data[cursor.position] == END:
            return text.error(row_line, self.messages[0])
        return text.error(cursor.line, self.messages[cursor.fault].format(found=text.found_at(cursor.position)))
