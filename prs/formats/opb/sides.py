"""The inequalities that an OPB row stands for. Those of an arrow are VeriPB's, so that proofs can refer to them."""

from prs.formats.opb.tokens import GREATER, LEFT_ARROW, LESS, NO_ARROW, RIGHT_ARROW, UNEQUAL
from prs.problem.exact import at_least
from prs.problem.rows import AT_LEAST, AT_MOST, EQUAL, Row

# The inequalities that make up each relation, and what each adds to the bound. `!=` needs only one of its two.
SIDES = {
    AT_LEAST: [(AT_LEAST, 0)],
    AT_MOST: [(AT_MOST, 0)],
    GREATER: [(AT_LEAST, 1)],
    LESS: [(AT_MOST, -1)],
    EQUAL: [(AT_LEAST, 0), (AT_MOST, 0)],
    UNEQUAL: [(AT_LEAST, 1), (AT_MOST, -1)],
}


def negated(side: Row) -> Row:
    if side.relation == AT_LEAST:
        return side._replace(relation=AT_MOST, bound=side.bound - 1)
    return side._replace(relation=AT_LEAST, bound=side.bound + 1)


def implied_by(conditions: list[int], side: Row) -> Row:
    """The side must hold if all those literals are true."""
    sign = 1 if side.relation == AT_LEAST else -1
    terms, degree = at_least([(sign * weight, literal) for weight, literal in side.terms], sign * side.bound)
    return Row([*terms, *[(max(degree, 0), literal ^ 1) for literal in conditions]], AT_LEAST, degree, side.line)


def sides_of(row: Row, arrow: int, conditions: list[int]) -> list[Row]:
    """One or two."""
    sides = [Row(row.terms, relation, row.bound + shift, row.line) for relation, shift in SIDES[row.relation]]
    if arrow == NO_ARROW:
        return sides
    right = [implied_by(conditions, side) for side in sides] if arrow & RIGHT_ARROW else []
    return [*right, implied_by([conditions[0] ^ 1], negated(sides[0]))] if arrow & LEFT_ARROW else right
