"""Taking the user's numbers as exact integers."""

import sys
from numbers import Number
from typing import Any


def is_numpy(value: object, kind: str = "ndarray") -> bool:
    """Without importing numpy: whoever has such a value has done so."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, getattr(numpy, kind, ()))


def whole(value: Any) -> int:
    if type(value) is int:
        return value
    if not isinstance(value, Number) and not is_numpy(value, "bool_"):
        raise TypeError(f"expected a whole number, not {described(value)}")
    number: Any = value
    try:
        if int(number) == number:
            return int(number)
    except (OverflowError, ValueError):
        raise ValueError(f"{value} is not a whole number; leave out a limit that is infinite") from None
    raise ValueError(
        f"{value} is not a whole number; multiply the constraint or objective by a factor that makes it so, or round"
    )


def described(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"a value of type {type(value).__name__}"
