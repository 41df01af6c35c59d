"""Making exact fractions whole."""

import math
from operator import itemgetter
from typing import cast

from prs.formats.decimals import Number
from prs.problem.problem import Objective
from prs.problem.rows import Term
from prs.problem.terms import coefficients_in, literals_in, terms_from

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
    sign = -1 if maximises else 1
    return Objective(terms_from(coefficients_in(whole), literals_in(whole), sign), sign * whole_constant), sign * scale
