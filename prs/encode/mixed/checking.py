"""Holding values against a program as it was stated, in exact arithmetic. It shares nothing with the encoding."""

from collections.abc import Iterable, Iterator, Sequence

from prs.encode.mixed.program import UPPER, Program
from prs.formats.decimals import Number, divide


def may_take(program: Program, column: int, value: Number) -> bool:
    return program.bounds.holds(column, value) and (value.denominator == 1 or not program.is_integer[column])


def value_of_row(program: Program, row: int, values: Sequence[Number]) -> Number:
    terms, scale = program.coefficients.whole_terms(row)
    total = divide(sum([weight * values[column] for column, weight in terms.items()]), scale)
    products = [weight * values[left] * values[right] for weight, left, right in program.products.get(row, ())]
    return total + sum(products) + program.constants.get(row, 0)


def row_holds(program: Program, row: int, values: Sequence[Number]) -> bool:
    is_met = program.rows.is_free(row) or program.rows.holds(row, value_of_row(program, row, values))
    if (condition := program.conditions.get(row)) is None:
        return is_met
    if values[condition.column] == condition.value:
        return is_met or not condition.is_sufficient
    return not is_met or not condition.is_necessary


def broken_lines(program: Program, rows: Iterable[int], values: Sequence[Number]) -> Iterator[int]:
    """Among those rows, and all the constraints that are not rows."""
    yield from (program.rows.lines[row] for row in rows if not row_holds(program, row, values))
    for line, result, direction, terms, constant in program.extrema:
        operands = [sign * values[column] for sign, column in terms] + ([] if constant is None else [constant])
        if values[result] != (max if direction == UPPER else min)(operands):
            yield line
    for line, width, columns in program.ordered_sets:
        places = [place for place, column in enumerate(columns) if values[column]]
        if places and places[-1] - places[0] >= width:
            yield line
