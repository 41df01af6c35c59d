"""The modelling API. An underscore keeps a name from users, not from the other modules of this package."""

from prs.model.expressions import Constraint, Expression, Integer, Literal
from prs.model.helpers import at_least, at_most, clause, dot, exactly, implies
from prs.model.model import Model, read
from prs.model.results import Explanation, Result, Solution
from prs.problem.answer import Status
from prs.problem.errors import InputError
from prs.solve.limits import StoppedError

__all__ = [
    "Constraint",
    "Explanation",
    "Expression",
    "InputError",
    "Integer",
    "Literal",
    "Model",
    "Result",
    "Solution",
    "Status",
    "StoppedError",
    "at_least",
    "at_most",
    "clause",
    "dot",
    "exactly",
    "implies",
    "read",
]
