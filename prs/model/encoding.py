"""Rows for what is not linear: conditions, `!=`, truth values and products.

Every helper variable is tied to its meaning in both directions. So it adds no solutions and takes none away, it can be
shared by all who need it, and its value follows from the user's variables.
"""

from collections.abc import Sequence
from itertools import product

from prs.encode.soft_rows import excused
from prs.formats.normalising import plain_terms
from prs.model.symbols import ALWAYS, SymbolTable
from prs.problem.exact import Exact, at_least, at_most, sides_of
from prs.problem.rows import AT_LEAST, EQUAL, Row, Term, flattened

UNEQUAL = -1  # a relation that only constraints have, never rows
MOST_TABULATED = 3  # variables of a `!=` that is stated by clauses alone


def state(symbols: SymbolTable, row: Row, excuses: list[int]) -> None:
    """The row must hold unless one of those literals is true. Its line is its tag."""
    sides = _unequal_sides(symbols, row) if row.relation == UNEQUAL else sides_of(row)
    for side in sides:
        _state_inequality(symbols, side, excuses, row.line)


def _state_inequality(symbols: SymbolTable, side: Exact, excuses: list[int], tag: int) -> None:
    if side.degree <= 0:
        return
    needs_all = side.total >= side.degree > side.total - min([weight for weight, _ in side.terms], default=0)
    parts = [Exact([(1, literal)], 1) for _, literal in side.terms] if needs_all else [side]
    for terms, degree in parts:
        symbols.waiting.append((flattened(excused(Row(terms, AT_LEAST, degree), excuses).terms), AT_LEAST, degree, tag))


def _unequal_sides(symbols: SymbolTable, row: Row) -> list[Exact]:
    above, below = at_least(row.terms, row.bound + 1), at_most(row.terms, row.bound - 1)
    if len(above.terms) <= MOST_TABULATED:
        return [
            Exact([(1, literal ^ value) for (_, literal), value in zip(above.terms, values, strict=True)], 1)
            for values in product((0, 1), repeat=len(above.terms))
            if sum(weight * value for (weight, _), value in zip(above.terms, values, strict=True)) == above.degree - 1
        ]
    if above.degree <= 0 or below.degree <= 0:
        return []
    if above.degree > above.total or below.degree > below.total:
        return [below if above.degree > above.total else above]
    return [at_least([*above.terms, (above.degree, _truth_of_inequality(symbols, below))], above.degree)]


def truth_of(symbols: SymbolTable, row: Row, excuses: Sequence[int] = ()) -> int:
    """A literal that is true exactly when the row holds or one of the excuses is true."""
    if row.relation in (EQUAL, UNEQUAL):
        sides = [_truth_of_inequality(symbols, side) for side in sides_of(row._replace(relation=EQUAL))]
        literal = conjunction(symbols, sides) ^ (row.relation == UNEQUAL)
    else:
        literal = _truth_of_inequality(symbols, next(sides_of(row)))
    return conjunction(symbols, [other ^ 1 for other in (literal, *excuses)]) ^ 1


def conjunction(symbols: SymbolTable, literals: Sequence[int]) -> int:
    return _truth_of_inequality(symbols, at_least([(1, literal) for literal in literals], len(literals)))


def _truth_of_inequality(symbols: SymbolTable, side: Exact) -> int:
    if not 0 < side.degree <= side.total:
        side = Exact([], int(side.degree > 0))
    elif len(side.terms) == 1:
        return side.terms[0][1]
    key = (frozenset(side.terms), side.degree)
    if key not in symbols.helpers:
        variable = symbols.new_variable()
        symbols.definitions[variable] = side
        _state_inequality(symbols, side, [2 * variable + 1], ALWAYS)
        _state_inequality(symbols, side.negated(), [2 * variable], ALWAYS)
        symbols.helpers[key] = variable
    return 2 * symbols.helpers[key]


def product_terms(symbols: SymbolTable, left: list[Term], right: list[Term]) -> list[Term]:
    """The product of two sums without constants, with one helper for each pair of variables."""
    terms = [
        (weight * other_weight, conjunction(symbols, [literal, other]))
        for weight, literal in left
        for other_weight, other in right
        if weight and other_weight and literal != other ^ 1
    ]
    merged, constant = plain_terms(terms)
    return terms if constant else merged
