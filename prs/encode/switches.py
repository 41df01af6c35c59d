"""Giving helper variables their right values.

Every helper is a switch: a literal that is false unless one of its rows would then fail. That describes a product,
the penalty of a soft row, and the choice between the two sides of `!=`.
"""

from prs.native import Bytes, Struct, Vector, entry, inline
from prs.problem.rows import AT_LEAST, WIDE, PackedRows, Rows, row_start
from prs.problem.verify import holds


class Switches(Struct):
    """Pairs of a literal and an inequality's index. A row comes after those that set the other helpers in it."""

    literals: Vector[int]
    rows: Vector[int]


@inline
def push_switch(switches: Switches, literal: int, row: int) -> None:
    switches.literals.push(literal)
    switches.rows.push(row)


@entry
def clear_switches(switches: Switches, model: Bytes) -> None:
    for literal in switches.literals:
        model[literal >> 1] = literal & 1  # type: ignore[index]


@entry
def set_switches(switches: Switches, packed: PackedRows, model: Bytes, first: int) -> int:
    """Returns the first switch whose row is wide, or the number of switches."""
    for switch in range(first, len(switches.rows)):
        row = packed.rows[switches.rows[switch]]
        if row.relation == WIDE:
            return switch
        total = 0
        for term in range(row_start(packed, switches.rows[switch]), row.end):
            literal = packed.literals[term]
            total += packed.coefficients[term] * (model[literal >> 1] ^ (literal & 1))
        if total < row.bound if row.relation == AT_LEAST else total > row.bound:
            literal = switches.literals[switch]
            model[literal >> 1] = 1 - (literal & 1)  # type: ignore[index]
    return len(switches.rows)


def with_switches_set(switches: Switches, rows: Rows, model: bytes) -> bytes:
    values = bytearray(model)
    clear_switches(switches, values)
    switch = -1
    while (switch := set_switches(switches, rows.packed, values, switch + 1)) < len(switches.rows):
        if not holds(rows.wide[switches.rows[switch]], values):  # type: ignore[arg-type,unused-ignore]
            literal = switches.literals[switch]
            values[literal >> 1] = 1 - (literal & 1)
    return bytes(values)
