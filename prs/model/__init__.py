"""The modelling API. An underscore keeps a name from users, not from the other modules of this package."""

from prs.model.expressions import Constraint, Expression, Integer, Literal
from prs.model.functions import abs as abs
from prs.model.functions import all_different, circuit, cumulative, element, no_overlap, table
from prs.model.functions import max as max
from prs.model.functions import min as min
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
    "all_different",
    "at_least",
    "at_most",
    "circuit",
    "clause",
    "cumulative",
    "dot",
    "element",
    "exactly",
    "implies",
    "no_overlap",
    "read",
    "table",
]
