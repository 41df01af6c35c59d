"""An integer program as an MPS or LP file states it."""

from functools import lru_cache

from prs.formats.decimals import Number, NumberError, parse_number
from prs.formats.text import Text

INFINITE_BOUND = 10**20  # as CPLEX, SCIP and HiGHS have it
INFINITY_WORDS = ("inf", "infinity")

_parse_number = lru_cache(maxsize=4096)(parse_number)


class Interval:
    """A limit of None is infinite."""

    __slots__ = ("lower", "upper")
    lower: "Number | None"
    upper: "Number | None"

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
        self.lower, self.upper = 0, None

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
        self.lower = self.upper = None

    def add(self, coefficient: Number, column: Column) -> None:
        total = self.terms.get(column, 0) + coefficient
        if total:
            self.terms[column] = total
        else:
            self.terms.pop(column, None)


class Program:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.columns: dict[str, Column] = {}
        self.constraints: list[Constraint] = []
        self.objective = Constraint(0)
        self.maximises = False
        self.warnings: list[tuple[int, str]] = []

    def column(self, name: str, line: int) -> Column:
        return self.columns.get(name) or self.columns.setdefault(name, Column(name, line))

    def number(self, word: str, line: int) -> Number:
        try:
            return _parse_number(word)
        except NumberError as error:
            raise self.text.error(line, str(error)) from None

    def limit(self, word: str, direction: int, line: int) -> "Number | None":
        if word.lower().lstrip("+-") not in INFINITY_WORDS:
            return self.number(word, line)
        if direction != (-1 if word.startswith("-") else 1):
            raise self.text.error(line, f"nothing can meet this limit of {word}")
        return None

    def set_bound(self, column: Column, word: str, direction: int, line: int) -> None:
        bound = self.limit(word, direction, line)
        if bound is not None and bound * direction >= INFINITE_BOUND:
            bound = None
        column.bound_line = line
        column.set_limit(bound, direction)
