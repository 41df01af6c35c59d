"""Rows as the writers need them: each variable once and not negated, no zero coefficient, and no `<=`."""

from collections.abc import Iterable, Iterator

from prs.encode.sums import weighted
from prs.formats.decimals import divide, number_text
from prs.formats.text import printable
from prs.native import Int32, Struct, Vector, kernel
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, PackedRows, Row, row_start


class PlainRow(Struct):
    variables: Vector[Int32]
    coefficients: Vector[int]
    bound: int
    totals: Vector[int]  # one for each variable of the problem, zero between rows


@kernel
def load_plain_row(plain: PlainRow, packed: PackedRows, index: int) -> None:
    row = packed.rows[index]
    direction = -1 if row.relation == AT_MOST else 1
    plain.bound = direction * row.bound
    for term in range(row_start(packed, index), row.end):
        coefficient, literal = direction * packed.coefficients[term], packed.literals[term]
        plain.totals[literal >> 1] += -coefficient if literal & 1 else coefficient
        plain.bound -= coefficient * (literal & 1)
    plain.variables.clear()
    plain.coefficients.clear()
    for term in range(row_start(packed, index), row.end):
        variable = packed.literals[term] >> 1
        if plain.totals[variable]:
            plain.variables.push(variable)
            plain.coefficients.push(plain.totals[variable])
            plain.totals[variable] = 0


def plain_row(row: Row) -> Row:
    excess = weighted(row.terms, -row.bound) * (-1 if row.relation == AT_MOST else 1)
    return Row(excess.terms, EQUAL if row.relation == EQUAL else AT_LEAST, -excess.constant, row.line)


def plain_objective(objective: Objective | None) -> Objective:
    total = weighted(*objective or Objective([]))
    return Objective(total.terms, total.constant)


def name_map(names: Iterable[str] | None, prefix: str = "x") -> Iterator[str]:
    """Comments that say which variable had which name."""
    for number, name in enumerate(names or (), 1):
        yield f"{prefix}{number} is {printable(name)}"


def objective_notes(scale: int, written_scale: int = 1, shortfall: int = 0) -> list[str]:
    """Says how to get the original objective from the written one, if they differ. That leaves out so much cost."""
    factor, offset = divide(written_scale, scale), divide(shortfall, scale)
    times = f" times {number_text(factor)}" if factor != 1 else ""
    shift = f" {'plus' if offset > 0 else 'minus'} {number_text(max(offset, -offset))}" if offset else ""
    return [f"the original objective is this one{times}{shift}"] if times or shift else []
