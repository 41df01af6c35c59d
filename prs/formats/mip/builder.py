"""What the readers of MPS and LP share as they build a program: names, numbers, and runs of the compiled scanners."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from prs.encode.mixed.matrix import INFINITE, NOUGHT, UNIT, UNSTATED
from prs.encode.mixed.program import LOWER, UPPER, Extremum, OrderedSet, Program
from prs.formats.decimals import Number, NumberError
from prs.formats.interning import Interner, intern_lines
from prs.formats.mip.rounding import interpret
from prs.formats.mip.runs import Scanner, end_run, set_limits
from prs.formats.text import Text, quote

INFINITE_BOUND = 10**20  # as CPLEX, SCIP and HiGHS have it
INFINITY_WORDS = ("inf", "infinity")
LONGEST_RUN = 8 << 20  # bytes, so that Ctrl-C is soon seen
SHORT_RUN = 8  # lines; Python reads so few in the time that a run takes to start and end
PATIENCE = 16  # short runs
SEVERAL_OBJECTIVES = "several objectives are not supported; keep one, or add them up with weights"
FUNCTIONS = {"MAX": UPPER, "MIN": LOWER, "ABS": UPPER, "OR": UPPER, "AND": LOWER}
WIDTHS = {"S1": 1, "S2": 2}  # of ordered sets


@contextmanager
def shared_names(names: list[str], indexes: dict[str, int], interner: Interner) -> Iterator[None]:
    """Before the block a scanner learns Python's new names, and after it Python learns the scanner's."""
    if unshared := names[interner.count :]:
        intern_lines(interner, "\n".join([*unshared, ""]).encode())
    start = len(interner.text)
    yield
    if interner.count > len(names):
        new_names = bytes(interner.text[start:]).decode().split("\n")[:-1]
        indexes.update(zip(new_names, count(len(names))))
        names += new_names


class Builder:
    def __init__(self, text: Text, keep_digits: bool) -> None:
        self.text = text
        self.keep_digits = keep_digits
        self.program = Program()
        self.columns: dict[str, int] = {}
        self.fractions: dict[str, tuple[int, Number]] = {}  # the first line and the value of each word read as one
        self.noisy_words: dict[Number, str] = {}  # that look rounded and stand as they are, by their size
        self.switches: dict[int, int] = {}  # the columns that a constraint takes to be binary, with its line
        self.scanner = Scanner(matrix=self.program.coefficients.matrix)
        self.short_runs = self.pause = 0
        self.warnings: list[tuple[int, str]] = []

    def column(self, name: str, line: int) -> int:
        column = self.columns.get(name)
        if column is None:
            column = self.columns[name] = self.program.add_column(name, line)
        return column

    def number(self, word: str, line: int) -> Number:
        try:
            value, is_fraction, is_noisy = interpret(word, self.keep_digits)
        except NumberError as error:
            raise self.text.error(line, str(error)) from None
        if is_fraction:
            self.fractions.setdefault(word.lstrip("+-"), (line, max(value, -value)))
        elif is_noisy:
            self.noisy_words.setdefault(max(value, -value), word.lstrip("+-"))
        return value

    def limit(self, word: str, direction: int, line: int) -> "Number | None":
        if word.isdigit() or word.lower().lstrip("+-") not in INFINITY_WORDS:
            return self.number(word, line)
        if direction != (LOWER if word.startswith("-") else UPPER):
            raise self.text.error(line, f"nothing can meet this limit of {word}")
        return None

    def set_limit(self, row: int, word: str, direction: int, line: int) -> None:
        self.program.rows.set(row, self.limit(word, direction, line), direction)

    def set_bound(self, column: int, word: str, direction: int, line: int) -> None:
        self.program.bounds.set(column, self.limit(word, direction, line), direction)
        self.program.bound_lines[column] = line

    def add_product(self, row: int, coefficient: Number, left: int, right: int) -> None:
        if coefficient:
            self.program.products.setdefault(row, []).append((coefficient, left, right))

    def add_function(self, name: str, result: int, columns: list[int], constants: list[Number], line: int) -> None:
        """`name` is a key of FUNCTIONS."""
        terms, direction = [(1, column) for column in columns], FUNCTIONS[name]
        if constants and name not in ("MAX", "MIN"):
            raise self.text.error(line, f"{name} takes only variables")
        if name in ("AND", "OR"):
            constants = [int(name == "AND")]
            for column in (result, *columns):
                self.switches.setdefault(column, line)
        elif name == "ABS":
            if len(columns) != 1:
                raise self.text.error(line, "ABS takes one variable")
            terms.append((-1, columns[0]))
        elif not columns and not constants:
            raise self.text.error(line, f"{name} needs a variable or a number")
        constant = (max if direction == UPPER else min)(constants, default=None)
        self.program.extrema.append(Extremum(line, result, direction, terms, constant))

    def add_ordered_set(self, width: int, members: list[tuple[Number, int]], line: int) -> None:
        """Each member is a weight and a column."""
        if len({column for _, column in members}) < len(members):
            raise self.text.error(line, "this set names a variable twice")
        if width > 1 and len({weight for weight, _ in members}) < len(members):
            raise self.text.error(line, "two weights of this set are equal, so its order is not clear")
        self.program.ordered_sets.append(OrderedSet(line, width, [column for _, column in sorted(members)]))

    def may_scan(self) -> bool:
        """The more runs in a row were short, the more chances to start one are passed over."""
        self.pause -= 1
        return self.pause < 0

    @contextmanager
    def scanning(self, position: int, line: int) -> Iterator[Scanner]:
        """For one run of a compiled scanner."""
        scanner = self.scanner
        self.program.coefficients.flush()
        scanner.position, scanner.line = position, line
        with shared_names(self.program.names, self.columns, scanner.column_names):
            yield scanner
        self.short_runs = self.short_runs + 1 if scanner.line < line + SHORT_RUN else 0
        self.pause = self.short_runs // PATIENCE
        if scanner.position > position:
            self.take_in_run()

    def take_in_run(self) -> None:
        scanner, program = self.scanner, self.program
        if len(scanner.row_lines):
            program.rows.add_many(scanner.row_lines.view())
        if new_count := len(scanner.column_lines):
            program.bounds.add_many(scanner.column_lines.view())
            program.is_integer.frombytes(bytes(new_count))
            program.bound_lines.frombytes(bytes(new_count * program.bound_lines.itemsize))
        for limits, intervals in ((scanner.limits, program.rows), (scanner.bounds, program.bounds)):
            if len(limits):
                set_limits(limits, intervals.lowers, intervals.uppers)
        if len(scanner.long_values):
            words = bytes(scanner.long_numerals.view()).decode().split()
            numbers = list(map(self.number, words, scanner.long_lines))
            program.coefficients.values.fill_in(scanner.long_values.view(), numbers)
        end_run(scanner, program.bound_lines, program.is_integer)

    def make_binary(self, columns: list[int]) -> None:
        bounds = self.program.bounds
        lowers, uppers = bounds.lowers, bounds.uppers
        for column in columns:
            if lowers[column] != UNSTATED and (lowers[column] == INFINITE or bounds.values[lowers[column]] < 0):
                lowers[column] = NOUGHT
            if uppers[column] == INFINITE or bounds.values[uppers[column]] > 1:
                uppers[column] = UNIT

    def drop_huge_bounds(self) -> None:
        bounds = self.program.bounds
        for ends, others, sign in ((bounds.lowers, bounds.uppers, LOWER), (bounds.uppers, bounds.lowers, UPPER)):
            huge = {end for end in set(ends) - {INFINITE} if bounds.values[end] * sign >= INFINITE_BOUND}
            for column, end in enumerate(ends if huge else ()):
                if end in huge and end != others[column]:
                    ends[column] = INFINITE

    def make_switches_binary(self) -> None:
        """As Gurobi does, whatever they were declared to be."""
        program = self.program
        for column, line in self.switches.items():
            lower, upper = program.bounds[column]
            if not program.is_integer[column] or lower is None or upper is None or lower < 0 or upper > 1:
                self.warnings.append((line, f"this constraint makes {quote(program.names[column])} binary"))
                program.is_integer[column] = True
        self.make_binary(list(self.switches))

    def finish(self) -> "Builder":
        """From now on the rows' terms can be read."""
        self.drop_huge_bounds()
        self.make_switches_binary()
        self.program.coefficients.group(len(self.program.rows), len(self.program.names))
        return self
