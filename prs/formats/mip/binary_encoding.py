"""From an integer program to a problem over 0-1 variables."""

import math
from array import array
from typing import Any

from prs.formats.decimals import Number, divide, number_text, signed_text
from prs.formats.limits import MOST_INTEGER_BITS, TOO_MANY_VARIABLES
from prs.formats.mip.bit_rows import IRREGULAR, MOST_PACKED_BITS, SIDE_LENGTH, Bits, expand_sides
from prs.formats.mip.coefficients import packed_ratio
from prs.formats.mip.program import Column, Constraint, Numeral, Program
from prs.formats.mip.program_source import Expansion, ProgramSource, is_binary
from prs.formats.names import Names
from prs.formats.scaling import whole_objective, whole_terms
from prs.formats.source import Source
from prs.formats.text import quote
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import BATCH
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, FlatRow, PackedRows, flattened


class Encoder:
    def __init__(self, program: Program, format: str) -> None:
        self.program, self.matrix = program, program.scanner.matrix
        self.source = ProgramSource(program, format)
        self.expansions = self.source.expansions
        self.waiting: list[FlatRow] = []
        self.bit_names: list[str] = []
        self.continuous = [column for column in program.column_list if not column.is_integer]
        self.noisy = {column.index for column in self.continuous if column.noise}

    def encode(self) -> Source:
        program, source = self.program, self.source
        for line, message in program.warnings:
            source.warn(line, message)
        take_bounds_from_rows(program)
        idle = idle_columns(program, self.continuous)
        for column in program.column_list:
            if column.is_integer:
                self.expand_integer(column)
            elif column.lower is not None and column.lower == column.upper:
                self.expansions[column] = Expansion([], column.lower)
            elif column.index in idle:
                self.settle_idle(column)
        definitions = self.substitute_continuous()
        rows = [row for row in program.constraints if row not in definitions]
        bits = self.packed_columns()
        self.add_constraints(rows, bits)
        self.warn_of_rounding(rows)
        source.problem.variable_count = source.own_count = len(self.bit_names)
        source.names = Names("\n".join([*self.bit_names, ""]).encode())
        if program.objective.line:
            source.problem.objective, source.scale = self.whole_objective(bits)
        return source

    def packed_columns(self) -> Bits:
        bits, columns = Bits(), self.program.column_list
        bits.firsts.extend([column.first_bit for column in columns])
        bits.counts.extend([column.bit_count for column in columns])
        bits.offsets.resize(len(columns))
        counts, offsets = bits.counts.view(), bits.offsets.view()
        for column in columns:
            if column.lower != 0 or column.bit_count != 1:
                terms, offset = self.expansions[column]
                offsets[column.index], denominator = packed_ratio(offset)
                if denominator != 1 or len(terms) > (MOST_PACKED_BITS if column.is_integer else 0):
                    counts[column.index] = IRREGULAR
        return bits

    def add_constraints(self, rows: list[Constraint], bits: Bits) -> None:
        """A kernel expands them, but for those with wide numbers or substituted columns."""
        numbers: list[int] = []
        owners = []
        for row in rows:
            for relation, limit in sides_of(row.lower, row.upper):
                numerator, denominator = packed_ratio(limit - row.constant)
                numbers += row.index, relation, numerator, denominator, row.line
                owners.append(row)
        sides: Any = array("q", numbers)
        self.flush()
        place = 0
        while (place := expand_sides(self.source.problem.rows.packed, self.matrix, bits, sides, place)) < len(sides):
            row, relation = owners[place // SIDE_LENGTH], sides[place + 1]
            limit = row.upper if relation == AT_MOST else row.lower  # type: ignore[assignment]
            self.add_row(self.expand(row), relation, limit, row.line)
            self.flush()
            place += SIDE_LENGTH

    def whole_objective(self, bits: Bits) -> tuple[Objective, int]:
        objective, packed = self.program.objective, PackedRows()
        side: Any = array("q", [objective.index, EQUAL, *packed_ratio(-objective.constant), 0])
        if not expand_sides(packed, self.matrix, bits, side, 0):
            return whole_objective(*self.expand(objective), self.program.maximises)
        sign = -1 if self.program.maximises else 1
        terms = list(zip([sign * weight for weight in packed.coefficients], packed.literals, strict=True))
        return Objective(terms, -sign * packed.rows[0].bound), sign * bits.scale

    def warn_of_rounding(self, rows: list[Constraint]) -> None:
        program, source = self.program, self.source
        if program.fractions:
            word, (line, value) = next(iter(program.fractions.items()))
            others = f", and likewise {len(program.fractions) - 1} more" * (len(program.fractions) > 1)
            reading = f"{quote(word)} looks rounded and is read as {number_text(value)}{others}"
            source.warn(line, f"{reading}; --keep-digits (keep_digits=True) takes the digits as they stand")
        if not program.has_noise:
            return
        equalities = (self.noise_in(row) for row in rows if row.lower is not None and row.lower == row.upper)
        if noise := next(filter(None, equalities), None):
            source.warn(noise.line, f"{quote(noise.word)} looks rounded, but an equality with it must hold exactly")
        if noise := next(filter(None, (part.noise for part in [*rows, *program.columns.values()])), None):
            message = f"{quote(noise.word)} looks rounded and is taken exactly, which may be why there is no solution"
            source.unsatisfiable_warnings.append(f"{source.path}:{noise.line}: {message}")

    def noise_in(self, row: Constraint) -> Numeral | None:
        """In the row's own numbers, or in those that give its continuous variables their values."""
        if row.noise or not self.noisy:
            return row.noise
        columns = self.program.coefficients.columns(row.index)
        return next((self.program.column_list[index].noise for index in columns if index in self.noisy), None)

    def expand_integer(self, column: Column) -> None:
        """Its lower bound plus a binary number, so that each value has exactly one encoding."""
        if column.lower is None or column.upper is None:
            side = "lower" if column.lower is None else "upper"
            raise self.program.text.error(column.line, f"the integer variable {quote(column.name)} has no {side} bound")
        column.lower, column.upper = lower, upper = math.ceil(column.lower), math.floor(column.upper)
        column.first_bit = first = len(self.bit_names)
        column.bit_count = bit_count = (upper - lower).bit_length() if upper > lower else 0
        if lower == 0 and upper == 1 and first < MOST_VARIABLES:
            self.bit_names.append(column.name)
            return
        if bit_count > MOST_INTEGER_BITS:
            message = f"the range of {quote(column.name)} needs more than the limit of {MOST_INTEGER_BITS} bits"
            raise self.program.text.error(column.bound_line, message)
        if first + bit_count > MOST_VARIABLES:
            raise self.program.text.error(column.line, TOO_MANY_VARIABLES)
        number = f"{column.name} {signed_text(-lower)}" if lower else column.name
        self.bit_names += [number if is_binary(column) else f"bit {bit} of {number}" for bit in range(bit_count)]
        if upper - lower + 1 != 1 << bit_count:
            self.add_rows(self.expansions[column], None, upper, column.bound_line or column.line)

    def settle_idle(self, column: Column) -> None:
        """Any value within its bounds will do, so it gets the one nearest to 0."""
        value = 0 if column.lower is None else max(0, column.lower)
        self.expansions[column] = Expansion([], value if column.upper is None else min(value, column.upper))
        if column.lower is not None and column.upper is not None and column.lower > column.upper:
            self.add_rows(self.expansions[column], column.lower, None, column.bound_line)

    def substitute_continuous(self) -> set[Constraint]:
        """Solve each equality that has one unknown column left. Returns those equalities."""
        unknown = {column.index for column in self.continuous if column not in self.expansions}
        unknown_counts: dict[Constraint, int] = {}
        equalities: dict[int, list[Constraint]] = {}
        for constraint in self.program.constraints if unknown else ():
            if constraint.lower is not None and constraint.lower == constraint.upper:
                for index in unknown.intersection(self.program.coefficients.columns(constraint.index)):
                    equalities.setdefault(index, []).append(constraint)
                    unknown_counts[constraint] = unknown_counts.get(constraint, 0) + 1
        definitions = set()
        ready = [constraint for constraint, count in unknown_counts.items() if count == 1]
        for constraint in ready:
            if unknown_counts[constraint] == 1:
                definitions.add(constraint)
                for other in equalities[self.solve_for_unknown(constraint).index]:
                    unknown_counts[other] -= 1
                    if unknown_counts[other] == 1:
                        ready.append(other)
        for column in self.continuous:
            if column not in self.expansions:
                message = f"the variable {quote(column.name)} is continuous, and no equality defines it"
                raise self.program.text.error(column.line, f"{message}; declare it binary or integer")
        return definitions

    def solve_for_unknown(self, equality: Constraint) -> Column:
        known = self.program.terms(equality)
        column = next(column for column in known if not column.is_integer and column not in self.expansions)
        pivot = known.pop(column)
        terms, constant = self.expand_sum(known, equality.constant)
        assert equality.lower is not None
        solved = [(divide(-weight, pivot), literal) for weight, literal in terms]
        self.expansions[column] = Expansion(solved, divide(equality.lower - constant, pivot))
        self.source.defining_lines[column] = equality.line
        column.noise = column.noise or self.noise_in(equality)
        if column.noise:
            self.noisy.add(column.index)
        self.add_rows(self.expansions[column], column.lower, column.upper, column.bound_line or equality.line)
        return column

    def expand(self, constraint: Constraint) -> Expansion:
        return self.expand_sum(self.program.terms(constraint), constraint.constant)

    def expand_sum(self, coefficients: dict[Column, Number], constant: Number) -> Expansion:
        totals: dict[int, Number] = {}
        for column, coefficient in coefficients.items():
            terms, offset = self.expansions[column]
            if offset:
                constant += coefficient * offset
            for weight, literal in terms:
                totals[literal] = totals.get(literal, 0) + coefficient * weight
        return Expansion([(total, literal) for literal, total in totals.items() if total], constant)

    def add_rows(self, expansion: Expansion, lower: "Number | None", upper: "Number | None", line: int) -> None:
        for relation, limit in sides_of(lower, upper):
            self.add_row(expansion, relation, limit, line)

    def add_row(self, expansion: Expansion, relation: int, limit: Number, line: int) -> None:
        terms, bound, _ = whole_terms(expansion.terms, limit - expansion.constant)
        self.waiting.append((flattened(terms), relation, bound, line))
        if len(self.waiting) == BATCH:
            self.flush()

    def flush(self) -> None:
        self.source.problem.rows.extend(self.waiting)
        self.waiting.clear()


def sides_of(lower: "Number | None", upper: "Number | None") -> tuple[tuple[int, Number], ...]:
    """Each is a relation and a limit."""
    if lower is None:
        return () if upper is None else ((AT_MOST, upper),)
    if upper is None:
        return ((AT_LEAST, lower),)
    return ((EQUAL, lower),) if lower == upper else ((AT_LEAST, lower), (AT_MOST, upper))


def idle_columns(program: Program, continuous: list[Column]) -> set[int]:
    """The indexes of those that are in no row, nor in the objective."""
    idle = {column.index for column in continuous}
    for row in [program.objective, *program.constraints] if idle else ():
        idle.difference_update(program.coefficients.columns(row.index))
    return idle


def take_bounds_from_rows(program: Program) -> None:
    """People often state an integer's bound as a row of its own."""
    unbounded = {
        column for column in program.column_list if column.is_integer and (column.lower is None or column.upper is None)
    }
    for row in program.constraints if unbounded else ():
        if len(program.coefficients.columns(row.index)) == 1:
            ((column, coefficient),) = program.terms(row).items()
            if column in unbounded:
                limits = (row.lower, row.upper) if coefficient > 0 else (row.upper, row.lower)
                lower, upper = (None if end is None else divide(end - row.constant, coefficient) for end in limits)
                column.tighten(lower, upper)
                column.bound_line = row.line
