"""Writing CNF, KNF and WCNF."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from prs.formats.dimacs.renumbering import open_gaps
from prs.formats.dimacs.scanner import LETTER_H, LETTER_K
from prs.formats.normalising import load_plain_row, name_map
from prs.formats.output import write_comments, write_lines
from prs.formats.printing import BUFFER_SIZE, Buffer, take_text
from prs.formats.scanning import LINE_FEED, SPACE, ZERO
from prs.formats.soft_clauses import SoftClause, Softened, soften
from prs.formats.source import Source
from prs.native import Byte, Vector, entry, int32s, kernel
from prs.problem.digits import integer_text, print_integer
from prs.problem.errors import InputError
from prs.problem.exact import Exact, sides_of
from prs.problem.inequality import Inequality
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, EQUAL, WIDE, PackedRows, Row, Rows, end_row, row_start


@kernel
def push_if_plain_clause(row: Inequality, line: int, target: PackedRows) -> bool:
    if row.degree <= 0:
        return False
    for term in row.terms:
        if term.coefficient < row.degree:
            return False
    for term in row.terms:
        push_term(target, 1, term.literal)
    end_row(target, AT_LEAST, 1, line)
    return True


@entry
def copy_clauses(packed: PackedRows, first: int, scratch: Inequality, target: PackedRows) -> int:
    """Returns the index of the first row that is not plainly a clause, or the number of rows."""
    for index in range(first, len(packed.rows)):
        row = packed.rows[index]
        load_plain_row(scratch, packed, index)
        if row.relation == WIDE or row.relation == EQUAL or not push_if_plain_clause(scratch, row.line, target):
            return index
    return len(packed.rows)


def as_cardinality(side: Exact, line: int) -> Row | None:
    """The inequality as `at least so many of these literals`, if it means the same."""
    if not 0 < side.degree <= side.total:
        return Row([], AT_LEAST, int(side.degree > 0), line)
    count = side.needed_count()
    return None if count is None else Row([(1, literal) for _, literal in side.terms], AT_LEAST, count, line)


def as_cardinalities(rows: Rows, variable_count: int, path: str, format: str) -> Rows:
    """Rows that always hold are left out."""
    result, scratch, index = Rows(), Inequality(), -1
    scratch.places.resize(variable_count)
    while (index := copy_clauses(rows.packed, index + 1, scratch, result.packed)) < len(rows):
        row = rows[index]
        for side in sides_of(row):
            counting = as_cardinality(side, row.line)
            if counting is None or (format != "knf" and 1 < counting.bound < len(counting.terms)):
                kind = "a clause or a count of literals" if format == "knf" else "a clause"
                raise InputError(path, row.line, f"this row is not {kind}, so {format.upper()} cannot hold it")
            if counting.bound == len(counting.terms):
                for term in counting.terms:
                    result.append(counting._replace(terms=[term], bound=1))
            else:
                result.append(counting)
    return result


@entry
def print_clauses(text: Vector[Byte], packed: PackedRows, index: int, marks_hard: bool) -> int:
    """Stops when the buffer is full. Returns the next row's index."""
    while index < len(packed.rows) and len(text) < BUFFER_SIZE:
        row = packed.rows[index]
        if marks_hard or row.bound > 1:
            text.push(LETTER_H if marks_hard else LETTER_K)
            text.push(SPACE)
        if row.bound > 1:
            print_integer(text, row.bound)
            text.push(SPACE)
        for literal in packed.literals[row_start(packed, index) : row.end]:
            print_integer(text, -(literal >> 1) - 1 if literal & 1 else (literal >> 1) + 1)
            text.push(SPACE)
        text.push(ZERO)
        text.push(LINE_FEED)
        index += 1
    return index


def restore_numbers(clauses: Rows, variable_count: int, own_numbers: Sequence[int]) -> Sequence[int]:
    """Give the variables the numbers that their file had for them, and helpers the next ones. Returns them all."""
    if not own_numbers:
        return range(1, variable_count + 1)
    numbers = [*own_numbers, *range(own_numbers[-1] + 1, own_numbers[-1] + 1 + variable_count - len(own_numbers))]
    open_gaps(clauses.packed.literals, int32s(numbers))
    return numbers


def soft_clause_lines(soft: list[SoftClause], numbers: Sequence[int]) -> Iterator[str]:
    for weight, literals in soft:
        words = [f"{'-' * (literal & 1)}{numbers[literal >> 1]} " for literal in literals]
        yield f"{integer_text(weight)} {''.join(words)}0\n"


@entry
def mentions(packed: PackedRows, variable: int) -> bool:
    for literal in packed.literals:
        if literal >> 1 == variable:
            return True
    return False


def name_last_variable(clauses: Rows, soft: list[SoftClause], last: int) -> None:
    """WCNF has had no header since 2022, so a clause that always holds names it if no other does."""
    in_soft = any(literal >> 1 == last for _, literals in soft for literal in literals)
    if last >= 0 and not in_soft and not mentions(clauses.packed, last):
        clauses.append(Row([(1, 2 * last), (1, 2 * last + 1)], AT_LEAST, 1))


def write_dimacs(source: Source, format: str, file: BinaryIO) -> list[str]:
    objective, is_weighted = source.problem.objective, format == "wcnf"
    if objective and not is_weighted and (objective.constant or any(weight for weight, _ in objective.terms)):
        raise InputError(source.path, None, f"{format.upper()} cannot hold an objective; use WCNF or OPB")
    all_hard = Softened(source.problem.rows, [], source.problem.variable_count, [])
    hard, soft, variable_count, notes = soften(source) if is_weighted else all_hard
    clauses = as_cardinalities(hard, variable_count, source.path, format)
    if is_weighted:
        name_last_variable(clauses, soft, variable_count - 1)
    numbers = restore_numbers(clauses, variable_count, source.numbers)
    write_comments(file, "c", notes, () if source.numbers else name_map(source.names, prefix=""))
    if not is_weighted:
        file.write(f"p {format} {numbers[-1] if numbers else 0} {len(clauses)}\n".encode())
    text, index = Buffer().text, 0
    while index < len(clauses):
        index = print_clauses(text, clauses.packed, index, is_weighted)
        file.write(take_text(text))
    write_lines(file, soft_clause_lines(soft, numbers))
    return notes
