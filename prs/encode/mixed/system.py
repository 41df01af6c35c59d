"""The part of a program that Python works on: what a kernel cannot expand as it stands.

A column is *flexible* if its range is for the analysis to find, as it is for one that is continuous or lacks a bound.
All constraints with a flexible column are here. The other rows stay packed, and so an all-binary program costs nothing.
"""

import math
from collections.abc import Iterable
from copy import copy

from prs.encode.mixed.constraints import Constraint, Maximum, OrderedSet, Product, Row
from prs.encode.mixed.linear import Linear, Ranges, common_measure
from prs.encode.mixed.program import Program, RefusalError
from prs.encode.mixed.selection import rows_with
from prs.formats.decimals import Number, divide
from prs.formats.text import quote


class System:
    def __init__(self, program: Program) -> None:
        self.program = program
        value_of = program.coefficients.values.__getitem__
        lowers, uppers = list(map(value_of, program.bounds.lowers)), list(map(value_of, program.bounds.uppers))
        self.ranges = Ranges(lowers, uppers)
        self.is_bit = [
            is_integer and lower == 0 and upper == 1
            for is_integer, lower, upper in zip(program.is_integer, lowers, uppers, strict=True)
        ]
        self.others = [column for column, is_bit in enumerate(self.is_bit) if not is_bit]
        self.origins: list[int] = []  # for each column that is added, the one of the program that it comes from
        self.bounding_rows: dict[int, list[int]] = {}  # by integer, the rows on it alone that count as its bounds
        open_columns = self.round_integer_bounds()
        continuous = [column for column in self.others if not program.is_integer[column]]
        self.fixed = {
            column: lower for column in continuous if (lower := lowers[column]) is not None and lower == uppers[column]
        }
        # What each continuous column is, in the columns as they are now.
        self.meanings = {
            column: Linear({}, self.fixed[column]) if column in self.fixed else Linear({column: 1})
            for column in continuous
        }
        self.flexible = dict.fromkeys(sorted([*open_columns, *(self.meanings.keys() - self.fixed.keys())]))
        self.products: dict[tuple[int, int], Product] = {}
        self.ordered_products: list[Product] = []  # each after those in its factors
        self.definitions: list[tuple[int, int]] = []  # each column that is gone, and the line that defined it
        self.has_choices = False  # whether the integers leave some continuous column a choice of values
        self.unpack()

    def rows_with(self, columns: Iterable[int]) -> list[int]:
        return rows_with(self.program.coefficients.matrix, columns, len(self.program.names))

    def round_integer_bounds(self) -> list[int]:
        """Returns the integers that still lack one."""
        program, lowers, uppers = self.program, self.ranges.lowers, self.ranges.uppers
        unusual = [column for column in self.others if not (type(lowers[column]) is type(uppers[column]) is int)]
        unusual = [column for column in unusual if program.is_integer[column]]
        if unbounded := list(filter(self.ranges.is_open, unusual)):
            for row in self.rows_with(unbounded):
                if len(program.coefficients.columns(row)) == 1 and not self.is_special(row):
                    self.take_bound_from(row)
        for column in unusual:
            lower, upper = lowers[column], uppers[column]
            lowers[column] = None if lower is None else math.ceil(lower)
            uppers[column] = None if upper is None else math.floor(upper)
        return list(filter(self.ranges.is_open, unbounded))

    def is_special(self, row: int) -> bool:
        return row in self.program.conditions or row in self.program.products

    def take_bound_from(self, row: int) -> None:
        """People often state an integer's bound as a row of its own."""
        ((column, weight),) = self.program.coefficients.totals(row).items()
        for direction, limit in zip((-1, 1), self.program.rows[row], strict=True):
            if limit is not None:
                end = divide(limit - self.program.constants.get(row, 0), weight)
                self.ranges.narrow(column, end, direction if weight > 0 else -direction)
                self.bounding_rows.setdefault(column, []).append(row)

    def unpack(self) -> None:
        program = self.program
        rows = {*program.conditions, *program.products, *program.constants}
        if self.flexible:
            rows.update(self.rows_with(self.flexible))
        self.rows = sorted(row for row in rows if row in program.conditions or not program.rows.is_free(row))
        self.constraints: list[Constraint] = list(map(self.unpack_row, self.rows))
        for line, result, direction, terms, constant in program.extrema:
            operands = [self.term(direction * sign, column) for sign, column in terms]
            operands += [] if constant is None else [Linear({}, direction * constant)]
            self.constraints.append(Maximum(line, [self.term(direction, result), *operands]))
        for line, width, columns in program.ordered_sets:
            self.constraints.append(OrderedSet(line, [self.term(1, column) for column in columns], width))
        self.cost, self.scale = Linear({}), 1  # the cost is minimised, and is the objective times the scale
        self.has_cost = False  # until it is needed
        if self.flexible or program.objective in program.products:
            self.unpack_cost()
        self.constraints += self.products.values()

    def unpack_cost(self) -> None:
        self.has_cost = True
        if self.program.objective is not None:
            self.cost, self.scale = self.unpack_sum(self.program.objective)
            if self.program.maximises:
                self.cost, self.scale = self.cost.times(-1), -self.scale

    def unpack_row(self, row: int) -> Row:
        total, scale = self.unpack_sum(row)
        lower, upper = (None if limit is None else limit * scale for limit in self.program.rows[row])
        return Row(self.program.rows.lines[row], total, lower, upper, self.program.conditions.get(row))

    def unpack_sum(self, row: int) -> tuple[Linear, int]:
        """Times a scale, which comes second."""
        program = self.program
        terms, scale = program.coefficients.whole_terms(row)
        total = Linear(terms, program.constants.get(row, 0) * scale)
        for column in self.fixed.keys() & terms.keys():
            total.constant += terms.pop(column) * self.fixed[column]
        for weight, left, right in program.products.get(row, ()):
            total.add(weight * scale, self.product(min(left, right), max(left, right), program.rows.lines[row]))
        return total, scale

    def term(self, weight: Number, column: int) -> Linear:
        return Linear({}, weight * self.fixed[column]) if column in self.fixed else Linear({column: weight})

    def product(self, left: int, right: int, line: int) -> Linear:
        if left in self.fixed or right in self.fixed:
            fixed, other = (left, right) if left in self.fixed else (right, left)
            return self.term(self.fixed[fixed], other) if self.fixed[fixed] else Linear({})
        if (left, right) not in self.products:
            column = self.add_column(left, None)
            self.products[left, right] = Product(line, column, self.term(1, left), self.term(1, right))
        return self.products[left, right].sums[0]

    def add_column(self, origin: int, lower: "Number | None") -> int:
        self.origins.append(origin)
        self.is_bit.append(False)
        self.ranges.lowers.append(lower)
        self.ranges.uppers.append(None)
        self.flexible[len(self.is_bit) - 1] = None
        return len(self.is_bit) - 1

    def origin_of(self, column: int) -> int:
        return column if column < len(self.program.names) else self.origins[column - len(self.program.names)]

    def is_declared_integer(self, column: int) -> bool:
        return column < len(self.program.names) and bool(self.program.is_integer[column])

    def product_columns(self) -> set[int]:
        return {product.column for product in self.products.values()}

    def open_columns(self) -> list[int]:
        """A product's range closes with those of its factors."""
        results = self.product_columns()
        return [column for column in self.flexible if self.ranges.is_open(column) and column not in results]

    def line_of_bounds(self, column: int) -> int:
        if rows := self.bounding_rows.get(column):
            return int(self.program.rows.lines[rows[-1]])
        return self.program.line_of_bounds(self.origin_of(column))

    def make_whole(self) -> None:
        for constraint in self.constraints:
            constraint.make_whole()
        self.make_cost_whole()

    def make_cost_whole(self) -> None:
        measure = common_measure([self.scale, *self.cost.numbers()])
        self.cost.divide_by(measure)
        self.scale //= measure

    def copy(self) -> "System":
        """With ranges of its own."""
        twin = copy(self)
        twin.ranges = Ranges(self.ranges.lowers[:], self.ranges.uppers[:])
        return twin

    def refusal(self, column: int, reason: str, kind: type[RefusalError] = RefusalError) -> RefusalError:
        """`reason` has `{}` in the place of the column's name."""
        origin = self.origin_of(column)
        return kind(self.program.bounds.lines[origin], reason.format(quote(self.program.names[origin])))
