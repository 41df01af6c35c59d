"""The problem that is left when most variables take given values. It says nothing of the whole but its solutions."""

from prs.native import Bytes, Int8, Int32, Ref, Span, Struct, Vector, entry, inline, kernel
from prs.problem.answer import Answer, Status
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_LEAST, PackedRows, end_row
from prs.problem.terms import terms_from
from prs.propagate.engine import NONE, Engine
from prs.propagate.matrix import Matrix, terms_of
from prs.strategies.goal import Goal, is_true_in


class Restriction(Struct):
    engine: Ref[Engine]
    matrix: Ref[Matrix]
    goal: Ref[Goal]
    values: Vector[Int8]  # by variable
    literals: Vector[Int32]  # by variable: what it equals in the smaller problem, or NONE
    free: Vector[Int32]  # the variables that have such a literal


@inline
def restrict_term(restriction: Restriction, coefficient: int, literal: int, packed: PackedRows) -> int:
    """Push it if it is free, and otherwise return its value."""
    image = restriction.literals[literal >> 1]
    if image == NONE:
        return coefficient * is_true_in(restriction.values, literal)
    packed.literals.push(image ^ (literal & 1))
    packed.coefficients.push(coefficient)
    return 0


@kernel
def restrict_row(restriction: Restriction, row: int, packed: PackedRows) -> None:
    terms, first = terms_of(restriction.matrix, row), len(packed.literals)
    degree = restriction.matrix.rows[row].degree
    for term in terms:
        degree -= restrict_term(restriction, term.coefficient, term.literal, packed)
    restriction.engine.work += 1 + (len(terms) >> 1) * (1 + restriction.engine.miss_work)
    if degree > 0:
        end_row(packed, AT_LEAST, degree, 0)
    else:
        packed.literals.truncate(first)
        packed.coefficients.truncate(first)


@entry
def restrict_first_rows(restriction: Restriction, count: int, packed: PackedRows) -> None:
    for row in range(count):
        restrict_row(restriction, row, packed)


@entry
def restrict_goal(restriction: Restriction, packed: PackedRows) -> int:
    """Push its free terms, and return what the others cost."""
    constant = 0
    for term in restriction.goal.terms:
        constant += restrict_term(restriction, term.coefficient, term.literal, packed)
    restriction.engine.work += len(restriction.goal.terms) >> 2
    return constant


@entry
def project_free_values(restriction: Restriction, values: Span[Int8], model: Bytes) -> None:
    for variable in restriction.free:
        literal = restriction.literals[variable]
        model[literal >> 1] = values[variable] ^ (literal & 1)  # type: ignore[index]


@entry
def lift_free_values(restriction: Restriction, model: Bytes) -> None:
    for variable in restriction.free:
        literal = restriction.literals[variable]
        restriction.values[variable] = model[literal >> 1] ^ (literal & 1)


def restricted_problem(restriction: Restriction, variable_count: int, row_count: int) -> Problem:
    """It has so many of the first rows, and its objective is the goal."""
    problem, goal = Problem(variable_count), PackedRows()
    restrict_first_rows(restriction, row_count, problem.rows.packed)
    constant = restrict_goal(restriction, goal)
    problem.objective = Objective(terms_from(goal.coefficients.view(), goal.literals.view()), constant)
    return problem


def answer_to_beat(restriction: Restriction, values: Span[Int8], variable_count: int, cost: int | None) -> Answer:
    """Its model need not satisfy the smaller problem, where it only suggests values."""
    if cost is None:
        return Answer()
    model = bytearray(variable_count)
    project_free_values(restriction, values, model)
    return Answer(Status.SATISFIABLE, bytes(model), cost)
