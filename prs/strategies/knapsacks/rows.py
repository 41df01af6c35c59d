"""A few rows and the goal as Python's own numbers, with the two sides of an equality joined again.

They are read once, at the root, without the variables that are fixed by then. So they hold for every solution that is
still wanted, and a bound that rests on them is good up to the best cost.
"""

from dataclasses import dataclass
from typing import NamedTuple

from prs.native import Span, Struct, Vector, entry, kernel
from prs.problem.inequality import Term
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


class Copies(Struct):
    coefficients: Vector[int]
    literals: Vector[int]
    ends: Vector[int]  # the goal's terms follow the last row
    degrees: Vector[int]
    proof_ids: Vector[int]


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
def copy_terms(copies: Copies, terms: Span[Term]) -> None:
    for term in terms:
        copies.coefficients.push(term.coefficient)
        copies.literals.push(term.literal)


@entry
def copy_few_rows(copies: Copies, engine: Engine, goal: Goal) -> bool:
    if len(goal.terms) > MOST_LITERALS or not has_few_rows(engine):
        return False
    for reference in engine.constraints:
        header = header_of(engine, reference)
        if header.origin == GIVEN and not header.garbage:
            load_constraint(engine, reference, engine.draft)
            if simplify(engine, engine.draft):
                copy_terms(copies, engine.draft.terms)
                copies.ends.push(len(copies.literals))
                copies.degrees.push(engine.draft.degree)
                copies.proof_ids.push(log_derivation(engine.proof, engine.draft))
    copy_terms(copies, goal.terms)
    return True


def on_variables(terms: list[tuple[int, int]]) -> tuple[dict[int, int], int]:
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
    copies = Copies()
    if engine.refuted or not copy_few_rows(copies, engine, goal):
        return None
    terms, start = list(zip(copies.coefficients, copies.literals, strict=True)), 0
    rows: list[Range] = []
    for end, degree, proof_id in zip(copies.ends, copies.degrees, copies.proof_ids, strict=True):
        weights, constant = on_variables(terms[start:end])
        add_side(rows, weights, degree - constant, proof_id)
        start = end
    values = list(engine.values)
    paid = [term for term in terms[start:] if values[term[1]] == TRUE]
    costs, constant = on_variables([term for term in terms[start:] if values[term[1]] not in (TRUE, FALSE)])
    return FewRows(rows, costs, constant + sum(cost for cost, _ in paid), paid)
