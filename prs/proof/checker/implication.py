"""Comparing constraints that are not wide. `Inequality.implies` states the rule."""

from prs.native import Int8, Int32, Span, entry, kernel
from prs.proof.checker.constraints import OPEN, TRUE, WIDE, Constraint, Trail, coefficient_at
from prs.proof.checker.database import Database


@kernel
def spread_goal(goal: Constraint, wanted: Span[int], factor: int) -> None:
    for place in range(len(goal.literals)):
        wanted[goal.literals[place]] = factor * goal.coefficients[place]


@kernel
def degree_after_weakening(premise: Constraint, wanted: Span[int], needed: int, values: Span[Int8]) -> int:
    degree = premise.degree
    for place in range(len(premise.literals)):
        literal = premise.literals[place]
        if values[literal] == TRUE:
            degree -= coefficient_at(premise, place)
        elif values[literal] == OPEN and wanted[literal] < needed:
            degree -= max(0, coefficient_at(premise, place) - wanted[literal])
    return degree


@entry
def any_implies(database: Database, premises: Span[Int32], goal: Constraint, trail: Trail) -> bool:
    """Whether a premise implies the goal once the trail's values are put into both. Wide ones are passed over."""
    needed = goal.degree
    for place in range(len(goal.literals)):
        if trail.values[goal.literals[place]] == TRUE:
            needed -= goal.coefficients[place]
    implied = needed <= 0
    spread_goal(goal, database.wanted, 1)
    for index in premises:
        if implied:
            break
        premise = database.constraints[index]
        if premise.kind != WIDE:
            implied = degree_after_weakening(premise, database.wanted, needed, trail.values) >= needed
    spread_goal(goal, database.wanted, 0)
    return implied


@kernel
def is_same(database: Database, stored: Constraint, goal: Constraint) -> bool:
    if stored.kind == WIDE or stored.degree != goal.degree or len(stored.literals) != len(goal.literals):
        return False
    spread_goal(goal, database.wanted, 1)
    same = True
    for place in range(len(stored.literals)):
        same = same and database.wanted[stored.literals[place]] == coefficient_at(stored, place)
    spread_goal(goal, database.wanted, 0)
    return same
