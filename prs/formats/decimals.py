"""Exact numbers of any size, from and to decimal text."""

import re
from typing import TYPE_CHECKING, TypeAlias

from prs.formats.limits import LARGEST_EXPONENT, MOST_DIGITS
from prs.formats.text import quote
from prs.problem.digits import SAFE_DIGITS, integer_text, parse_digits

if TYPE_CHECKING:
    from fractions import Fraction

Number: TypeAlias = "int | Fraction"

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"


class NumberError(ValueError):
    """The text is no number, or one past the limits."""


def is_number(word: str) -> bool:
    return re.fullmatch(f"[-+]?{UNSIGNED}", word) is not None


def parse_number(text: str) -> Number:
    """A decimal number, with an optional sign and exponent. Whole numbers come back as `int`."""
    if len(text) <= SAFE_DIGITS and text.isascii() and text.isdigit():
        return int(text)
    if len(text) > MOST_DIGITS + 1:
        raise NumberError(f"a number has more than the limit of {MOST_DIGITS} digits")
    if not is_number(text):
        raise NumberError(f"expected a number, found {quote(text)}")
    mantissa, _, exponent_text = text.lower().lstrip("+-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    exponent = parse_digits(exponent_text.lstrip("+-") or "0")
    if exponent > LARGEST_EXPONENT:
        raise NumberError(f"an exponent is past the limit of {LARGEST_EXPONENT}")
    shift = (-exponent if exponent_text.startswith("-") else exponent) - len(fraction)
    value = parse_digits(whole + fraction) * (-1 if text.startswith("-") else 1)
    return int(value * 10**shift) if shift >= 0 else divide(value, 10**-shift)


def divide(dividend: Number, divisor: Number) -> Number:
    if dividend % divisor == 0:
        return dividend // divisor
    from fractions import Fraction

    return Fraction(dividend, divisor)


def is_decimal(number: Number) -> bool:
    return bool(10 ** number.denominator.bit_length() % number.denominator == 0)


def signed_text(number: Number) -> str:
    return "+" * (number >= 0) + number_text(number)


def number_text(number: Number) -> str:
    """A decimal with no exponent, or `numerator/denominator` where no decimal is exact."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return integer_text(numerator)
    if not is_decimal(number):
        return f"{integer_text(numerator)}/{integer_text(denominator)}"
    places = denominator.bit_length()
    digits = integer_text(abs(numerator) * 10**places // denominator).zfill(places + 1)
    return f"{'-' * (numerator < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"
