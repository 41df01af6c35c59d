"""An integer program as an MPS or LP file states it."""

from functools import lru_cache
from typing import NamedTuple

from prs.formats.decimals import Number, NumberError, parse_number
from prs.formats.mip.rounding import ROUNDED_DIGITS, significant_digits, simple_fraction
from prs.formats.text import Text

INFINITE_BOUND = 10**20  # as CPLEX, SCIP and HiGHS have it
INFINITY_WORDS = ("inf", "infinity")
SEVERAL_OBJECTIVES = "several objectives are not supported; keep one, or add them up with weights"


class Numeral(NamedTuple):
    word: str
    line: int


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


class Interval:
    """A limit of None is infinite."""

    __slots__ = ("lower", "noise", "upper")
    noise: Numeral | None  # one of its numbers that looks rounded, and is taken as it stands
    lower: "Number | None"
    upper: "Number | None"

    def holds(self, value: Number) -> bool:
        return (self.lower is None or self.lower <= value) and (self.upper is None or value <= self.upper)

    def set_limit(self, limit: "Number | None", direction: int) -> None:
        """Set the lower limit (direction -1), the upper one (1), or both (0)."""
        if direction <= 0:
            self.lower = limit
        if direction >= 0:
            self.upper = limit


class Column(Interval):
    """A variable."""

    __slots__ = ("bound_line", "is_integer", "line", "name")

    def __init__(self, name: str, line: int) -> None:
        self.name = name
        self.line = line
        self.bound_line = 0
        self.is_integer = False
        self.lower, self.upper, self.noise = 0, None, None

    def tighten(self, lower: "Number | None", upper: "Number | None") -> None:
        if lower is not None:
            self.lower = lower if self.lower is None else max(self.lower, lower)
        if upper is not None:
            self.upper = upper if self.upper is None else min(self.upper, upper)


class Constraint(Interval):
    """`lower <= sum + constant <= upper`, or the objective."""

    __slots__ = ("constant", "line", "terms")

    def __init__(self, line: int) -> None:
        self.line = line
        self.terms: dict[Column, Number] = {}
        self.constant: Number = 0
        self.lower = self.upper = self.noise = None

    def add(self, coefficient: Number, column: Column) -> None:
        total = self.terms.get(column, 0) + coefficient
        if total:
            self.terms[column] = total
        else:
            self.terms.pop(column, None)


class Program:
    def __init__(self, text: Text, keep_digits: bool) -> None:
        self.text = text
        self.keep_digits = keep_digits
        self.fractions: dict[str, tuple[int, Number]] = {}  # the first line and the value of each word read as one
        self.columns: dict[str, Column] = {}
        self.constraints: list[Constraint] = []
        self.objective = Constraint(0)
        self.maximises = False
        self.warnings: list[tuple[int, str]] = []

    def column(self, name: str, line: int) -> Column:
        return self.columns.get(name) or self.columns.setdefault(name, Column(name, line))

    def number(self, word: str, line: int, owner: Interval) -> Number:
        try:
            value, is_fraction, is_noisy = interpret(word, self.keep_digits)
        except NumberError as error:
            raise self.text.error(line, str(error)) from None
        if is_fraction:
            self.fractions.setdefault(word.lstrip("+-"), (line, max(value, -value)))
        elif is_noisy and owner.noise is None:
            owner.noise = Numeral(word.lstrip("+-"), line)
        return value

    def limit(self, word: str, direction: int, line: int, owner: Interval) -> "Number | None":
        if word.lower().lstrip("+-") not in INFINITY_WORDS:
            return self.number(word, line, owner)
        if direction != (-1 if word.startswith("-") else 1):
            raise self.text.error(line, f"nothing can meet this limit of {word}")
        return None

    def set_bound(self, column: Column, word: str, direction: int, line: int) -> None:
        bound = self.limit(word, direction, line, column)
        if bound is not None and bound * direction >= INFINITE_BOUND:
            bound = None
        column.bound_line = line
        column.set_limit(bound, direction)
