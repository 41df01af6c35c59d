"""Judging printed values against the program that an MPS or LP file states, whether or not PRS could solve it."""

from prs.encode.mixed.checking import broken_lines, may_take, value_of_row
from prs.encode.mixed.program import Program
from prs.formats.answers.reader import Claim, PrintedAnswer, assignments
from prs.formats.answers.verdicts import Examiner
from prs.formats.decimals import Number, divide, number_text
from prs.formats.mip.program_source import spelled
from prs.formats.text import Text, quote


class ProgramJudge(Examiner):
    def __init__(self, program: Program, problem_text: Text, answer_text: Text) -> None:
        super().__init__(problem_text, answer_text)
        self.program = program

    def value_of(self, answer: PrintedAnswer) -> "Number | None":
        program = self.program
        given = self.given_values(answer.model)
        if len(given) < len(program.names):
            self.supply_values(given)
        for column, value in given.items():
            if not may_take(program, column, value):
                message = f"{quote(program.names[column])} cannot be {number_text(value)}"
                raise self.problem_text.error(program.line_of_bounds(column), message)
        values = [given.get(column, 0) for column in range(len(program.names))]
        for line in broken_lines(program, range(len(program.rows)), values):
            raise self.broken_row(line)
        return None if program.objective is None else value_of_row(program, program.objective, values)

    def supply_values(self, given: dict[int, Number]) -> None:
        """Of the columns that are fixed, or are continuous and follow from an equality."""
        program = self.program
        missing = program.columns_in_use() - given.keys()
        for column in missing:
            lower, upper = program.bounds[column]
            if lower is not None and lower == upper:
                given[column] = lower
        rows = [
            row for row in range(len(program.rows)) if row not in program.conditions and row not in program.products
        ]
        while missing := missing - given.keys():
            rows = [row for row in rows if not missing.isdisjoint(program.coefficients.columns(row))]
            if not sum(self.solve(row, given) for row in rows):
                raise self.missing_value(
                    program.names[min(missing, key=lambda each: (not program.is_integer[each], each))]
                )

    def solve(self, row: int, given: dict[int, Number]) -> bool:
        """Whether it is an equality with just one column that has no value, which is continuous and now gets one."""
        program = self.program
        (lower, upper), terms = program.rows[row], program.coefficients.totals(row)
        unknown = list(terms.keys() - given.keys())
        if lower is None or lower != upper or len(unknown) != 1 or program.is_integer[unknown[0]]:
            return False
        rest = program.constants.get(row, 0) + sum(weight * given.get(column, 0) for column, weight in terms.items())
        given[unknown[0]] = divide(lower - rest, terms[unknown[0]])
        return True

    def given_values(self, model: list[Claim]) -> dict[int, Number]:
        columns = {name: column for column, name in enumerate(self.program.names)}
        columns |= {spelled(name): column for name, column in columns.items()}
        given: dict[int, Number] = {}
        for name, value, line in assignments(self.answer_text, model):
            if name not in columns:
                raise self.unknown_variable(name, line)
            if given.setdefault(columns[name], value) != value:
                raise self.answer_text.error(line, f"{quote(name)} has two values")
        return given
