"""From a model over 0-1 variables back to the values of the program that a file states."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from prs.encode.mixed.checking import broken_lines, may_take, value_of_row
from prs.encode.mixed.encoding import Encoded
from prs.formats.decimals import number_text
from prs.formats.names import LINE_WIDTH, Names
from prs.formats.source import Source
from prs.formats.text import Text, printable, quote
from prs.problem.digits import SAFE_SIZE


def spelled(name: str) -> str:
    """A name as a `v` line has it: in quotes if it could be taken for anything else."""
    if re.search(r'^[-~]|["=\s]', name) or not name.isprintable():
        return '"' + printable(re.sub(r'["\\]', r"\\\g<0>", name)) + '"'
    return name


class ProgramSource(Source):
    def __init__(self, text: Text, format: str, encoded: Encoded) -> None:
        super().__init__(text, format)
        self.encoding, narrowed, self.premises = encoded
        self.program, self.system, self.problem = self.encoding.program, self.encoding.system, self.encoding.problem
        self.scale, self.own_count = self.encoding.scale, self.problem.variable_count
        self.has_choices = self.system.has_choices
        self.objective = self.problem.objective  # a model may replace the problem's
        if narrowed is not None:
            name = quote(self.program.names[self.system.origin_of(narrowed)])
            self.narrowing = f"{name} lacks a bound, and got one that keeps an optimum but not every solution"

    @cached_property
    def names(self) -> Names:  # type: ignore[override]
        """Solving needs none."""
        return Names("\n".join([*self.encoding.variable_names()[: self.own_count], ""]).encode())

    def is_binary(self, column: int) -> bool:
        system = self.system
        if system.is_bit[column] or not self.program.is_integer[column] or column in system.flexible:
            return bool(system.is_bit[column])
        return system.ranges.lowers[column] in (0, 1) and system.ranges.uppers[column] in (0, 1)

    def distinguishing_variables(self) -> Sequence[int]:
        integers = filter(self.system.is_declared_integer, range(len(self.program.names)))
        return [literal >> 1 for column in integers for literal in self.encoding.spelling_of(column).literals]

    def is_solved_by(self, model: bytes) -> bool:
        """The rows that stayed packed are the problem's own, so only the others are looked at."""
        program, system = self.program, self.system
        if not system.others and not system.constraints:
            return True
        values, objective = self.encoding.values(model), self.objective
        stated = 0 if program.objective is None else value_of_row(program, program.objective, values)
        if objective is not None and stated * self.scale != objective.cost(model):
            return False
        is_within_bounds = all(may_take(program, column, values[column]) for column in system.others)
        return is_within_bounds and next(broken_lines(program, system.rows, values), None) is None

    def values(self, model: bytes) -> dict[str, int | str]:
        """A value that JSON cannot carry exactly is given as text."""
        return {
            name: int(value) if value.denominator == 1 and abs(value) < SAFE_SIZE else number_text(value)
            for name, value in zip(self.program.names, self.encoding.values(model), strict=True)
        }

    def model_lines(self, model: bytes) -> Iterable[str]:
        lines = ["v"]
        for column, value in enumerate(self.encoding.values(model)):
            name = spelled(self.program.names[column])
            if len(lines[-1]) >= LINE_WIDTH:
                lines.append("v")
            lines[-1] += f" {'' if value else '-'}{name}" if self.is_binary(column) else f" {name}={number_text(value)}"
        return lines
