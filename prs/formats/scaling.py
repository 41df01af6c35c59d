"""Making exact fractions whole."""

import math
from operator import itemgetter
from typing import cast

from prs.formats.decimals import Number
from prs.problem.problem import Objective
from prs.problem.rows import Term

ExactTerm = tuple[Number, int]  # coefficient, literal


def whole_terms(terms: list[ExactTerm], constant: Number) -> tuple[list[Term], int, int]:
    """The terms and the constant times the least scale that makes them all whole, and that scale."""
    if {type(constant), *map(type, map(itemgetter(0), terms))} == {int}:
        return cast(list[Term], terms), int(constant), 1
    scale = math.lcm(constant.denominator, *{coefficient.denominator for coefficient, _ in terms})
    return [(int(coefficient * scale), literal) for coefficient, literal in terms], int(constant * scale), scale


def whole_objective(terms: list[ExactTerm], constant: Number, maximises: bool) -> tuple[Objective, int]:
    """An objective to minimise, and its scale: a cost divided by the scale is the file's value."""
    whole, whole_constant, scale = whole_terms(terms, constant)
    if maximises:
        return Objective([(-weight, literal) for weight, literal in whole], -whole_constant), -scale
    return Objective(whole, whole_constant), scale
