"""An integer program as an MPS or LP file states it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from prs.formats.decimals import Number, NumberError, parse_number
from prs.formats.mip.coefficients import Coefficients
from prs.formats.mip.rounding import ROUNDED_DIGITS, significant_digits, simple_fraction
from prs.formats.mip.runs import Scanner, forget_run, intern_lines
from prs.formats.text import Text

INFINITE_BOUND = 10**20  # as CPLEX, SCIP and HiGHS have it
INFINITY_WORDS = ("inf", "infinity")
LONGEST_RUN = 8 << 20  # bytes, so that Ctrl-C is soon seen
SHORT_RUN = 8  # lines; Python reads so few in the time that a run takes to start and end
PATIENCE = 16  # short runs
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

    __slots__ = ("bit_count", "bound_line", "first_bit", "index", "is_integer", "line", "name")

    def __init__(self, name: str, line: int, index: int) -> None:
        self.index = index
        self.name = name
        self.line = line
        self.bound_line = self.first_bit = self.bit_count = 0
        self.is_integer = False
        self.lower, self.upper, self.noise = 0, None, None

    def set_bound(self, bound: "Number | None", direction: int, line: int) -> None:
        self.bound_line = line
        self.set_limit(None if bound is None or bound * direction >= INFINITE_BOUND else bound, direction)

    def tighten(self, lower: "Number | None", upper: "Number | None") -> None:
        if lower is not None:
            self.lower = lower if self.lower is None or lower > self.lower else self.lower
        if upper is not None:
            self.upper = upper if self.upper is None or upper < self.upper else self.upper


class Constraint(Interval):
    """`lower <= sum + constant <= upper`, or the objective."""

    __slots__ = ("constant", "index", "line")

    def __init__(self, line: int, index: int) -> None:
        self.line = line
        self.index = index  # in the matrix
        self.constant: Number = 0
        self.lower = self.upper = self.noise = None


class Program:
    def __init__(self, text: Text, keep_digits: bool) -> None:
        self.text = text
        self.keep_digits = keep_digits
        self.fractions: dict[str, tuple[int, Number]] = {}  # the first line and the value of each word read as one
        self.has_noise = False
        self.noisy_words: dict[int, str] = {}  # by the index of a value that a scanner found
        self.scanner = Scanner()
        self.short_runs = self.pause = 0
        self.coefficients = Coefficients(self.scanner.matrix)
        self.columns: dict[str, Column] = {}
        self.column_list: list[Column] = []
        self.rows: list[Constraint] = []  # the objective too, and those that are left out
        self.constraints: list[Constraint] = []
        self.objective = Constraint(0, -1)
        self.maximises = False
        self.warnings: list[tuple[int, str]] = []

    def column(self, name: str, line: int) -> Column:
        column = self.columns.get(name)
        if column is None:
            column = self.columns[name] = Column(name, line, len(self.column_list))
            self.column_list.append(column)
        return column

    def new_row(self, line: int) -> Constraint:
        row = Constraint(line, len(self.rows))
        self.rows.append(row)
        return row

    def add(self, row: Constraint, coefficient: Number, column: Column) -> None:
        self.coefficients.add(row.index, column.index, coefficient)

    def finish(self) -> "Program":
        """From now on the rows' terms can be read."""
        if not self.objective.line:
            self.objective = self.new_row(0)
        for old, new in self.coefficients.group(len(self.rows), len(self.columns)).items():
            self.rows[old].index = new
        return self

    def terms(self, row: Constraint) -> dict[Column, Number]:
        return {self.column_list[column]: value for column, value in self.coefficients.terms(row.index)}

    def may_scan(self) -> bool:
        """The more runs in a row were short, the more chances to start one are passed over."""
        self.pause -= 1
        return self.pause < 0

    @contextmanager
    def scanning(self, position: int, line: int) -> Iterator[Scanner]:
        """For one run of a compiled scanner. The rows that it fills must exist when the block ends."""
        scanner, names = self.scanner, self.scanner.column_names
        self.coefficients.flush()
        if unshared := self.column_list[names.count :]:
            intern_lines(names, "".join([f"{column.name}\n" for column in unshared]).encode())
        names_start = len(names.text)
        scanner.position, scanner.line = position, line
        yield scanner
        self.short_runs = self.short_runs + 1 if scanner.line < line + SHORT_RUN else 0
        self.pause = self.short_runs // PATIENCE
        if scanner.position > position:
            self.take_in_run(names_start)

    def take_in_run(self, names_start: int) -> None:
        scanner, names = self.scanner, self.scanner.column_names
        if len(scanner.column_lines):
            new_names = bytes(names.text[names_start:]).decode().split("\n")[:-1]
            new_columns = list(map(Column, new_names, scanner.column_lines, count(len(self.columns))))
            self.columns.update(zip(new_names, new_columns, strict=True))
            self.column_list += new_columns
        for index in scanner.integers:
            self.column_list[index].is_integer = True
        if len(scanner.long_values):
            self.read_long_numerals()
        if self.noisy_words:
            self.find_noise()
        forget_run(scanner)

    def read_long_numerals(self) -> None:
        scanner, values = self.scanner, []
        words = bytes(scanner.long_numerals.view()).decode().split()
        for word, index, line in zip(words, scanner.long_values, scanner.long_lines, strict=True):
            values.append(self.number(word, line, None))
            if interpret(word, self.keep_digits)[2]:
                self.noisy_words[index] = word
        self.coefficients.set_values(scanner.long_values.view(), values)

    def find_noise(self) -> None:
        matrix, lines = self.scanner.matrix, self.scanner.entry_lines.view()
        start = len(matrix.rows) - len(lines)
        for row, value, line in zip(matrix.rows[start:], matrix.values[start:], lines, strict=True):
            if value in self.noisy_words:
                self.note_noise(self.rows[row], self.noisy_words[value], line)

    def note_noise(self, owner: Interval, word: str, line: int) -> None:
        if owner.noise is None:
            owner.noise, self.has_noise = Numeral(word.lstrip("+-"), line), True

    def number(self, word: str, line: int, owner: Interval | None) -> Number:
        try:
            value, is_fraction, is_noisy = interpret(word, self.keep_digits)
        except NumberError as error:
            raise self.text.error(line, str(error)) from None
        if is_fraction:
            self.fractions.setdefault(word.lstrip("+-"), (line, max(value, -value)))
        elif is_noisy and owner:
            self.note_noise(owner, word, line)
        return value

    def limit(self, word: str, direction: int, line: int, owner: Interval) -> "Number | None":
        if word.isdigit() or word.lower().lstrip("+-") not in INFINITY_WORDS:
            return self.number(word, line, owner)
        if direction != (-1 if word.startswith("-") else 1):
            raise self.text.error(line, f"nothing can meet this limit of {word}")
        return None

    def set_bound(self, column: Column, word: str, direction: int, line: int) -> None:
        column.set_bound(self.limit(word, direction, line, column), direction, line)
