"""Finding the fraction that a printed double stands for, as 0.333333333333 does for a third.

A number matches a fraction if they differ by less than a unit in its last digit, or by the error of a few operations on
doubles. About `0.6 * q * q * tolerance` of all numbers match some fraction with a denominator up to `q`, so a fraction
is simple only while that share is below one in a million. It is then the nearest one of so small a denominator.
"""

from functools import lru_cache
from math import isqrt

from prs.formats.decimals import Number, divide, parse_number
from prs.formats.mip.numerals import DOUBLE_PRECISION, DROPPED_ZEROS, LARGEST_DENOMINATOR, ODDS, ROUNDED_DIGITS

MOST_ROUNDED_DIGITS = 100
SHORT_DOUBLE = 10  # digits; about one double in a million is the nearest to so short a decimal

Ratio = tuple[int, int]


def significant_digits(word: str) -> str:
    return word.lower().partition("e")[0].replace(".", "").strip("+-0")


def is_near(number: Ratio, other: Ratio, precision: int) -> bool:
    """Whether they differ by less than one part in `precision`."""
    return abs(number[0] * other[1] - other[0] * number[1]) * precision < number[0] * other[1]


def simple_fraction(word: str, value: Number) -> "Number | None":
    """What `word`, whose exact value is not whole, was rounded from; or None if that is no simple fraction."""
    assert not isinstance(value, int)
    digits = significant_digits(word)
    if not ROUNDED_DIGITS - DROPPED_ZEROS <= len(digits) <= MOST_ROUNDED_DIGITS:
        return None
    number = numerator, denominator = abs(value.numerator), value.denominator
    precision = int(digits.ljust(ROUNDED_DIGITS, "0"))
    if precision > DOUBLE_PRECISION and is_near(number, abs(float(word)).as_integer_ratio(), precision):
        precision = DOUBLE_PRECISION
        if len(significant_digits(shortest := repr(float(word)))) <= SHORT_DOUBLE:
            return parse_number(shortest)
    room = denominator * precision // (numerator * ODDS)
    largest = min(isqrt(room), LARGEST_DENOMINATOR)
    candidates = [abs(value).limit_denominator(largest).as_integer_ratio()] if largest else []
    # Short decimals are rarer than fractions, so their denominators go further.
    if 10 <= room < 10**MOST_ROUNDED_DIGITS:
        power = 10 ** (len(str(room)) - 2)
        candidates.append(((2 * numerator * power + denominator) // (2 * denominator), power))
    for candidate in candidates:
        if is_near(number, candidate, precision):
            return divide(candidate[0] if value > 0 else -candidate[0], candidate[1])
    return None


@lru_cache(maxsize=4096)
def interpret(word: str, keep_digits: bool) -> tuple[Number, bool, bool]:
    """The value, whether that is a fraction other than the digits say, and whether it still looks rounded."""
    value = parse_number(word)
    if len(word) < ROUNDED_DIGITS - 1 or value.denominator == 1:
        return value, False, False
    fraction = simple_fraction(word, value)
    if fraction is None or (keep_digits and fraction != value):
        return value, False, len(significant_digits(word)) >= ROUNDED_DIGITS
    return fraction, fraction != value, False
