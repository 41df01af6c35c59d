"""From an engine back to rows."""

from prs.native import entry
from prs.problem.packing import push_term
from prs.problem.rows import AT_LEAST, PackedRows, Rows, end_row
from prs.propagate.engine import Engine
from prs.propagate.store import GIVEN, coefficient_at, degree_of, header_of, literals_of
from prs.propagate.trail import root_size


@entry
def pack_constraints(engine: Engine, packed: PackedRows, only_given: bool) -> None:
    if engine.refuted:
        end_row(packed, AT_LEAST, 1, 0)
        return
    for literal in engine.trail[: root_size(engine)]:
        push_term(packed, 1, literal)
        end_row(packed, AT_LEAST, 1, 0)
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if not header.garbage and (header.origin == GIVEN or not only_given):
            literals = literals_of(engine, reference)
            for index in range(len(literals)):
                push_term(packed, coefficient_at(engine, reference, index), literals[index])
            end_row(packed, AT_LEAST, degree_of(engine, reference), 0)


def stored_rows(engine: Engine, only_given: bool = False) -> Rows:
    """The fixed literals and the stored constraints."""
    rows = Rows()
    pack_constraints(engine, rows.packed, only_given)
    return rows
