"""Rows as the writers need them: each variable once and not negated, no zero coefficient, and no `<=`."""

from collections.abc import Iterable, Iterator

from prs.encode.sums import weighted
from prs.formats.decimals import divide, number_text
from prs.formats.text import printable
from prs.native import kernel
from prs.problem.inequality import Inequality, drop_zeros
from prs.problem.normal_form import load_row
from prs.problem.problem import Objective
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, PackedRows, Row


@kernel
def load_plain_row(row: Inequality, packed: PackedRows, index: int) -> None:
    """Some of its literals are negated yet, and it needs a place for each variable."""
    load_row(row, packed, index, -1 if packed.rows[index].relation == AT_MOST else 1, 0)
    drop_zeros(row)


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
