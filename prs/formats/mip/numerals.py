"""The exact values of the numerals that fit in a word, and that cannot stand for a rounded fraction.

The test here is a sieve before that of `rounding.py`, which alone says yes. A fraction as near as it asks for is a
convergent of the number's continued fraction (Legendre), so Euclid's algorithm meets it.
"""

from prs.encode.mixed.matrix import NOT_PACKED
from prs.formats.scanning import MINUS, POINT, SHORT_DIGITS, ZERO, after_sign, is_digit
from prs.native import Bytes, inline, kernel

ROUNDED_DIGITS = 12  # the fewest that modelling tools print
DROPPED_ZEROS = 2  # they print 1/27 as 0.037037037037, without its twelfth digit
DOUBLE_PRECISION = 1 << 49  # 8 to 16 units in a double's last place
ODDS = 10**6  # against a match by chance
LARGEST_DENOMINATOR = 10_000  # a row is scaled by the least common multiple of its denominators
LEAST_ROUNDED = 10 ** (ROUNDED_DIGITS - 1)  # as digits with no point
LEAST_SUSPECT = LEAST_ROUNDED // 10**DROPPED_ZEROS
SHORTENING = 10 * ODDS // 10**DROPPED_ZEROS  # a short decimal that matches is a multiple of this, in the last place
WORD = 10**SHORT_DIGITS


@inline
def exponent_of(numeral: Bytes, letter: int) -> int:
    size = 0
    for position in range(after_sign(numeral, letter + 1), len(numeral)):
        size = 10 * size + (numeral[position] - ZERO)
    return -size if numeral[letter + 1] == MINUS else size


@kernel
def decimal_ratio(numeral: Bytes) -> tuple[int, int]:
    """Of its size. The denominator is the least power of ten, or NOT_PACKED."""
    digits, exponent, step = 0, 0, 0
    for position in range(after_sign(numeral, 0), len(numeral)):
        if numeral[position] == POINT:
            step = 1
        elif not is_digit(numeral[position]):
            exponent += exponent_of(numeral, position)
            break
        elif digits >= WORD // 10:
            return 0, NOT_PACKED
        else:
            digits, exponent = 10 * digits + (numeral[position] - ZERO), exponent - step
    while exponent < 0 and digits % 10 == 0:
        digits, exponent = digits // 10, exponent + 1
    while exponent > 0 and digits < WORD // 10:
        digits, exponent = 10 * digits, exponent - 1
    if exponent > 0 or exponent < -SHORT_DIGITS:
        return 0, NOT_PACKED
    denominator = 1
    for _ in range(-exponent):
        denominator *= 10
    return digits, denominator


@kernel
def may_be_simple(digits: int, denominator: int) -> bool:
    if denominator <= 1 or digits < LEAST_SUSPECT:
        return False
    slack = digits // DOUBLE_PRECISION + 1  # in the last place
    if (digits + slack) % SHORTENING <= 2 * slack:
        return True
    room = denominator // (ODDS // 10**DROPPED_ZEROS)
    # `error` is how far `size` times the number is from a whole one, in the last place.
    last_size, size, last_error, error = 0, 1, denominator, digits % denominator
    while size <= LARGEST_DENOMINATOR and size * size <= room:
        if error <= size * slack:
            return True
        quotient = min(last_error // error, LARGEST_DENOMINATOR + 1)
        last_size, size, last_error, error = size, last_size + quotient * size, error, last_error % error
    return False
