"""A problem: rows over 0-1 variables, and perhaps an objective."""

from collections.abc import Sequence
from typing import NamedTuple

from prs.problem.rows import Rows, Term
from prs.problem.terms import value_in


class Objective(NamedTuple):
    """Minimise `constant + sum(coefficient * literal)`. Coefficients have any sign and size; variables may repeat."""

    terms: Sequence[Term]
    constant: int = 0

    def cost(self, model: bytes) -> int:
        return self.constant + value_in(self.terms, model)


class Problem:
    """What the solver sees. A model of it is `bytes` with one 0 or 1 for each variable."""

    def __init__(self, variable_count: int = 0, rows: Rows | None = None, objective: Objective | None = None) -> None:
        self.variable_count = variable_count
        self.rows = Rows() if rows is None else rows
        self.objective = objective
