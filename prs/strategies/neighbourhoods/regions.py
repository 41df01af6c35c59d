"""Choosing the variables that a neighbourhood frees: at random, along the rows, or where two assignments differ."""

from prs.native import Bytes, Int32, Span, Struct, Vector, entry, inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE, TRUE, UNASSIGNED
from prs.propagate.matrix import Matrix, column_of, terms_of
from prs.strategies.goal import is_true_in
from prs.strategies.neighbourhoods.restriction import Restriction

# What is kept outside the region: every variable, only what keeps the cost down, or only the choices made.
EVERYTHING, SAVINGS, CHOICES = range(3)
MOST_FREED_PER_ROW = 20
MOST_STALLS = 30


class Region(Struct):
    restriction: Restriction  # its values are the solution around which the region lies
    choices: Vector[Int32]  # by variable: its literal that rules out more than the other, or NONE


@inline
def free_variable(restriction: Restriction, variable: int) -> None:
    """A variable that the root has fixed stays, unless every better solution must change it."""
    is_settled = restriction.engine.values[2 * variable + 1 - restriction.values[variable]] == TRUE
    if restriction.literals[variable] == NONE and not is_settled:
        restriction.literals[variable] = 2 * len(restriction.free)
        restriction.free.push(variable)


@entry
def free_nothing(restriction: Restriction) -> None:
    for variable in restriction.free:
        restriction.literals[variable] = NONE
    restriction.free.clear()
    while len(restriction.literals) < restriction.matrix.variable_count:
        restriction.literals.push(NONE)


@kernel
def free_neighbours(restriction: Restriction, variable: int) -> None:
    """Free part of one row of the variable."""
    matrix, engine = restriction.matrix, restriction.engine
    first, end = matrix.column_starts[2 * variable], matrix.column_starts[2 * variable + 2]
    engine.work += 2 + 4 * engine.far_work
    if first < end:
        terms = terms_of(matrix, matrix.entries[first + random_below(engine.random, end - first)].row)
        start = random_below(engine.random, len(terms))
        for offset in range(min(len(terms), max(MOST_FREED_PER_ROW, len(terms) // 4))):
            free_variable(restriction, terms[(start + offset) % len(terms)].literal >> 1)
        engine.work += len(terms) >> 3


@kernel
def seed_variable(restriction: Restriction) -> int:
    """Preferably one that the solution pays for."""
    random, terms = restriction.engine.random, restriction.goal.terms[:]
    for _ in range(MOST_STALLS):
        literal = terms[random_below(random, len(terms))].literal
        if is_true_in(restriction.values, literal) and restriction.engine.values[literal] == UNASSIGNED:
            return literal >> 1
    return random_below(random, restriction.matrix.variable_count)


@entry
def free_differences(restriction: Restriction, other: Bytes, size: int) -> None:
    """If there are more than that, those that follow a random place."""
    count = min(len(other), restriction.matrix.variable_count)
    start = random_below(restriction.engine.random, 1 + count)
    for offset in range(count):
        variable = start + offset - count * (start + offset >= count)
        if other[variable] != restriction.values[variable] and len(restriction.free) < size:
            free_variable(restriction, variable)
    restriction.engine.work += count >> 2


@entry
def grow_region(restriction: Restriction, size: int, is_connected: bool) -> None:
    """Call at the root. A region that cannot grow along the rows goes on from a new seed."""
    random, free, stalls = restriction.engine.random, restriction.free, 0
    free_variable(restriction, seed_variable(restriction))
    while len(free) < size and stalls < 3 * MOST_STALLS:
        before = len(free)
        if not is_connected or stalls > MOST_STALLS or before == 0:
            free_variable(restriction, random_below(random, restriction.matrix.variable_count))
        elif stalls == MOST_STALLS:
            free_variable(restriction, seed_variable(restriction))
        else:
            free_neighbours(restriction, free[random_below(random, before)])
        stalls = stalls + 1 if len(free) == before else 0


@entry
def free_refuted(restriction: Restriction) -> None:
    """Call at the root. These variables have another value in every better solution."""
    for literal in restriction.engine.trail:
        if literal >> 1 < restriction.matrix.variable_count:
            free_variable(restriction, literal >> 1)
    restriction.engine.work += len(restriction.engine.trail) >> 2


@entry
def free_unassigned(restriction: Restriction) -> None:
    """And give the others the values that they have on the trail."""
    free_nothing(restriction)
    for variable in range(restriction.matrix.variable_count):
        value = restriction.engine.values[2 * variable]
        if value == UNASSIGNED:
            free_variable(restriction, variable)
        else:
            restriction.values[variable] = value == TRUE


@entry
def free_core(restriction: Restriction, core: Span[Int32]) -> None:
    """Call at the root. One literal of it, and each other one by an even chance."""
    random = restriction.engine.random
    chosen = random_below(random, max(1, len(core)))
    for index in range(len(core)):
        if index == chosen or random_below(random, 2) == 0:
            free_variable(restriction, core[index] >> 1)


@kernel
def reach_of(matrix: Matrix, literal: int) -> int:
    """The sizes of the rows that the literal alone makes tight, as the true variable of an at-most-one does."""
    reach = 0
    for column_entry in column_of(matrix, literal ^ 1):
        row = matrix.rows[column_entry.row]
        if row.total - row.degree < 2 * column_entry.coefficient:
            reach += row.end - row.first
    return reach


@entry
def find_choices(region: Region) -> None:
    matrix = region.restriction.matrix
    for variable in range(matrix.variable_count):
        lead = reach_of(matrix, 2 * variable) - reach_of(matrix, 2 * variable + 1)
        region.choices.push(NONE if lead == 0 else 2 * variable + (lead < 0))
    region.restriction.engine.work += len(matrix.terms)


@inline
def is_outside(restriction: Restriction, literal: int) -> bool:
    return restriction.engine.values[literal] == UNASSIGNED and restriction.literals[literal >> 1] == NONE


@entry
def list_kept(region: Region, kept: int, literals: Vector[Int32]) -> None:
    """Call at the root."""
    restriction = region.restriction
    literals.clear()
    if kept == SAVINGS:
        for term in restriction.goal.terms:
            if is_outside(restriction, term.literal) and not is_true_in(restriction.values, term.literal):
                literals.push(term.literal ^ 1)
    else:
        for variable in range(restriction.matrix.variable_count):
            literal = 2 * variable + 1 - restriction.values[variable]
            if is_outside(restriction, literal) and (kept == EVERYTHING or region.choices[variable] == literal):
                literals.push(literal)
    restriction.engine.work += 1000 + restriction.matrix.variable_count
