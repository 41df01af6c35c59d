"""Global constraints and functions in simpler terms, chosen for a solver that counts."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.globalfunctions import Element

from prs.integrations.cpmpy.arithmetic import MOST_LISTED_VALUES, Arithmetic, Sum, combine


def decompose(expression: Expression, must_hold: bool) -> tuple[Any, list[Expression]]:
    """By CPMpy's own rules: what can take its place, and the constraints that define the new variables in that."""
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


def margins_of_all_different(arithmetic: Arithmetic, items: Sequence[Sum]) -> list[Sum]:
    """Sums of which none is negative just when the items differ."""
    ranges = [item.bounds() for item in items]
    if any(high - low >= MOST_LISTED_VALUES for low, high in ranges):
        clashes = [arithmetic.is_zero(combine([(1, left), (-1, right)])) for left, right in combinations(items, 2)]
        return [arithmetic.indicator(clash).scaled(-1) for clash in clashes]
    takers: dict[int, list[Sum]] = {}
    for item, (low, high) in zip(map(arithmetic.with_one_integer, items), ranges, strict=True):
        for value in range(low, high + 1):
            takes_it = arithmetic.is_zero(Sum(item.weights, item.constant - value))
            takers.setdefault(value, []).append(arithmetic.indicator(takes_it))
    counts = [combine((1, taker) for taker in each) for each in takers.values()]
    margins = [count.scaled(-1, 1) for count in counts]
    if len(takers) == len(items):  # a permutation uses every value
        margins += [count.scaled(1, -1) for count in counts]
    return margins
