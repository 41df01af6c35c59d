"""Writing OPB in the strict form of the competitions."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import BinaryIO

from prs.formats.decimals import signed_text
from prs.formats.names import print_numbered_name
from prs.formats.normalising import load_plain_row, name_map, plain_objective, plain_row
from prs.formats.opb.tokens import EQUALS_SIGN, GREATER_SIGN, SEMICOLON
from prs.formats.output import write_comments, write_lines
from prs.formats.printing import BUFFER_SIZE, take_text
from prs.formats.scanning import LINE_FEED, PLUS, SPACE
from prs.formats.soft_clauses import soften
from prs.formats.source import Source
from prs.native import Byte, Struct, Vector, entry, inline, kernel
from prs.problem.digits import integer_text, print_integer
from prs.problem.inequality import Inequality, coefficient_sum
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, EQUAL, WIDE, PackedRows, Row, Rows, Term


class OpbPrinter(Struct):
    text: Vector[Byte]
    row: Inequality
    equality_count: int
    largest_sum: int
    names: Vector[Byte]  # empty where variables go by number
    name_starts: Vector[int]


@kernel
def plain_bound(row: Inequality) -> int:
    """Once no variable is negated."""
    bound = row.degree
    for term in row.terms:
        bound -= term.coefficient * (term.literal & 1)
    return bound


@entry
def measure_rows(printer: OpbPrinter, packed: PackedRows) -> None:
    for index in range(len(packed.rows)):
        load_plain_row(printer.row, packed, index)
        printer.largest_sum = max(printer.largest_sum, coefficient_sum(printer.row) + abs(plain_bound(printer.row)))
        printer.equality_count += packed.rows[index].relation == EQUAL


@inline
def print_term(printer: OpbPrinter, coefficient: int, variable: int) -> None:
    text = printer.text
    if coefficient >= 0:
        text.push(PLUS)
    print_integer(text, coefficient)
    text.push(SPACE)
    if len(printer.names) == 0:
        print_numbered_name(text, variable, True)
    else:
        for character in printer.names[printer.name_starts[variable] : printer.name_starts[variable + 1]]:
            text.push(character)
    text.push(SPACE)


@kernel
def print_row(printer: OpbPrinter, is_equality: bool) -> None:
    text, row = printer.text, printer.row
    for term in row.terms:
        print_term(printer, -term.coefficient if term.literal & 1 else term.coefficient, term.literal >> 1)
    if len(row.terms) == 0:
        print_term(printer, 0, 0)
    if not is_equality:
        text.push(GREATER_SIGN)
    text.push(EQUALS_SIGN)
    text.push(SPACE)
    print_integer(text, plain_bound(row))
    text.push(SPACE)
    text.push(SEMICOLON)
    text.push(LINE_FEED)


@entry
def print_rows(printer: OpbPrinter, packed: PackedRows, index: int) -> int:
    """Stops when the buffer is full or at a wide row. Returns the next row's index."""
    while index < len(packed.rows) and packed.rows[index].relation != WIDE and len(printer.text) < BUFFER_SIZE:
        load_plain_row(printer.row, packed, index)
        print_row(printer, packed.rows[index].relation == EQUAL)
        index += 1
    return index


def sum_text(terms: Sequence[Term], spellings: Sequence[str] = ()) -> str:
    """The grammar has no empty sum."""
    return " ".join(
        f"{signed_text(coefficient)} {'~' * (literal & 1)}"
        + (spellings[literal >> 1] if spellings else f"x{literal // 2 + 1}")
        for coefficient, literal in terms or [(0, 0)]
    )


def row_text(row: Row, spellings: Sequence[str] = ()) -> str:
    return f"{sum_text(row.terms, spellings)} {'=' if row.relation == EQUAL else '>='} {integer_text(row.bound)} ;\n"


def row_size(row: Row) -> int:
    return abs(row.bound) + sum(abs(coefficient) for coefficient, _ in row.terms)


class RowsText:
    """Rows on their way into an OPB or WBO file."""

    def __init__(self, rows: Rows, variable_count: int, spellings: Sequence[str] = ()) -> None:
        self.spellings = spellings
        self.rows = rows
        self.wide = {index: plain_row(row) for index, row in rows.wide.items()}
        self.variable_count = variable_count
        self.printer = OpbPrinter()
        self.printer.row.places.resize(variable_count)
        self.printer.names.extend("".join(spellings).encode())
        self.printer.name_starts.extend(accumulate(map(len, spellings), initial=0))
        measure_rows(self.printer, rows.packed)

    def header(self, objective_size: int, more: Sequence[Row]) -> str:
        """Of a file that has those rows too."""
        others, row_count = [*self.wide.values(), *more], len(self.rows) + len(more)
        equality_count = self.printer.equality_count + sum(row.relation == EQUAL for row in others)
        bits = max(1, objective_size, self.printer.largest_sum, *map(row_size, others)).bit_length()
        return f"* #variable= {self.variable_count} #constraint= {row_count} #equal= {equality_count} intsize= {bits}"

    def write(self, file: BinaryIO) -> None:
        index = 0
        while index < len(self.rows):
            if index in self.wide:
                file.write(row_text(self.wide[index], self.spellings).encode())
                index += 1
            else:
                index = print_rows(self.printer, self.rows.packed, index)
                file.write(take_text(self.printer.text))


def write_opb(
    problem: Problem,
    file: BinaryIO,
    names: Iterable[str] | None = None,
    *,
    notes: Iterable[str] = (),
    may_extend: bool = False,
    spellings: Sequence[str] = (),
) -> None:
    """Write variable i as x(i+1) or as `spellings[i]`, and one row for each row, in order. Models keep their cost.

    The strict form has no constant in the objective. With `may_extend`, a constant goes on one more variable, which
    one more row fixes at 1. Without, it is written as `c x1 c ~x1`, so that a proof's numbering stays as it is.
    """
    terms, constant = plain_objective(problem.objective)
    variable_count, more = problem.variable_count, []
    if constant and may_extend:
        terms = [*terms, (constant, 2 * variable_count)]
        more = [Row([(1, 2 * variable_count)], EQUAL, 1)]
        variable_count += 1
    elif constant:
        first = constant + sum(weight for weight, literal in terms if literal == 0)
        terms = [(first, 0), (constant, 1), *[term for term in terms if term[1] != 0]]
    if len(problem.rows) or problem.objective:
        variable_count = max(1, variable_count)
    rows = RowsText(problem.rows, variable_count, spellings)
    file.write(f"{rows.header(sum(abs(weight) for weight, _ in terms), more)}\n".encode())
    write_comments(file, "*", notes, name_map(names))
    if problem.objective:
        file.write(f"min: {sum_text(terms, spellings)} ;\n".encode())
    rows.write(file)
    write_lines(file, map(row_text, more))


def write_wbo(source: Source, file: BinaryIO) -> list[str]:
    hard, soft, variable_count, notes = soften(source)
    rows = RowsText(hard, max(1, variable_count) if len(hard) or soft else variable_count)
    weights = [weight for weight, _ in soft]
    soft_rows = [plain_row(Row([(1, literal) for literal in literals], AT_LEAST, 1)) for _, literals in soft]
    least, most, total = map(integer_text, (min(weights, default=0), max(weights, default=0), sum(weights)))
    costs = f"#soft= {len(soft)} mincost= {least} maxcost= {most} sumcost= {total}"
    file.write(f"{rows.header(sum(weights), soft_rows)} {costs}\n".encode())
    write_comments(file, "*", notes, name_map(source.names))
    file.write(b"soft: ;\n")
    pairs = zip(weights, soft_rows, strict=True)
    write_lines(file, (f"[{integer_text(weight)}] {row_text(row)}" for weight, row in pairs))
    rows.write(file)
    return notes
