"""The problem that is left when most variables take given values. It says nothing of the whole but its solutions."""

from prs.native import Int8, Int32, Struct, Vector, entry
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, PackedRows, end_row
from prs.propagate.engine import NONE
from prs.propagate.matrix import terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.lp.relaxation import Relaxation


class Restriction(Struct):
    literals: Vector[Int32]  # by variable: what it equals in the smaller problem, or NONE
    values: Vector[Int8]  # by variable


@entry
def restrict_rows(restriction: Restriction, relaxation: Relaxation, packed: PackedRows) -> None:
    for row in range(relaxation.given_count):
        degree, first = relaxation.matrix.rows[row].degree, len(packed.literals)
        for term in terms_of(relaxation.matrix, row):
            literal = restriction.literals[term.literal >> 1]
            if literal != NONE:
                packed.literals.push(literal ^ (term.literal & 1))
                packed.coefficients.push(term.coefficient)
            elif is_true_in(restriction.values, term.literal):
                degree -= term.coefficient
        if degree > 0:
            end_row(packed, AT_LEAST, degree, 0)
        else:
            packed.literals.truncate(first)
            packed.coefficients.truncate(first)
    relaxation.search.engine.work += len(relaxation.matrix.terms)


@entry
def restrict_goal(restriction: Restriction, relaxation: Relaxation, packed: PackedRows) -> int:
    """Push its open terms, and return what the others cost."""
    constant = 0
    for term in relaxation.goal.terms:
        literal = restriction.literals[term.literal >> 1]
        if literal != NONE:
            packed.literals.push(literal ^ (term.literal & 1))
            packed.coefficients.push(term.coefficient)
        elif is_true_in(restriction.values, term.literal):
            constant += term.coefficient
    return constant


def restricted_problem(restriction: Restriction, relaxation: Relaxation, variable_count: int) -> Problem:
    """Its objective is the goal."""
    problem, goal = Problem(variable_count), PackedRows()
    restrict_rows(restriction, relaxation, problem.rows.packed)
    constant = restrict_goal(restriction, relaxation, goal)
    problem.objective = Objective(list(zip(goal.coefficients, goal.literals, strict=True)), constant)
    return problem
