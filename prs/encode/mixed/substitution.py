"""Replacing continuous columns: by what an equality makes them, or by a whole number of steps."""

import math
from collections import defaultdict

from prs.encode.mixed.constraints import Constraint, Maximum, Product, Row
from prs.encode.mixed.linear import Linear, common_measure
from prs.encode.mixed.system import System
from prs.formats.decimals import Number, divide


class Substitutions:
    """A column is *loose* until it is gone, or counts steps and so is an integer like any other."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.loose = {column: None for column in system.flexible if not system.is_declared_integer(column)}
        self.products = {product.column: product for product in system.products.values()}
        self.ordered_products: list[Product] = []  # each after those in its factors
        self.holders: dict[int, dict[Linear, None]] = {column: {} for column in self.loose}
        for total in (
            system.cost,
            *system.meanings.values(),
            *(total for each in system.constraints for total in each.sums),
        ):
            self.note(total, total)

    def note(self, holder: Linear, added: Linear) -> None:
        for column in self.loose.keys() & added.terms.keys():
            self.holders[column][holder] = None

    def add_loose(self, origin: int, lower: Number) -> int:
        column = self.system.add_column(origin, lower)
        self.loose[column], self.holders[column] = None, {}
        return column

    def loose_in(self, total: Linear) -> list[int]:
        return [column for column in total.terms if column in self.loose]

    def replace(self, column: int, value: Linear) -> None:
        del self.loose[column]
        for holder in self.holders.pop(column):
            if weight := holder.terms.pop(column, 0):
                holder.add(weight, value)
                self.note(holder, value)

    def eliminate(self, column: int, value: Linear, row: Row) -> None:
        """The row that gave it that value is spent, and now holds its bounds."""
        system, (total,) = self.system, row.sums
        total.terms, total.constant = {column: 1}, 0
        row.lower, row.upper = system.ranges.lowers[column], system.ranges.uppers[column]
        system.definitions.append((column, row.line))
        row.line = system.program.bound_lines[system.origin_of(column)] or row.line
        del system.flexible[column]
        self.replace(column, value)

    def solve(self, equality: Row, column: int) -> None:
        self.eliminate(column, equality.sides()[0].solved_for(column), equality)

    def set_step(self, column: int, step: Number) -> None:
        ranges = self.system.ranges
        lower, upper = ranges.lowers[column], ranges.uppers[column]
        ranges.lowers[column] = None if lower is None else math.ceil(divide(lower, step))
        ranges.uppers[column] = None if upper is None else math.floor(divide(upper, step))
        del self.loose[column]
        for holder in self.holders.pop(column):
            if column in holder.terms:
                weight = holder.terms[column] * step
                holder.terms[column] = weight.numerator if weight.denominator == 1 else weight

    def settle_idle(self) -> None:
        """A column that is in no constraint and costs nothing gets the value nearest to 0 within its bounds."""
        system = self.system
        for column in [column for column in self.loose if len(self.holders[column]) == 1 and column in system.meanings]:
            lower, upper = system.ranges.lowers[column], system.ranges.uppers[column]
            if lower is None or upper is None or lower <= upper:
                value = 0 if lower is None else max(0, lower)
                del system.flexible[column]
                self.replace(column, Linear({}, value if upper is None else min(value, upper)))

    def settle_determined(self) -> None:
        """Those that follow from columns that are not loose: by an equality, a maximum or a product."""
        waiting: dict[Constraint, set[int]] = {}
        users: dict[int, list[Constraint]] = defaultdict(list)
        for constraint in self.system.constraints if self.loose else ():
            if isinstance(constraint, Maximum | Product) or (isinstance(constraint, Row) and constraint.is_equality):
                waiting[constraint] = self.loose.keys() & constraint.columns()
                for column in waiting[constraint]:
                    users[column].append(constraint)
        ready = [constraint for constraint, columns in waiting.items() if len(columns) == 1]
        for constraint in ready:
            if waiting[constraint] and self.determine(constraint, column := min(waiting[constraint])):
                for other in users[column]:
                    waiting[other].remove(column)
                    if len(waiting[other]) == 1:
                        ready.append(other)

    def determine(self, constraint: Constraint, column: int) -> bool:
        result, *operands = constraint.sums
        if (column in self.products) != isinstance(constraint, Product) or any(
            column in each.terms for each in operands
        ):
            return False
        if isinstance(constraint, Row):
            self.solve(constraint, column)
        elif isinstance(constraint, Product):
            self.set_step(column, math.prod([common_measure(factor.numbers()) for factor in operands]))
            self.ordered_products.append(constraint)
        else:
            values = [result.minus(operand).solved_for(column) for operand in operands]
            self.set_step(column, common_measure(number for value in values for number in value.numbers()))
        return True
