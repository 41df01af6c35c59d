"""Comparing the weights of WCNF, which are decimal numbers of any length."""

from prs.formats.scanning import ZERO, digits_end, mantissa_end, scan_exponent
from prs.native import Bytes, inline, kernel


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
