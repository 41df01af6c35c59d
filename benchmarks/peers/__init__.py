"""The solvers that PRS races against through their Python packages, each with its default search.

A peer is a module here with `load(problem)`, which returns the function that solves within a number of seconds.
Those in `READERS` also have `read(path)`, which does the same for an MPS or LP file, and keeps its integers whole.
Only the chosen one is imported, in a process of its own, so that their native libraries never meet.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from prs.problem.answer import Answer, Status
from prs.problem.problem import Problem
from prs.problem.rows import AT_LEAST, AT_MOST, Term

# The package that each needs.
PACKAGES = {"exact": "exact", "cpsat": "ortools", "scip": "pyscipopt", "highs": "highspy"}
READERS = ("scip", "highs")
SILENT = ("exact",)  # they do not tell when solutions come

Note = Callable[[float], object]  # is told the value of each better solution, as the peer counts it
Solve = Callable[[float, Note], Answer]
Outcome = tuple[Status, dict[str, float] | None]  # values by name
SolveFile = Callable[[float, Note], Outcome]


def over_variables(terms: Sequence[Term]) -> tuple[dict[int, int], int]:
    """The same sum with no negation and no repeat: each variable's coefficient, and a constant."""
    coefficients: dict[int, int] = defaultdict(int)
    for coefficient, literal in terms:
        coefficients[literal >> 1] += -coefficient if literal & 1 else coefficient
    constant = sum(coefficient for coefficient, literal in terms if literal & 1)
    return {variable: coefficient for variable, coefficient in coefficients.items() if coefficient}, constant


def linear_rows(problem: Problem) -> Iterator[tuple[dict[int, int], int | None, int | None]]:
    """Each row's coefficients by variable, and the lower and upper bound of their sum."""
    for row in problem.rows:
        coefficients, constant = over_variables(row.terms)
        bound = row.bound - constant
        yield coefficients, None if row.relation == AT_MOST else bound, None if row.relation == AT_LEAST else bound


def refuse_sums_from(limit: int, problem: Problem) -> None:
    sums = [(row.terms, row.bound) for row in problem.rows.wide.values()]
    if problem.objective:
        sums.append((problem.objective.terms, 0))
    if any(abs(bound) + sum(abs(coefficient) for coefficient, _ in terms) >= limit for terms, bound in sums):
        raise SystemExit("the numbers are too large for this solver")
