"""Whole numbers from and to their digits, whatever limit Python sets on `int` and `str`."""

from prs.native import Byte, Vector, inline

SAFE_DIGITS = 600  # Python's limit cannot be set lower than 640
SAFE_SIZE = 10**SAFE_DIGITS
MINUS, ZERO = b"-0"


def parse_digits(digits: str) -> int:
    if len(digits) <= SAFE_DIGITS:
        return int(digits)
    low = len(digits) // 2
    return int(parse_digits(digits[:-low]) * 10**low + parse_digits(digits[-low:]))


def integer_text(number: int) -> str:
    if abs(number) < SAFE_SIZE:
        return str(number)
    low_digits = number.bit_length() * 3 // 20
    high, low = divmod(abs(number), 10**low_digits)
    return "-" * (number < 0) + integer_text(high) + integer_text(low).zfill(low_digits)


@inline
def print_integer(text: Vector[Byte], number: int) -> None:
    if number < 0:
        text.push(MINUS)
    first, rest = len(text), abs(number)
    text.push(ZERO + rest % 10)
    while rest >= 10:
        rest //= 10
        text.push(ZERO + rest % 10)
    last = len(text) - 1
    while first < last:
        text[first], text[last] = text[last], text[first]
        first += 1
        last -= 1
