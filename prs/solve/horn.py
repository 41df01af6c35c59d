"""Renamable Horn problems and their backdoors (Hooker 2008, section 2.4).

A renaming gives each variable a default value, and a literal is positive if its default makes it false. In a Horn
problem no clause has two positive literals. So once propagation ends without a conflict, the defaults of the variables
that are still free complete a solution.
"""

from typing import NamedTuple

from prs.options import Options
from prs.problem.answer import Status
from prs.problem.covers import Knapsack, minimal_covers
from prs.problem.exact import Exact, sides_of
from prs.problem.packing import unpack_rows
from prs.problem.problem import Objective, Problem
from prs.problem.rows import AT_MOST, Row
from prs.solve.deciding import decided
from prs.solve.limits import Limits, StoppedError
from prs.solve.session import Session
from prs.solve.solver import Solver, run_solver
from prs.strategies.run import Start

Group = tuple[int, ...]  # literals of which at most one may be positive
# How many literals the clauses of a weighted row may have: so many times its own, and some more.
GROWTH, SPARE_LITERALS = 4, 200


class Backdoor(NamedTuple):
    """However these variables are fixed, the rest is Horn."""

    variables: list[int]
    defaults: bytes  # for each variable of the problem; 0 for those of the backdoor
    is_smallest: bool


def horn_renaming(problem: Problem, limits: Limits) -> bytes | None:
    """Defaults that make the problem Horn, or None if there are none. Raises StoppedError."""
    return _renaming(problem.variable_count, _groups(problem), limits)


def smallest_backdoor(problem: Problem, limits: Limits) -> Backdoor:
    """The fewest variables whose deletion leaves a renamable Horn problem. At a limit, the fewest found so far."""
    count, groups = problem.variable_count, _groups(problem)
    positives = _greedy_positives(count, groups)
    try:
        if (defaults := _renaming(count, groups, limits)) is not None:
            return Backdoor([], defaults, True)
    except StoppedError:
        return _backdoor(positives, False)
    hint = [2 * literal + 1 - is_positive for literal, is_positive in enumerate(positives)]
    answer = run_solver(Solver(_packing(count, groups), start=Start(hint)), limits)
    return _backdoor(max(positives, answer.model or b"", key=sum), answer.status is Status.OPTIMAL)


def _groups(problem: Problem) -> list[Group]:
    sides = (side for row in unpack_rows(problem.rows) for side in sides_of(row))
    return list(dict.fromkeys(group for side in sides for group in _groups_of(side) if len(group) > 1))


def _groups_of(side: Exact) -> list[Group]:
    """The shortest clauses that make up the inequality. If they are too many, one group of all its unforced literals.

    For a clause or a cardinality the two come to the same, since any two literals share some clause.
    """
    if not 0 < side.degree < side.total:
        return []
    side = side.saturated()
    slack = side.total - side.degree
    whole = [tuple(sorted(literal for weight, literal in side.terms if weight <= slack))]
    if min(side.terms)[0] == max(side.terms)[0]:
        return whole
    covers, room = [], GROWTH * len(side.terms) + SPARE_LITERALS
    for cover in minimal_covers(Knapsack(side)):
        if (room := room - len(cover)) < 0:
            return whole
        covers.append(cover)
    return covers


def _at_most_one(literals: Group) -> Row:
    return Row([(1, literal) for literal in literals], AT_MOST, 1)


def _renaming(variable_count: int, groups: list[Group], limits: Limits) -> bytes | None:
    """A 2-SAT problem in the defaults. A problem that is Horn as it stands keeps its names."""
    if all(sum(1 - (literal & 1) for literal in group) <= 1 for group in groups):
        return bytes(variable_count)
    problem = Problem(variable_count)
    for group in groups:
        problem.rows.append(_at_most_one(tuple(literal ^ 1 for literal in group)))
    return decided(Session(problem, Options()), [], limits).model


def _packing(variable_count: int, groups: list[Group]) -> Problem:
    """A variable for each literal, true if that is positive. A variable with no positive literal is in the backdoor."""
    literals = range(2 * variable_count)
    packing = Problem(len(literals), objective=Objective([(-1, 2 * literal) for literal in literals], variable_count))
    for group in [*groups, *zip(literals[::2], literals[1::2], strict=True)]:
        packing.rows.append(_at_most_one(tuple(2 * literal for literal in group)))
    return packing


def _greedy_positives(variable_count: int, groups: list[Group]) -> bytes:
    """A solution of the packing, which prefers the literals that shut out the fewest others."""
    holders: list[list[Group]] = [[] for _ in range(2 * variable_count)]
    for group in groups:
        for literal in group:
            holders[literal].append(group)
    positives, shut_out = bytearray(len(holders)), set[int]()
    for literal in sorted(range(len(holders)), key=lambda literal: sum(map(len, holders[literal]))):
        if literal not in shut_out:
            positives[literal] = True
            shut_out.update([literal ^ 1], *holders[literal])
    return bytes(positives)


def _backdoor(positives: bytes, is_smallest: bool) -> Backdoor:
    plain, renamed = positives[::2], positives[1::2]
    variables = [variable for variable in range(len(plain)) if not plain[variable] and not renamed[variable]]
    return Backdoor(variables, renamed, is_smallest)
