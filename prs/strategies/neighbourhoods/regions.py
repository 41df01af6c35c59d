"""Choosing the variables that a neighbourhood frees, at random or along the rows, and what it keeps of the others."""

from prs.native import Int32, Ref, Struct, Vector, entry, inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE, TRUE, UNASSIGNED
from prs.propagate.matrix import Matrix, column_of, terms_of
from prs.search.state import Search
from prs.strategies.goal import Goal, is_true_in

# What is kept outside the region: every variable, only what keeps the cost down, or only the choices made.
EVERYTHING, SAVINGS, CHOICES = range(3)
MOST_FREED_PER_ROW = 20
MOST_STALLS = 30


class Region(Struct):
    search: Ref[Search]
    matrix: Ref[Matrix]
    goal: Ref[Goal]
    free: Vector[Int32]
    is_free: Vector[bool]  # by variable
    choices: Vector[Int32]  # by variable: its literal that rules out more than the other, or NONE


@inline
def best_literal(region: Region, variable: int) -> int:
    return 2 * variable + 1 - region.search.phases.solution[variable]


@inline
def free_variable(region: Region, variable: int) -> None:
    """A variable that the root has fixed stays, unless every better solution must change it."""
    if not region.is_free[variable] and region.search.engine.values[best_literal(region, variable)] != TRUE:
        region.is_free[variable] = True
        region.free.push(variable)


@kernel
def free_neighbours(region: Region, variable: int) -> None:
    """Free part of one row of the variable."""
    matrix, engine = region.matrix, region.search.engine
    first, end = matrix.column_starts[2 * variable], matrix.column_starts[2 * variable + 2]
    engine.work += 2 + 4 * engine.far_work
    if first < end:
        terms = terms_of(matrix, matrix.entries[first + random_below(engine.random, end - first)].row)
        start = random_below(engine.random, len(terms))
        for offset in range(min(len(terms), max(MOST_FREED_PER_ROW, len(terms) // 4))):
            free_variable(region, terms[(start + offset) % len(terms)].literal >> 1)
        engine.work += len(terms) >> 3


@kernel
def seed_variable(region: Region) -> int:
    """Preferably one that the solution pays for."""
    engine, terms = region.search.engine, region.goal.terms[:]
    for _ in range(MOST_STALLS):
        literal = terms[random_below(engine.random, len(terms))].literal
        if is_true_in(region.search.phases.solution, literal) and engine.values[literal] == UNASSIGNED:
            return literal >> 1
    return random_below(engine.random, region.matrix.variable_count)


@entry
def choose_region(region: Region, size: int, is_connected: bool) -> None:
    """Call at the root. A region that cannot grow along the rows goes on from a new seed."""
    random, free, stalls = region.search.engine.random, region.free, 0
    region.is_free.resize(region.matrix.variable_count)
    while len(free) > 0:
        region.is_free[free.pop()] = False
    free_variable(region, seed_variable(region))
    while len(free) < size and stalls < 3 * MOST_STALLS:
        before = len(free)
        if not is_connected or stalls > MOST_STALLS or before == 0:
            free_variable(region, random_below(random, region.matrix.variable_count))
        elif stalls == MOST_STALLS:
            free_variable(region, seed_variable(region))
        else:
            free_neighbours(region, free[random_below(random, before)])
        stalls = stalls + 1 if len(free) == before else 0


@entry
def free_core(region: Region) -> None:
    """Call at the root, after the assumptions have failed. One literal of it, and each other one by an even chance."""
    random, core = region.search.engine.random, region.search.learner.clause[:]
    chosen = random_below(random, max(1, len(core)))
    for index in range(len(core)):
        if index == chosen or random_below(random, 2) == 0:
            free_variable(region, core[index] >> 1)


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
    matrix = region.matrix
    for variable in range(matrix.variable_count):
        lead = reach_of(matrix, 2 * variable) - reach_of(matrix, 2 * variable + 1)
        region.choices.push(NONE if lead == 0 else 2 * variable + (lead < 0))
    region.search.engine.work += len(matrix.terms)


@inline
def is_outside(region: Region, literal: int) -> bool:
    return region.search.engine.values[literal] == UNASSIGNED and not region.is_free[literal >> 1]


@entry
def list_kept(region: Region, kept: int) -> None:
    """As the assumptions. Call at the root."""
    assumptions = region.search.assumptions
    assumptions.clear()
    if kept == SAVINGS:
        for term in region.goal.terms:
            if is_outside(region, term.literal) and best_literal(region, term.literal >> 1) != term.literal:
                assumptions.push(term.literal ^ 1)
    else:
        for variable in range(region.matrix.variable_count):
            literal = best_literal(region, variable)
            if is_outside(region, literal) and (kept == EVERYTHING or region.choices[variable] == literal):
                assumptions.push(literal)
    region.search.engine.work += 1000 + region.matrix.variable_count
