"""From a model over 0-1 variables back to the values of an integer program."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from prs.formats.decimals import Number, number_text
from prs.formats.mip.program import Column, Program
from prs.formats.names import LINE_WIDTH
from prs.formats.scaling import ExactTerm
from prs.formats.source import Source
from prs.formats.text import printable
from prs.problem.digits import SAFE_SIZE


class Expansion(NamedTuple):
    """A column's value, or a sum's, over 0-1 variables. No literal is negated."""

    terms: list[ExactTerm]
    constant: Number

    def value(self, model: bytes) -> Number:
        return self.constant + sum([weight for weight, literal in self.terms if model[literal >> 1]])


class Expansions(dict[Column, Expansion]):
    """An integer's is made when it is first needed."""

    def __missing__(self, column: Column) -> Expansion:
        assert column.is_integer
        assert column.lower is not None
        terms: list[ExactTerm] = [(1 << bit, 2 * (column.first_bit + bit)) for bit in range(column.bit_count)]
        self[column] = expansion = Expansion(terms, column.lower)
        return expansion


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
        self.expansions = Expansions()
        self.defining_lines: dict[Column, int] = {}  # of the columns that were substituted out

    def exact_values(self, model: bytes) -> Iterator[tuple[Column, Number]]:
        for column in self.columns.values():
            is_bit = column.bit_count == 1 and column.lower == 0
            yield column, model[column.first_bit] if is_bit else self.expansions[column].value(model)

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
