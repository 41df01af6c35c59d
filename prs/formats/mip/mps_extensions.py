"""The sections of MPS that go beyond linear rows, as CPLEX, Gurobi and SCIP write them."""

from collections.abc import Callable
from functools import partial

from prs.encode.mixed.program import Condition
from prs.formats.decimals import Number, divide, is_number
from prs.formats.mip.builder import FUNCTIONS, WIDTHS, Builder
from prs.formats.text import quote
from prs.problem.errors import InputError

SECTIONS_OF_A_ROW = ("QCMATRIX", "QSECTION")
# Whether the column's value is sufficient for the row, and whether it is necessary.
IMPLICATIONS = {"IF": (True, False), "FF": (True, True), "OI": (False, True)}


class MpsExtensions:
    """`MpsReader` adds the sections that every file has."""

    def __init__(self, builder: Builder) -> None:
        self.builder, self.program, self.columns = builder, builder.program, builder.columns
        self.rows: dict[str, int] = {}
        self.line = 1
        self.row_name: str | None = None  # of the section's heading
        self.sets: list[tuple[int, list[tuple[Number, int]], int]] = []
        self.functions: list[tuple[str, list[str], int]] = []
        # The objective is half of its matrix, and a triangle stands for both halves of one.
        self.sections: dict[str, Callable[[list[str]], None]] = {
            "QUADOBJ": partial(self.read_product, 2, 1),
            "QSECTION": partial(self.read_product, 2, 1),
            "QMATRIX": partial(self.read_product, 2, 2),
            "QCMATRIX": partial(self.read_product, 1, 1),
            "INDICATORS": self.read_indicator,
            "SOS": self.read_set,
            "SETS": self.read_set,
            "GENCONS": self.read_function,
        }

    def error(self, message: str) -> InputError:
        return self.builder.text.error(self.line, message)

    def expected(self, what: str, fields: list[str]) -> InputError:
        return self.error(f"expected {what}, found {quote(' '.join(fields))}")

    def number(self, word: str) -> Number:
        return self.builder.number(word, self.line)

    def column(self, name: str) -> int:
        if name not in self.columns:
            raise self.error(f"no column is named {quote(name)}")
        return self.columns[name]

    def row(self, name: str) -> int:
        if name not in self.rows:
            raise self.error(f"no row is named {quote(name)}")
        return self.rows[name]

    def read_product(self, square_divisor: int, other_divisor: int, fields: list[str]) -> None:
        if len(fields) != 3:
            raise self.expected("two columns and a number", fields)
        left, right = map(self.column, fields[:2])
        if (row := self.program.objective if self.row_name is None else self.row(self.row_name)) is None:
            raise self.error("these are terms of the objective, but no N row comes before them")
        coefficient = divide(self.number(fields[2]), square_divisor if left == right else other_divisor)
        self.builder.add_product(row, coefficient, left, right)

    def read_indicator(self, fields: list[str]) -> None:
        if len(fields) != 4 or fields[0].upper() not in IMPLICATIONS:
            raise self.expected("an indicator such as 'IF row x 1'", fields)
        program, row, column = self.program, self.row(fields[1]), self.column(fields[2])
        if (value := self.number(fields[3])) not in (0, 1):
            raise self.expected("0 or 1", fields[3:])
        if row in program.conditions or row == program.objective:
            raise self.error(f"the row {quote(fields[1])} is the objective, or has an indicator already")
        program.conditions[row] = Condition(column, int(value), *IMPLICATIONS[fields[0].upper()])
        self.builder.switches.setdefault(column, self.line)

    def read_set(self, fields: list[str]) -> None:
        """`S1` and perhaps a name start a set. A member is a column and a weight, perhaps after the set's name."""
        member = fields[0].rsplit(":", 1) if len(fields) == 1 else fields[-2:]
        is_member = len(member) == 2 and member[0] in self.columns and is_number(member[1])
        if fields and fields[0].upper() in WIDTHS and not (is_member and self.sets and len(fields) < 4):
            self.sets.append((WIDTHS[fields[0].upper()], [], self.line))
        elif self.sets and len(member) == 2 and len(fields) < 4:
            self.sets[-1][1].append((self.number(member[1]), self.column(member[0])))
        else:
            raise self.expected("S1 or S2, and then lines of a column and its weight", fields)

    def read_function(self, fields: list[str]) -> None:
        """A function and a name, and then a line for the result and for each operand."""
        if len(fields) == 1 and self.functions and (fields[0] in self.columns or fields[0] not in FUNCTIONS):
            if not self.functions[-1][1] or not is_number(fields[0]):
                self.column(fields[0])
            self.functions[-1][1].append(fields[0])
        elif 0 < len(fields) < 3 and fields[0].upper() in FUNCTIONS:
            self.functions.append((fields[0].upper(), [], self.line))
        else:
            raise self.expected(f"one of the functions {', '.join(FUNCTIONS)}", fields)

    def finish_extensions(self) -> None:
        builder, columns = self.builder, self.columns
        for width, members, line in self.sets:
            builder.add_ordered_set(width, members, line)
        for name, words, line in self.functions:
            if not words:
                raise builder.text.error(line, f"this {name} has no result")
            constants = [builder.number(word, line) for word in words if word not in columns]
            result, *operands = [columns[word] for word in words if word in columns]
            builder.add_function(name, result, operands, constants, line)
