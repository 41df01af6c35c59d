"""Finding the fraction that a printed double stands for, as 0.333333333333 does for a third.

A number matches a fraction if they differ by less than a unit in its last digit, or by the error of a few operations on
doubles. About `0.6 * q * q * tolerance` of all numbers match some fraction with a denominator up to `q`, so a fraction
is simple only while that share is below one in a million. It is then the nearest one of so small a denominator.
"""

from math import isqrt

from prs.formats.decimals import Number, divide

ROUNDED_DIGITS = 12  # the fewest that modelling tools print
DROPPED_ZEROS = 2  # they print 1/27 as 0.037037037037, without its twelfth digit
MOST_ROUNDED_DIGITS = 100
DOUBLE_PRECISION = 1 << 49  # 8 to 16 units in a double's last place
ODDS = 10**6  # against a match by chance
LARGEST_DENOMINATOR = 10_000  # a row is scaled by the least common multiple of its denominators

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
