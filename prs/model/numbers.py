"""Taking the user's numbers exactly."""

import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Number, Rational
from typing import Any

MOST_FLOAT_DIGITS = 12  # a float with more is the result of rounding, so nobody means its digits


def is_numpy(value: object, kind: str = "ndarray") -> bool:
    """Without importing numpy: whoever has such a value has done so."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, getattr(numpy, kind, ()))


def exact(value: Any) -> Any:
    """An int, or else a Fraction. A float stands for the decimal that it prints as, so 0.1 is a tenth."""
    if type(value) is int:
        return value
    if _is_whole(value, "a number"):
        return int(value)
    if isinstance(value, Rational):
        return Fraction(value)
    decimal = Decimal(str(value))
    if not isinstance(value, Decimal) and len(decimal.as_tuple().digits) > MOST_FLOAT_DIGITS:
        raise ValueError(f"{value} looks rounded; give a Fraction, or round() it to the digits that matter")
    return Fraction(decimal)


def whole(value: Any) -> int:
    if type(value) is not int and not _is_whole(value, "a whole number"):
        raise ValueError(f"{value} is not a whole number")
    return int(value)


def _is_whole(value: Any, expected: str) -> bool:
    number: Any = value
    if not isinstance(value, Number) and not is_numpy(value, "bool_"):
        raise TypeError(f"expected {expected}, not {described(value)}")
    try:
        return bool(int(number) == number)
    except (OverflowError, ValueError):
        raise ValueError(f"{value} is not a finite number; leave out a limit that is infinite") from None


def described(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"a value of type {type(value).__name__}"
