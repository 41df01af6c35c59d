"""Scanning and comparing the weights of WCNF, which are decimal numbers of any length."""

from prs.formats.limits import MOST_DIGITS
from prs.formats.scanning import LETTER_E, LONG, LOWER_CASE, MINUS, PLUS, POINT, ZERO, digits_end, is_digit, scan_digits
from prs.native import Bytes, inline, kernel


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
def scan_decimal(text: Bytes, start: int) -> tuple[int, int]:
    """The scanned number, and where it ends. That is at `start` if there is no number."""
    value, point = scan_digits(text, start)
    if point == start and not (text[point] == POINT and is_digit(text[point + 1])):
        return 0, start
    _, end = scan_exponent(text, mantissa_end(text, point))
    return value if end == point else LONG + start, end


@inline
def digit_at(text: Bytes, start: int, point: int, end: int, place: int) -> int:
    """The digit of a mantissa that counts 10 to the power of `place`."""
    position = point - place - (place >= 0)
    return text[position] - ZERO if start <= position < end else 0


@kernel
def is_below(text: Bytes, left: int, right: int) -> bool:
    """Compare the unsigned numbers at two positions."""
    left_point, right_point = digits_end(text, left), digits_end(text, right)
    left_end, right_end = mantissa_end(text, left_point), mantissa_end(text, right_point)
    left_shift, _ = scan_exponent(text, left_end)
    right_shift, _ = scan_exponent(text, right_end)
    place = max(left_point - left + left_shift, right_point - right + right_shift)
    while place > min(left_point - left_end + left_shift, right_point - right_end + right_shift) - 1:
        left_digit = digit_at(text, left, left_point, left_end, place - left_shift)
        right_digit = digit_at(text, right, right_point, right_end, place - right_shift)
        if left_digit != right_digit:
            return left_digit < right_digit
        place -= 1
    return False
