"""From an integer program to a problem over 0-1 variables, and from its models back to the program's values."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prs.formats.decimals import Number, divide, number_text, signed_text
from prs.formats.limits import MOST_INTEGER_BITS, TOO_MANY_VARIABLES
from prs.formats.mip.program import Column, Constraint, Numeral, Program
from prs.formats.names import LINE_WIDTH, Names
from prs.formats.scaling import ExactTerm, whole_objective, whole_terms
from prs.formats.source import Source
from prs.formats.text import printable, quote
from prs.problem.digits import SAFE_SIZE
from prs.problem.literals import MOST_VARIABLES
from prs.problem.packing import RowPacker
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row


class Expansion(NamedTuple):
    """A column's value, or a sum's, over 0-1 variables. No literal is negated."""

    terms: list[ExactTerm]
    constant: Number

    def value(self, model: bytes) -> Number:
        return self.constant + sum([weight for weight, literal in self.terms if model[literal >> 1]])


def is_binary(column: Column) -> bool:
    return column.is_integer and column.lower in (0, 1) and column.upper in (0, 1)


def spelled(name: str) -> str:
    """A name as a `v` line has it: in quotes if it could be taken for anything else."""
    if re.search(r'^[-~]|["=\s]', name) or not name.isprintable():
        return '"' + printable(re.sub(r'["\\]', r"\\\g<0>", name)) + '"'
    return name


class ProgramSource(Source):
    def __init__(self, program: Program, format: str) -> None:
        super().__init__(program.text, format)
        self.columns = program.columns
        self.expansions: dict[Column, Expansion] = {}
        self.defining_lines: dict[Column, int] = {}  # of the columns that were substituted out

    def exact_values(self, model: bytes) -> Iterator[tuple[Column, Number]]:
        return ((column, self.expansions[column].value(model)) for column in self.columns.values())

    def values(self, model: bytes) -> dict[str, int | str]:
        """A value that JSON cannot carry exactly is given as text."""
        return {
            column.name: int(value) if value.denominator == 1 and abs(value) < SAFE_SIZE else number_text(value)
            for column, value in self.exact_values(model)
        }

    def model_lines(self, model: bytes) -> Iterable[str]:
        lines = ["v"]
        for column, value in self.exact_values(model):
            name = spelled(column.name)
            if len(lines[-1]) >= LINE_WIDTH:
                lines.append("v")
            lines[-1] += f" {'' if value else '-'}{name}" if is_binary(column) else f" {name}={number_text(value)}"
        return lines


class Encoder:
    def __init__(self, program: Program, format: str) -> None:
        self.program = program
        self.source = ProgramSource(program, format)
        self.expansions = self.source.expansions
        self.packer = RowPacker()
        self.bit_names: list[str] = []

    def encode(self) -> Source:
        program, source = self.program, self.source
        for line, message in program.warnings:
            source.warn(line, message)
        take_bounds_from_rows(program)
        idle = idle_columns(program)
        for column in program.columns.values():
            if column.is_integer:
                self.expand_integer(column)
            elif column.lower is not None and column.lower == column.upper:
                self.expansions[column] = Expansion([], column.lower)
            elif column in idle:
                self.settle_idle(column)
        definitions = self.substitute_continuous()
        for constraint in program.constraints:
            if constraint not in definitions:
                self.add_rows(self.expand(constraint), constraint.lower, constraint.upper, constraint.line)
        self.warn_of_rounding(definitions)
        source.problem.rows = self.packer.finish()
        source.problem.variable_count = source.own_count = len(self.bit_names)
        source.names = Names("".join([f"{name}\n" for name in self.bit_names]).encode())
        if program.objective.line:
            source.problem.objective, source.scale = whole_objective(*self.expand(program.objective), program.maximises)
        return source

    def warn_of_rounding(self, definitions: set[Constraint]) -> None:
        program, source = self.program, self.source
        if program.fractions:
            word, (line, value) = next(iter(program.fractions.items()))
            others = f", and likewise {len(program.fractions) - 1} more" * (len(program.fractions) > 1)
            reading = f"{quote(word)} looks rounded and is read as {number_text(value)}{others}"
            source.warn(line, f"{reading}; --keep-digits (keep_digits=True) takes the digits as they stand")
        rows = [row for row in program.constraints if row not in definitions]
        equalities = (noise_in(row) for row in rows if row.lower is not None and row.lower == row.upper)
        if noise := next(filter(None, equalities), None):
            source.warn(noise.line, f"{quote(noise.word)} looks rounded, but an equality with it must hold exactly")
        if noise := next(filter(None, (part.noise for part in [*rows, *program.columns.values()])), None):
            message = f"{quote(noise.word)} looks rounded and is taken exactly, which may be why there is no solution"
            source.unsatisfiable_warnings.append(f"{source.path}:{noise.line}: {message}")

    def expand_integer(self, column: Column) -> None:
        """Its lower bound plus a binary number, so that each value has exactly one encoding."""
        if column.lower is None or column.upper is None:
            side = "lower" if column.lower is None else "upper"
            raise self.program.text.error(column.line, f"the integer variable {quote(column.name)} has no {side} bound")
        column.lower, column.upper = lower, upper = math.ceil(column.lower), math.floor(column.upper)
        first, bit_count = len(self.bit_names), max(0, upper - lower).bit_length()
        if bit_count > MOST_INTEGER_BITS:
            message = f"the range of {quote(column.name)} needs more than the limit of {MOST_INTEGER_BITS} bits"
            raise self.program.text.error(column.bound_line, message)
        if first + bit_count > MOST_VARIABLES:
            raise self.program.text.error(column.line, TOO_MANY_VARIABLES)
        number = f"{column.name} {signed_text(-lower)}" if lower else column.name
        self.bit_names += [number if is_binary(column) else f"bit {bit} of {number}" for bit in range(bit_count)]
        self.expansions[column] = Expansion([(1 << bit, 2 * (first + bit)) for bit in range(bit_count)], lower)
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
        unknown_counts: dict[Constraint, int] = {}
        equalities: dict[Column, list[Constraint]] = {}
        for constraint in self.program.constraints:
            if constraint.lower is not None and constraint.lower == constraint.upper:
                for column in constraint.terms:
                    if column not in self.expansions:
                        equalities.setdefault(column, []).append(constraint)
                        unknown_counts[constraint] = unknown_counts.get(constraint, 0) + 1
        definitions = set()
        ready = [constraint for constraint, count in unknown_counts.items() if count == 1]
        for constraint in ready:
            if unknown_counts[constraint] == 1:
                definitions.add(constraint)
                for other in equalities[self.solve_for_unknown(constraint)]:
                    unknown_counts[other] -= 1
                    if unknown_counts[other] == 1:
                        ready.append(other)
        for column in self.program.columns.values():
            if column not in self.expansions:
                message = f"the variable {quote(column.name)} is continuous, and no equality defines it"
                raise self.program.text.error(column.line, f"{message}; declare it binary or integer")
        return definitions

    def solve_for_unknown(self, equality: Constraint) -> Column:
        column = next(column for column in equality.terms if column not in self.expansions)
        pivot = equality.terms.pop(column)
        terms, constant = self.expand(equality)
        assert equality.lower is not None
        solved = [(divide(-weight, pivot), literal) for weight, literal in terms]
        self.expansions[column] = Expansion(solved, divide(equality.lower - constant, pivot))
        self.source.defining_lines[column] = equality.line
        column.noise = column.noise or noise_in(equality)
        self.add_rows(self.expansions[column], column.lower, column.upper, column.bound_line or equality.line)
        return column

    def expand(self, constraint: Constraint) -> Expansion:
        totals: dict[int, Number] = {}
        constant = constraint.constant
        for column, coefficient in constraint.terms.items():
            terms, offset = self.expansions[column]
            if offset:
                constant += coefficient * offset
            for weight, literal in terms:
                totals[literal] = totals.get(literal, 0) + coefficient * weight
        return Expansion([(total, literal) for literal, total in totals.items() if total], constant)

    def add_rows(self, expansion: Expansion, lower: "Number | None", upper: "Number | None", line: int) -> None:
        for relation, limit in [(EQUAL, lower)] if lower == upper else [(AT_LEAST, lower), (AT_MOST, upper)]:
            if limit is not None:
                terms, bound, _ = whole_terms(expansion.terms, limit - expansion.constant)
                self.packer.add(Row(terms, relation, bound, line))


def idle_columns(program: Program) -> set[Column]:
    """The continuous ones that are in no row, nor in the objective."""
    continuous = {column for column in program.columns.values() if not column.is_integer}
    for row in [program.objective, *program.constraints] if continuous else ():
        continuous.difference_update(row.terms)
    return continuous


def noise_in(row: Constraint) -> Numeral | None:
    """In the row's own numbers, or in those that give its continuous variables their values."""
    return row.noise or next((column.noise for column in row.terms if column.noise and not column.is_integer), None)


def take_bounds_from_rows(program: Program) -> None:
    """People often state an integer's bound as a row of its own."""
    unbounded = {column for column in program.columns.values() if None in (column.lower, column.upper)}
    for row in program.constraints:
        if len(row.terms) == 1:
            ((column, coefficient),) = row.terms.items()
            if column.is_integer and column in unbounded:
                limits = (row.lower, row.upper) if coefficient > 0 else (row.upper, row.lower)
                lower, upper = (None if end is None else divide(end - row.constant, coefficient) for end in limits)
                column.tighten(lower, upper)
                column.bound_line = row.line
