"""Judging a printed model against the file that it claims to solve."""

from prs.formats.answers.reader import Claim, PrintedAnswer, assignments
from prs.formats.answers.verdicts import Examiner
from prs.formats.decimals import Number, divide
from prs.formats.source import Source
from prs.formats.text import Text, quote
from prs.native import Bytes, entry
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


class Judge(Examiner):
    """For the formats whose variables are all 0-1."""

    def __init__(self, source: Source, problem_text: Text, answer_text: Text) -> None:
        super().__init__(problem_text, answer_text)
        self.source = source

    def value_of(self, answer: PrintedAnswer) -> "Number | None":
        source = self.source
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
        return None if source.problem.objective is None else divide(source.problem.objective.cost(model), source.scale)

    def completed(self, values: bytearray) -> bytes:
        """With 0 for each missing value, and the helpers worked out."""
        own = bytes(values).replace(bytes([MISSING]), b"\0")
        return self.source.tidy(own.ljust(self.source.problem.variable_count, b"\0"))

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
                raise self.missing_value(list(self.source.own_names())[literal >> 1])

    def require_unbroken(self, index: int | None) -> None:
        if index is not None:
            raise self.broken_row(self.source.problem.rows[index].line)
