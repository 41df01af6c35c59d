"""Writing a system of bounded integers as a 0-1 problem, and reading its columns back from a model.

The encoder takes the unpacked constraints, and the rows for which it may have better literals than bits. It would give
plain bits to an integer that is in none of those, so these *plain* columns and the remaining rows go to kernels, which
write the same much faster. The plain columns, binary ones among them, are the first variables, in their order.
"""

from array import array
from itertools import accumulate
from operator import neg
from typing import Any

from prs.encode.choosing import LONGEST_LADDER, MOST_TERMS, finish, objective_of
from prs.encode.encoder import Encoder, Guard
from prs.encode.functions import product
from prs.encode.mixed.bit_rows import IRREGULAR, MOST_PACKED_BITS, Bits, cap_columns, expand_rows, expand_side
from prs.encode.mixed.coefficients import packed_ratio
from prs.encode.mixed.constraints import Row
from prs.encode.mixed.linear import Linear
from prs.encode.mixed.matrix import UNSTATED
from prs.encode.mixed.program import RefusalError
from prs.encode.mixed.selection import Differences, find_differences, flags_at, mark_columns
from prs.encode.mixed.system import System
from prs.encode.sums import Sum, combine, constant
from prs.encode.views import bits_of, in_literals, names_of, new_integer, shifted_name
from prs.formats.decimals import Number, divide, number_text
from prs.formats.limits import MOST_INTEGER_BITS, TOO_MANY_VARIABLES
from prs.formats.text import quote
from prs.problem.literals import MOST_VARIABLES
from prs.problem.problem import Objective, Problem
from prs.problem.rows import EQUAL, PackedRows
from prs.problem.terms import PackedTerms, packed, terms_from

MOST_DIFFERENCES = 50_000  # more would need too many clauses anyway
LARGEST_PLAIN = 1 << (MOST_PACKED_BITS - 1)


class Encoding:
    def __init__(self, system: System) -> None:
        self.system, self.program, self.problem = system, system.program, Problem()
        self.encoder = encoder = Encoder(self.problem)
        objective = [] if self.program.objective is None else [self.program.objective]
        self.is_unpacked = flags_at([*system.rows, *objective], len(self.program.rows))
        constraints = [*system.constraints, *self.unpack_differences()]
        self.place_plain_columns({column for each in constraints for column in each.columns()})
        self.sums: dict[int, Sum] = {}  # of the columns that are not plain
        integers, results = filter(system.is_declared_integer, self.irregular), system.product_columns()
        for column in dict.fromkeys([*integers, *system.flexible]):
            if column not in results:
                self.sums[column] = self.new_column(column)
        for each in system.ordered_products:
            self.sums[each.column] = product(encoder, *map(self.sum_of, each.sums[1:]))
        for constraint in constraints:
            constraint.encode(encoder, self.sum_of)
        self.add_packed_rows()
        self.scale = 1  # a cost divided by this is the objective
        if objective:
            self.problem.objective = self.packed_objective(*objective) or self.unpacked_objective()

    def whole_row(self, row: int) -> Row:
        unpacked = self.system.unpack_row(row)
        unpacked.make_whole()
        return unpacked

    def unpack_differences(self) -> list[Row]:
        """The encoder has a use for them only if some constraint on integers is conditional."""
        system, rows, found = self.system, self.program.rows, Differences()
        lowers: Any = system.ranges.lowers
        uppers: Any = system.ranges.uppers
        integers = filter(self.program.is_integer.__getitem__, system.others)
        if narrow := [column for column in integers if 1 < uppers[column] - lowers[column] <= LONGEST_LADDER]:
            is_narrow = flags_at(narrow, len(self.program.names))
            find_differences(found, self.program.coefficients.matrix, is_narrow, self.is_unpacked, MOST_TERMS)
        if len(found.rows) > MOST_DIFFERENCES or not (system.constraints or found.has_other_terms):
            return []
        for row in found.rows:
            self.is_unpacked[row] = 1
        return [self.whole_row(row) for row in found.rows if not rows.is_free(row)]

    def place_plain_columns(self, unpacked: set[int]) -> None:
        system, program = self.system, self.program
        lowers: Any = system.ranges.lowers
        uppers: Any = system.ranges.uppers
        self.counts: list[int] = list(system.is_bit)  # of the bits of each plain column
        self.irregular: list[int] = []  # the other columns of the program
        plain, offsets, taken = [], [0] * len(lowers), unpacked | system.flexible.keys() | system.meanings.keys()
        for column in system.others:
            lower, upper = lowers[column], uppers[column]
            if column not in taken and -LARGEST_PLAIN < lower <= upper < LARGEST_PLAIN:
                self.counts[column], offsets[column] = (upper - lower).bit_length(), lower
                plain.append(column)
            else:
                self.irregular.append(column)
        self.firsts = list(accumulate(self.counts, initial=0))  # the variables of their lowest bits
        spans = [(uppers[column] or 0) - (lowers[column] or 0) for column in {*self.irregular, *system.flexible}]
        if self.firsts[-1] + sum([int(span).bit_length() for span in spans]) > MOST_VARIABLES:
            raise RefusalError(program.bounds.lines[-1], TOO_MANY_VARIABLES)
        self.encoder.new_literals(self.firsts.pop())
        self.bits = bits = Bits()
        for vector, numbers in ((bits.firsts, self.firsts), (bits.counts, self.counts), (bits.offsets, offsets)):
            vector.extend(numbers)
        lines = map(system.line_of_bounds if system.bounding_rows else program.bound_lines.__getitem__, plain)
        caps: Any = array("i", plain), array("q", map(uppers.__getitem__, plain)), array("i", lines)
        cap_columns(self.problem.rows.packed, bits, *caps)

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
        is_bit, firsts = self.system.is_bit, self.firsts
        literals = {2 * firsts[column]: weight for column, weight in terms.items() if is_bit[column]}
        binary_part = Sum({}, literals, int(total.constant))
        if len(literals) == len(terms):
            return binary_part
        others = [(weight, self.column_sum(column)) for column, weight in terms.items() if not is_bit[column]]
        return combine([(1, binary_part), *others])

    def column_sum(self, column: int) -> Sum:
        if column in self.sums:
            return self.sums[column]
        literals = {2 * (self.firsts[column] + place): 1 << place for place in range(self.counts[column])}
        return Sum({}, literals, int(self.system.ranges.lowers[column] or 0))

    def add_packed_rows(self) -> None:
        rows, matrix = self.program.rows, self.program.coefficients.matrix
        finish(self.encoder)
        self.place_irregular_columns()
        self.encoder.flush()
        expand_rows(self.problem.rows.packed, matrix, self.bits, rows.lowers, rows.uppers, rows.lines, self.is_unpacked)
        for row in self.bits.left_over:
            self.whole_row(row).encode(self.encoder, self.sum_of)
        finish(self.encoder)

    def place_irregular_columns(self) -> None:
        """Those in a packed row get bits, if they have none yet."""
        system, bits, is_used = self.system, self.bits, flags_at([], len(self.counts))
        if self.irregular:
            mark_columns(self.program.coefficients.matrix, self.is_unpacked, is_used)
        firsts, counts, offsets = bits.firsts.view(), bits.counts.view(), bits.offsets.view()
        for column in self.irregular:
            counts[column] = IRREGULAR
            if column in system.fixed or (is_used[column] and column in self.sums):
                literals = bits_of(self.encoder, self.sums[column]) if column in self.sums else range(0)
                offsets[column], denominator = packed_ratio(system.ranges.lowers[column] or 0)
                if denominator == 1 and len(literals) <= MOST_PACKED_BITS:
                    firsts[column], counts[column] = literals.start >> 1, len(literals)

    def packed_objective(self, row: int) -> Objective | None:
        """By the kernel, if no analysis has touched it and it fits."""
        program, equation = self.program, PackedRows()
        if self.system.has_cost or self.encoder.integers:
            return None
        if not expand_side(equation, program.coefficients.matrix, self.bits, row, EQUAL, UNSTATED, 0):
            return None
        shift, sign = (
            program.constants.get(row, 0) * self.bits.scale - equation.rows[0].bound,
            1 - 2 * program.maximises,
        )
        if shift.denominator > 1:
            return None
        self.scale = sign * self.bits.scale
        weights, literals = array("q", bytes(equation.coefficients.raw())), array("i", bytes(equation.literals.raw()))
        return Objective(
            PackedTerms(weights if sign > 0 else array("q", map(neg, weights)), literals), int(sign * shift)
        )

    def unpacked_objective(self) -> Objective:
        system = self.system
        if not system.has_cost:
            system.unpack_cost()
            system.make_cost_whole()
        self.scale, cost = system.scale, system.cost
        if all(system.is_bit):  # as below, but quicker for a long objective whose numbers are too large to pack
            weights: Any = list(cost.terms.values())
            return Objective(terms_from(weights, [2 * column for column in cost.terms]), int(cost.constant))
        objective = objective_of(self.encoder, self.sum_of(cost))
        return objective._replace(terms=packed(objective.terms))

    def variable_names(self) -> list[str]:
        names = []
        for name, count, lower in zip(self.program.names, self.counts, self.bits.offsets, strict=False):
            is_binary = count == 1 and lower == 0
            names += [name] if is_binary else [f"bit {place} of {shifted_name(name, lower)}" for place in range(count)]
        others, rest = names_of(self.encoder), range(len(names), self.problem.variable_count)
        return names + [others.get(variable) or f"helper {variable + 1}" for variable in rest]

    def spelling_of(self, column: int) -> Sum:
        """A column of the program as a sum of literals alone. That of a continuous one may have fractions."""
        meaning: Any = self.system.meanings.get(column) or Linear({column: 1})
        parts = [(weight, self.column_sum(part)) for part, weight in meaning.terms.items()]
        return in_literals(self.encoder, combine([*parts, (meaning.constant, constant(1))]), MOST_VARIABLES)

    def count(self, column: int, model: bytes) -> int:
        """The value of a column as it is now, in steps."""
        return model[self.firsts[column]] if self.system.is_bit[column] else self.column_sum(column).value_in(model)

    def value_of(self, total: Linear, model: bytes) -> Number:
        return total.constant + sum([weight * self.count(column, model) for column, weight in total.terms.items()])

    def values(self, model: bytes) -> list[Number]:
        """Of the program's columns."""
        values: list[Number] = list(map((model + b"\0").__getitem__, self.firsts[: len(self.program.names)]))
        for column in self.system.others:
            meaning = self.system.meanings.get(column)
            values[column] = self.count(column, model) if meaning is None else divide(self.value_of(meaning, model), 1)
        return values
