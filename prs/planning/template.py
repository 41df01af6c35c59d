"""The rows of one step, and their copies for later steps."""

from prs.native import Int32, Span, Struct, entry, kernel
from prs.planning.lists import Lists, list_at, list_count
from prs.problem.rows import AT_LEAST, AT_MOST, PackedRows, end_row


class Template(Struct):
    clauses: Lists
    at_most_ones: Lists


@kernel
def append_shifted(packed: PackedRows, literals: Span[Int32], shift: int, relation: int) -> None:
    for literal in literals:
        packed.literals.push(literal + 2 * shift)
        packed.coefficients.push(1)
    end_row(packed, relation, 1, 0)


@entry
def append_template(packed: PackedRows, template: Template, shift: int) -> None:
    """Append its rows with `shift` added to every variable."""
    for index in range(list_count(template.clauses)):
        append_shifted(packed, list_at(template.clauses, index), shift, AT_LEAST)
    for index in range(list_count(template.at_most_ones)):
        append_shifted(packed, list_at(template.at_most_ones, index), shift, AT_MOST)
