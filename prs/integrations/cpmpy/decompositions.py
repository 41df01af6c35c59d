"""Which of CPMpy's decompositions of a global constraint or function suits a solver that counts."""

from typing import Any

import cpmpy
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.globalconstraints import AllDifferent
from cpmpy.expressions.globalfunctions import Element
from cpmpy.expressions.utils import get_bounds

from prs.integrations.cpmpy.arithmetic import MOST_LISTED_VALUES


def decompose(expression: Expression, must_hold: bool = False) -> tuple[Any, list[Expression]]:
    """What can take its place, and the constraints that define the new variables in that."""
    if type(expression) is AllDifferent:
        return decompose_all_different(expression)
    methods = ["decompose"]
    if must_hold:  # elsewhere the linear decomposition of Regular loses solutions
        methods = ["decompose_linear_positive", "decompose_linear", "decompose_positive", "decompose"]
    elif isinstance(expression, Element) and not any(isinstance(item, Expression) for item in expression.args[0]):
        methods = ["decompose_linear"]  # a weighted sum, with no new integer
    for method in methods:
        if hasattr(expression, method):
            replacement, definitions = getattr(expression, method)()
            return replacement, definitions
    raise NotSupportedError(f"PRS cannot express {expression}")


def decompose_all_different(constraint: AllDifferent) -> tuple[Any, list[Expression]]:
    items = constraint.args
    if len(items) < 2:
        return [], []
    lows, highs = get_bounds(items)
    values = range(min(lows), max(highs) + 1)
    if values.stop - values.start > max(MOST_LISTED_VALUES, 2 * len(items)):
        return constraint.decompose()[0], []
    uses = [cpmpy.sum([item == value for item in items]) for value in values]
    return [count == 1 if len(values) == len(items) else count <= 1 for count in uses], []
