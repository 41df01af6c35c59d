"""Writing a system of bounded integers as a 0-1 problem, and reading its columns back from a model.

Binary columns are the first variables, in their order. The encoder takes the unpacked constraints, and the rows for
which it may have better literals than bits. A kernel expands all the others.
"""

from array import array
from itertools import accumulate, compress, count
from typing import Any

from prs.encode.choosing import MOST_TERMS, finish, is_difference, spelled
from prs.encode.encoder import Encoder, Guard
from prs.encode.functions import product
from prs.encode.mixed.bit_rows import IRREGULAR, MOST_PACKED_BITS, Bits, expand_rows, mark_columns
from prs.encode.mixed.coefficients import packed_ratio
from prs.encode.mixed.constraints import Row
from prs.encode.mixed.linear import Linear
from prs.encode.mixed.program import RefusalError
from prs.encode.mixed.system import System, marked_counts
from prs.encode.sums import Spelling, Sum, combine, constant
from prs.encode.views import bits_of, new_integer
from prs.formats.decimals import Number, divide, number_text
from prs.formats.limits import MOST_INTEGER_BITS
from prs.formats.text import quote
from prs.problem.problem import Objective, Problem
from prs.problem.terms import packed

MOST_DIFFERENCES = 50_000  # more would need too many clauses anyway


class Encoding:
    def __init__(self, system: System) -> None:
        self.system, self.program, self.problem = system, system.program, Problem()
        self.encoder = encoder = Encoder(self.problem)
        self.variables = list(accumulate(system.is_bit, initial=0))  # of the binary columns
        encoder.new_literals(self.variables.pop())
        self.sums: dict[int, Sum] = {}  # of the other columns
        results = system.product_columns()
        for column in dict.fromkeys([*filter(system.is_declared_integer, system.others), *system.flexible]):
            if column not in results:
                self.sums[column] = self.new_column(column)
        for each in system.ordered_products:
            self.sums[each.column] = product(encoder, *map(self.sum_of, each.sums[1:]))
        for constraint in system.constraints:
            constraint.encode(encoder, self.sum_of)
        self.add_packed_rows()
        if self.program.objective is not None:
            terms, shift = spelled(encoder, self.sum_of(system.cost))
            self.problem.objective = Objective(packed(terms), shift)

    def new_column(self, column: int) -> Sum:
        system = self.system
        lower, upper, line = system.ranges.lowers[column], system.ranges.uppers[column], system.line_of_bounds(column)
        assert isinstance(lower, int) and isinstance(upper, int)
        if lower > upper:
            self.encoder.clause([], Guard(line))
            return constant(lower)
        if (upper - lower).bit_length() > MOST_INTEGER_BITS:
            name = quote(self.program.names[system.origin_of(column)])
            raise RefusalError(line, f"the range of {name} needs more than the limit of {MOST_INTEGER_BITS} bits")
        return new_integer(self.encoder, lower, upper, self.name_of(column), 0 if column in system.flexible else line)

    def name_of(self, column: int) -> str:
        name = self.program.names[self.system.origin_of(column)]
        if column >= len(self.program.names):
            return f"the slack of {name}"
        step = self.system.meanings[column].terms[column] if column in self.system.meanings else 1
        return name if step == 1 else f"{name} in steps of {number_text(step)}"

    def sum_of(self, total: Linear) -> Sum:
        """Of a whole one."""
        terms: Any = total.terms
        variables, sums = self.variables, self.sums
        bits = Sum(
            {},
            {2 * variables[column]: weight for column, weight in terms.items() if column not in sums},
            int(total.constant),
        )
        if len(bits.literals) == len(terms):
            return bits
        return combine([(1, bits), *[(weight, sums[column]) for column, weight in terms.items() if column in sums]])

    def whole_row(self, row: int) -> Row:
        unpacked = self.system.unpack_row(row)
        unpacked.make_whole()
        return unpacked

    def add_packed_rows(self) -> None:
        program, rows = self.program, self.program.rows
        is_unpacked: Any = array("b", bytes(len(rows)))
        for row in (*self.system.rows, *([] if program.objective is None else [program.objective])):
            is_unpacked[row] = 1
        for row, difference in self.differences(is_unpacked).items():
            is_unpacked[row] = 1
            difference.encode(self.encoder, self.sum_of)
        finish(self.encoder)
        bits = self.packed_columns(is_unpacked)
        self.encoder.flush()
        matrix = program.coefficients.matrix
        expand_rows(self.problem.rows.packed, matrix, bits, rows.lowers, rows.uppers, rows.lines, is_unpacked)
        for row in bits.left_over:
            self.whole_row(row).encode(self.encoder, self.sum_of)
        finish(self.encoder)

    def differences(self, is_unpacked: Any) -> dict[int, Row]:
        """The encoder has a use for them only if some constraint on integers is conditional."""
        program, system = self.program, self.system
        wide = [column for column in system.others if column in self.sums and self.sums[column].integers]
        counts, sizes = marked_counts(program, wide) if wide else (), program.coefficients.columns
        short = [row for row in compress(count(), counts) if 2 <= counts[row] <= 3 and len(sizes(row)) <= MOST_TERMS]
        short = [row for row in short if not is_unpacked[row] and not program.rows.is_free(row)]
        if len(short) > MOST_DIFFERENCES or not (
            system.constraints or any(len(sizes(row)) > counts[row] for row in short)
        ):
            return {}
        unpacked = {row: self.whole_row(row) for row in short}
        return {row: each for row, each in unpacked.items() if is_difference(self.sum_of(each.sums[0]))}

    def packed_columns(self, is_unpacked: Any) -> Bits:
        system, bits = self.system, Bits()
        bits.firsts.extend(self.variables)
        bits.counts.extend(system.is_bit)
        bits.offsets.resize(len(self.variables))
        is_used: Any = array("b", bytes(len(self.variables)))
        if system.others:
            mark_columns(self.program.coefficients.matrix, is_unpacked, is_used)
        firsts, counts, offsets = bits.firsts.view(), bits.counts.view(), bits.offsets.view()
        for column in system.others:
            if is_used[column] and (column in self.sums or column in system.fixed):
                literals = bits_of(self.encoder, self.sums[column]) if column in self.sums else range(0)
                offsets[column], denominator = packed_ratio(system.ranges.lowers[column] or 0)
                firsts[column] = literals.start >> 1
                counts[column] = len(literals) if denominator == 1 and len(literals) <= MOST_PACKED_BITS else IRREGULAR
        return bits

    def spelling_of(self, column: int) -> Spelling:
        """Of a column as it is now, in steps."""
        total = self.sum_of(Linear({column: 1}))
        terms, shift = [(weight, literal) for literal, weight in total.literals.items()], total.constant
        for integer, factor in total.integers.items():
            spelling = integer.spelling()
            terms += [(factor * weight, literal) for weight, literal in spelling.terms]
            shift += factor * spelling.constant
        return Spelling(terms, shift)

    def count(self, column: int, model: bytes) -> int:
        """The value of a column as it is now, in steps."""
        return self.sums[column].value_in(model) if column in self.sums else model[self.variables[column]]

    def value_of(self, total: Linear, model: bytes) -> Number:
        return total.constant + sum([weight * self.count(column, model) for column, weight in total.terms.items()])

    def values(self, model: bytes) -> list[Number]:
        """Of the program's columns."""
        values: list[Number] = list(map((model + b"\0").__getitem__, self.variables[: len(self.program.names)]))
        for column in self.system.others:
            meaning = self.system.meanings.get(column)
            values[column] = self.count(column, model) if meaning is None else divide(self.value_of(meaning, model), 1)
        return values
