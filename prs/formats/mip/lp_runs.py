"""Handing runs of plain statements in an LP file to the compiled scanner, and taking in what it read."""

from itertools import count

from prs.formats.mip.lp_headings import FIRST_WORDS
from prs.formats.mip.lp_statements import BOUNDS, MORE_TERMS, NAMES, ROWS, scan_statements
from prs.formats.mip.lp_terms import LpRun
from prs.formats.mip.lp_tokens import Line
from prs.formats.mip.program import INFINITY_WORDS, LONGEST_RUN, Column, Constraint, Program
from prs.formats.mip.runs import intern_lines

KINDS = {"rows": ROWS, "cuts": ROWS, "terms": MORE_TERMS, "bounds": BOUNDS, "integers": NAMES, "binaries": NAMES}


class LpRuns:
    def __init__(self, program: Program, binaries: list[Column]) -> None:
        self.program, self.binaries = program, binaries
        self.run = LpRun()
        intern_lines(self.run.keywords, "\n".join([*FIRST_WORDS, *INFINITY_WORDS, "free", ""]).encode())

    def read(self, kind: str, first: Line, row: int) -> bool:
        """Whether any statement was plain. The program's scanner then stands after the last one."""
        program, run = self.program, self.run
        with program.scanning(first.position, first.number) as scanner:
            scan_statements(scanner, run, program.text.data, KINDS[kind], row, first.position + LONGEST_RUN)
            if scanner.position == first.position:
                return False
            rows = list(map(Constraint, run.row_lines, count(row)))
            program.rows += rows
            binaries = list(scanner.integers) if kind == "binaries" else []
        self.binaries += map(program.column_list.__getitem__, binaries)
        if kind == "rows":
            program.constraints += rows
        self.set_limits(kind == "bounds")
        return True

    def set_limits(self, are_bounds: bool) -> None:
        program, numbers = self.program, iter(self.run.limits)
        values = program.coefficients.values
        for index, direction, value, line in zip(numbers, numbers, numbers, numbers, strict=True):
            if are_bounds:
                program.column_list[index].set_bound(values[value], direction, line)
            else:
                program.rows[index].set_limit(values[value], direction)
            if value in program.noisy_words:
                owner = program.column_list[index] if are_bounds else program.rows[index]
                program.note_noise(owner, program.noisy_words[value], line)
