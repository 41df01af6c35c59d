"""Judging a printed model against the file that it claims to solve."""

from prs.formats.answers.reader import Claim, PrintedAnswer, assignments, parse_value, read_answer
from prs.formats.decimals import Number, divide, number_text
from prs.formats.mip.program import Column
from prs.formats.mip.program_source import ProgramSource, spelled
from prs.formats.source import Source
from prs.formats.text import Text, quote
from prs.native import Bytes, entry
from prs.problem.errors import InputError
from prs.problem.rows import PackedRows, row_start
from prs.problem.verify import first_broken_row

MISSING = 2  # in place of a variable's value
DIGITS_AS_BITS = bytes.maketrans(b"01", b"\0\1")


@entry
def first_short_clause(packed: PackedRows, values: Bytes) -> int:
    """The first clause or count that lacks true literals, or the number of rows. A missing value makes none true."""
    for index in range(len(packed.rows)):
        count = 0
        for literal in packed.literals[row_start(packed, index) : packed.rows[index].end]:
            count += values[literal >> 1] == 1 - (literal & 1)
        if count < packed.rows[index].bound:
            return index
    return len(packed.rows)


@entry
def first_missing_in_use(packed: PackedRows, values: Bytes) -> int:
    for literal in packed.literals:
        if literal >> 1 < len(values) and values[literal >> 1] == MISSING:
            return literal >> 1
    return -1


class Judge:
    """Every method raises InputError to reject the answer."""

    def __init__(self, source: Source, problem_text: Text, answer_text: Text) -> None:
        self.source = source
        self.problem_text = problem_text
        self.answer_text = answer_text

    def judge(self) -> int | None:
        """Returns the model's cost, if the problem has an objective."""
        answer = read_answer(self.answer_text)
        self.require_model(answer)
        source = self.source
        if isinstance(source, ProgramSource):
            values = self.program_values(source, answer.model)
        else:
            values = self.bit_string(answer.model) or self.literal_values(answer.model)
        if source.format in ("cnf", "knf"):
            if source.problem.variable_count > source.own_count:
                values += self.completed(values)[source.own_count :]
            broken = first_short_clause(source.problem.rows.packed, values)
            self.require_unbroken(broken if broken < len(source.problem.rows) else None)
            return None
        self.require_values_in_use(values)
        model = self.completed(values)
        self.require_unbroken(first_broken_row(source.problem.rows, model))
        if source.problem.objective is None:
            return None
        cost = source.problem.objective.cost(model)
        if answer.objective:
            self.require_cost(answer.objective, cost)
        return cost

    def completed(self, values: bytearray) -> bytes:
        """With 0 for each missing value, and the helpers worked out."""
        own = bytes(values).replace(bytes([MISSING]), b"\0")
        return self.source.tidy(own.ljust(self.source.problem.variable_count, b"\0"))

    def require_model(self, answer: PrintedAnswer) -> None:
        if answer.status and answer.status.text.upper().startswith("UNSAT"):
            raise self.answer_text.error(answer.status.line, "only a proof can show that there is no solution")
        if not answer.model:
            raise self.answer_text.error(None, "there is no model: no line starts with 'v'")

    def bit_string(self, model: list[Claim]) -> bytearray | None:
        """WCNF's convention since 2022."""
        bits, numbers = "".join(claim.text for claim in model), self.source.numbers
        count = numbers[-1] if numbers else self.source.own_count
        if self.source.format != "wcnf" or bits.strip("01"):
            return None
        if len(bits) != count:
            raise self.answer_text.error(model[0].line, f"the model has {len(bits)} values for {count} variables")
        if numbers:
            bits = "".join([bits[number - 1] for number in numbers])
        return bytearray(bits.encode().translate(DIGITS_AS_BITS))

    def literal_values(self, model: list[Claim]) -> bytearray:
        source = self.source
        named = {name: variable for variable, name in enumerate(source.names or ())}
        values = bytearray([MISSING]) * source.own_count
        for name, value, line in assignments(self.answer_text, model):
            digits = name.removeprefix("x")
            number = int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 20 else None
            if number and source.numbers and number <= source.numbers[-1]:
                name = f"x{number}"
            if name == "0" or (named and number and name not in named and name != digits):
                continue  # the end of a DIMACS model, or a gap in the numbering that the solver has filled
            variable = named.get(name, named.get(name.strip('"'))) if named else number - 1 if number else None
            if variable is None or variable >= len(values):
                raise self.unknown_variable(name, line)
            if value not in (0, 1):
                raise self.answer_text.error(line, f"{quote(name)} must be 0 or 1")
            if values[variable] not in (MISSING, value):
                raise self.answer_text.error(line, f"{quote(name)} has two values")
            values[variable] = int(value)
        return values

    def program_values(self, source: ProgramSource, model: list[Claim]) -> bytearray:
        columns = source.columns | {spelled(name): column for name, column in source.columns.items()}
        given: dict[Column, Number] = {}
        for name, value, line in assignments(self.answer_text, model):
            if name not in columns:
                raise self.unknown_variable(name, line)
            if given.setdefault(columns[name], value) != value:
                raise self.answer_text.error(line, f"{quote(name)} has two values")
        values = bytearray([MISSING]) * source.own_count
        for column, value in given.items():
            if column in source.defining_lines:
                continue
            terms, lower = source.expansions[column]
            if not column.holds(value) or (column.is_integer and value.denominator != 1):
                message = f"{quote(column.name)} cannot be {number_text(value)}"
                raise self.problem_text.error(column.bound_line or column.line, message)
            for bit, (_, literal) in enumerate(terms):
                values[literal >> 1] = int(value - lower) >> bit & 1
        for column, line in source.defining_lines.items():
            self.require_values([literal for _, literal in source.expansions[column].terms], values)
            if column in given and given[column] != source.expansions[column].value(bytes(values)):
                raise self.broken_row(line)
        return values

    def unknown_variable(self, name: str, line: int) -> InputError:
        return self.answer_text.error(line, f"{self.source.path} has no variable {quote(name)}")

    def require_values_in_use(self, values: bytearray) -> None:
        if MISSING in values:
            problem = self.source.problem
            packed = first_missing_in_use(problem.rows.packed, values)
            sums = [row.terms for row in problem.rows.wide.values()]
            sums += [problem.objective.terms] if problem.objective else []
            self.require_values([2 * packed] * (packed >= 0) + [term[1] for terms in sums for term in terms], values)

    def require_values(self, literals: list[int], values: bytearray) -> None:
        for literal in literals:
            if literal >> 1 < len(values) and values[literal >> 1] == MISSING:
                name = list(self.source.own_names())[literal >> 1]
                raise self.answer_text.error(None, f"the model has no value for {quote(name)}")

    def require_unbroken(self, index: int | None) -> None:
        if index is not None:
            raise self.broken_row(self.source.problem.rows[index].line)

    def broken_row(self, line: int) -> InputError:
        stated = next(text for number, text in self.problem_text.lines() if number == line)
        return self.problem_text.error(line, f"the model breaks {quote(' '.join(stated[:1000].split()), 100)}")

    def require_cost(self, claim: Claim, cost: int) -> None:
        claimed = parse_value(self.answer_text, (claim.text.split() or [""])[0], claim.line)
        if claimed != divide(cost, self.source.scale):
            message = f"the model's objective is {self.source.objective_text(cost)}, not {number_text(claimed)}"
            raise self.answer_text.error(claim.line, message)
