"""An objective as soft clauses, which is how WCNF and WBO hold one."""

from typing import NamedTuple

from prs.formats.normalising import objective_notes, plain_objective
from prs.formats.source import Source
from prs.problem.packing import copy_rows, unpack_rows
from prs.problem.rows import Rows

SoftClause = tuple[int, list[int]]  # weight, literals


class Softened(NamedTuple):
    hard: Rows
    soft: list[SoftClause]
    variable_count: int
    notes: list[str]  # weights cannot be negative, so they may leave out a part of the cost


def soften(source: Source) -> Softened:
    problem = source.problem
    if source.format == "wcnf" and problem.objective and all(weight >= 0 for weight, _ in problem.objective.terms):
        return restore_soft_clauses(source)
    terms, constant = plain_objective(problem.objective)
    soft = [(abs(weight), [literal + (weight > 0)]) for weight, literal in terms]
    constant += sum(weight for weight, _ in terms if weight < 0)
    if constant > 0:
        soft.append((constant, []))
    notes = objective_notes(source.scale, shortfall=min(0, constant))
    return Softened(problem.rows, soft, problem.variable_count, notes)


def restore_soft_clauses(source: Source) -> Softened:
    """Take the helpers out of a WCNF file's clauses again. Each is the last term of its row."""
    rows, places = source.problem.rows, list(source.switches.rows)
    hard, first = Rows(), 0
    for place in [*places, len(rows)]:
        if first < place:
            copy_rows(hard.packed, rows.packed, first, place)
        first = place + 1
    relaxed = {row.terms[-1][1]: [literal for _, literal in row.terms[:-1]] for row in unpack_rows(rows, places)}
    assert source.problem.objective
    soft = [(weight, relaxed.get(penalty, [penalty ^ 1])) for weight, penalty in source.problem.objective.terms]
    return Softened(hard, [clause for clause in soft if clause[0]], source.own_count, objective_notes(source.scale))
