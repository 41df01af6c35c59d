"""A few rows and the goal as Python's own numbers, with the two sides of an equality joined again.

They are read once, at the root, without the variables that are fixed by then. So they hold for every solution that is
still wanted, and a bound that rests on them is good up to the best cost.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from prs.native import Span, Vector, entry, kernel
from prs.problem.inequality import Term
from prs.problem.packing import push_term, unpack_rows
from prs.problem.rows import AT_LEAST, PackedRows, Rows, end_row
from prs.prooflog.log import log_derivation
from prs.propagate.engine import FALSE, TRUE, Engine
from prs.propagate.root import simplify
from prs.propagate.store import GIVEN, header_of, load_constraint
from prs.strategies.goal import Goal

MOST_SIDES = 64
MOST_LITERALS = 200_000


@dataclass
class Range:
    """`low <= sum(weight * variable) <= high`, with the proof's id for each side that there is."""

    weights: dict[int, int]
    low: int | None = None
    high: int | None = None
    low_id: int = 0
    high_id: int = 0


class FewRows(NamedTuple):
    rows: list[Range]
    costs: dict[int, int]  # the goal is `constant + sum(cost * variable)`
    constant: int
    paid: list[tuple[int, int]]  # the goal's terms that are true at the root


@kernel
def has_few_rows(engine: Engine) -> bool:
    sides = literals = 0
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage:
            sides, literals = sides + 1, literals + header.size
            if sides > MOST_SIDES or literals > MOST_LITERALS:
                return False
    return sides > 0


@kernel
def copy_row(copies: PackedRows, terms: Span[Term], degree: int) -> None:
    for term in terms:
        push_term(copies, term.coefficient, term.literal)
    end_row(copies, AT_LEAST, degree, 0)


@entry
def copy_few_rows(copies: PackedRows, proof_ids: Vector[int], engine: Engine, goal: Goal) -> bool:
    """The goal comes last, as a row."""
    if len(goal.terms) > MOST_LITERALS or not has_few_rows(engine):
        return False
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage:
            load_constraint(engine, reference, engine.draft)
            if simplify(engine, engine.draft):
                copy_row(copies, engine.draft.terms, engine.draft.degree)
                proof_ids.push(log_derivation(engine.proof, engine.draft))
    copy_row(copies, goal.terms, 0)
    return True


def on_variables(terms: Sequence[tuple[int, int]]) -> tuple[dict[int, int], int]:
    """The same sum as weights of variables, and a constant."""
    weights = {literal >> 1: -coefficient if literal & 1 else coefficient for coefficient, literal in terms}
    return weights, sum(coefficient for coefficient, literal in terms if literal & 1)


def add_side(rows: list[Range], weights: dict[int, int], low: int, proof_id: int) -> None:
    opposite = {variable: -weight for variable, weight in weights.items()}
    for row in rows:
        if row.high is None and row.weights == opposite:
            row.high, row.high_id = -low, proof_id
            return
    rows.append(Range(weights, low, None, proof_id))


def read_few_rows(engine: Engine, goal: Goal) -> FewRows | None:
    """Call at the root. None if there are more than a few."""
    copies, proof_ids = Rows(), PackedRows().coefficients
    if engine.refuted or not copy_few_rows(copies.packed, proof_ids, engine, goal):
        return None
    *sides, total = unpack_rows(copies)
    rows: list[Range] = []
    for side, proof_id in zip(sides, proof_ids, strict=True):
        weights, constant = on_variables(side.terms)
        add_side(rows, weights, side.bound - constant, proof_id)
    values = list(engine.values)
    paid = [term for term in total.terms if values[term[1]] == TRUE]
    costs, constant = on_variables([term for term in total.terms if values[term[1]] not in (TRUE, FALSE)])
    return FewRows(rows, costs, constant + sum(cost for cost, _ in paid), paid)
