"""Factorising the basis anew and computing its solution from scratch, and following the engine's assignment."""

from prs.native import inline, kernel
from prs.native.random import random_below
from prs.propagate.engine import NONE, UNASSIGNED
from prs.strategies.lp.simplex.backwards import solve_backwards
from prs.strategies.lp.simplex.factor import factorise
from prs.strategies.lp.simplex.forwards import solve_forwards
from prs.strategies.lp.simplex.pricing import list_column
from prs.strategies.lp.simplex.sparse import add_at, nonzeros_of
from prs.strategies.lp.simplex.state import (
    BASIC,
    HIGH,
    LOW,
    Simplex,
    add_variable,
    bound_at,
    flip,
    is_movable,
    reduced_cost_of,
    set_bounds,
    suspect,
)

PERTURBATION = 1e-8
HARMLESS_COST = 2e-7  # a reduced cost this far on the wrong side causes no flip


@kernel
def list_core(simplex: Simplex) -> None:
    """Each basic variable goes to a bound, where it stays if it gets no pivot."""
    vertex, factor = simplex.vertex, simplex.factor
    factor.core_columns.clear()
    factor.tight_rows.clear()
    for variable in range(len(vertex.sides)):
        if vertex.sides[variable] == BASIC:
            vertex.sides[variable] = HIGH if vertex.fixed[variable] > 0 else LOW
            if variable < simplex.column_count:
                factor.core_columns.push(variable)
        elif variable >= simplex.column_count:
            factor.tight_rows.push(variable - simplex.column_count)


@kernel
def list_basics(simplex: Simplex) -> None:
    vertex, factor = simplex.vertex, simplex.factor
    for basic in vertex.basics:
        if basic.variable != NONE:
            simplex.weights[basic.variable] = basic.weight
    vertex.basics.resize(factor.size)
    for rank in range(factor.size):
        basic = vertex.basics[rank]
        if rank < factor.logical_count:
            basic.variable = simplex.column_count + factor.row_of_rank[rank]
        else:
            basic.variable = factor.core_columns[factor.elimination.pivots[rank - factor.logical_count].column]
        basic.value, basic.weight = 0.0, simplex.weights[basic.variable]
        vertex.sides[basic.variable] = BASIC


@kernel
def compute_duals(simplex: Simplex) -> None:
    """For the true costs, in `inverse_row`."""
    basics, factor = simplex.vertex.basics[:], simplex.factor
    for rank in range(factor.logical_count, len(basics)):
        if 0 <= basics[rank].variable < simplex.column_count:
            add_at(factor.work, rank, simplex.costs[basics[rank].variable])
    solve_backwards(factor, simplex.inverse_row, factor.logical_count)


@inline
def perturb(simplex: Simplex, variable: int) -> None:
    vertex = simplex.vertex
    if (vertex.sides[variable] * vertex.reduced_costs[variable] < PERTURBATION) & is_movable(vertex, variable):
        size = 1 + random_below(simplex.relaxation.search.engine.random, 1 << 20) / (1 << 20)
        vertex.reduced_costs[variable] = vertex.sides[variable] * PERTURBATION * size


@kernel
def perturb_all(simplex: Simplex) -> None:
    """Ties make the method stall, so no reduced cost stays near 0. It also keeps the next solution near this one."""
    for column in simplex.listed:
        perturb(simplex, column)
    for logical in range(simplex.column_count, len(simplex.vertex.sides)):
        perturb(simplex, logical)
    simplex.factor.steps += 2 * (len(simplex.listed) + simplex.factor.size)


@kernel
def compute_reduced_costs(simplex: Simplex) -> None:
    vertex, factor, reduced_costs = simplex.vertex, simplex.factor, simplex.vertex.reduced_costs[:]
    compute_duals(simplex)
    vertex.age = 0
    for variable in range(len(reduced_costs)):
        reduced_costs[variable] = 0.0
    for dual in nonzeros_of(simplex.inverse_row):
        reduced_costs[simplex.column_count + factor.row_of_rank[dual.index]] = -dual.value
    for variable in range(len(reduced_costs)):
        if is_movable(vertex, variable):
            if variable < simplex.column_count:
                reduced_costs[variable] = reduced_cost_of(simplex, variable)
            if vertex.sides[variable] * reduced_costs[variable] < -HARMLESS_COST:
                vertex.sides[variable] = -vertex.sides[variable]


@kernel
def follow_flips(simplex: Simplex) -> None:
    for rank in solve_forwards(simplex.factor, False):
        rates = simplex.factor.rates[rank]
        simplex.vertex.basics[rank].value -= rates.flips
        rates.flips = 0.0


@kernel
def compute_values(simplex: Simplex) -> None:
    vertex, objective = simplex.vertex, 0.0
    for variable in range(len(vertex.sides)):
        value = 0.0 if vertex.sides[variable] == BASIC else bound_at(simplex, variable, vertex.sides[variable])
        if value != 0.0:
            add_variable(simplex, variable, 0.0, value)
            objective += simplex.costs[variable] if variable < simplex.column_count else 0.0
    follow_flips(simplex)
    for basic in vertex.basics[simplex.factor.logical_count :]:
        objective += basic.value * simplex.costs[basic.variable]
    vertex.objective = objective


@kernel
def list_suspects(simplex: Simplex) -> None:
    """Also gives the basic variables their bounds."""
    basics, count = simplex.vertex.basics[:], 0
    for rank in range(len(basics)):
        if basics[rank].variable != NONE:
            basics[rank].is_suspect = False
            set_bounds(simplex, basics[rank])
            count = suspect(simplex.suspects, count, basics[rank], rank)
    simplex.suspect_count = count
    simplex.factor.steps += 4 * len(basics)


@kernel
def refactorise(simplex: Simplex, keeps_costs: bool) -> None:
    """The perturbation must last through a solve, or that might never end."""
    list_core(simplex)
    factorise(simplex.factor, simplex.columns)
    list_basics(simplex)
    if not keeps_costs or len(simplex.factor.elimination.pivots) < len(simplex.factor.core_columns):
        compute_reduced_costs(simplex)
        simplex.factor.steps += 3 * simplex.column_count
    compute_values(simplex)
    list_suspects(simplex)
    simplex.factor.steps += 3 * simplex.column_count + 12 * simplex.factor.size


@kernel
def refresh(simplex: Simplex) -> None:
    """From `sides`, which need not make a basis."""
    refactorise(simplex, False)
    simplex.is_interrupted = False


@kernel
def refix(simplex: Simplex, column: int, value: int) -> bool:
    """Give a column the engine's value. Returns whether that flipped it."""
    vertex, side = simplex.vertex, simplex.vertex.sides[column]
    is_stale, vertex.fixed[column] = vertex.fixed[column] != UNASSIGNED, value
    if side == BASIC or side == -value:
        return False
    if is_stale:
        vertex.reduced_costs[column] = reduced_cost_of(simplex, column)
    if value == UNASSIGNED and side * vertex.reduced_costs[column] >= -HARMLESS_COST:
        return False
    flip(simplex, column)
    return True


@kernel
def follow_trail(simplex: Simplex) -> int:
    """Take the bounds from the engine. Returns how many columns are free."""
    values, fixed, is_listed = simplex.relaxation.search.engine.values[:], simplex.vertex.fixed[:], simplex.is_listed[:]
    flips = free_count = 0
    for column in range(simplex.column_count):
        value = values[2 * column]
        free_count += value == UNASSIGNED
        if value != fixed[column]:
            flips += refix(simplex, column, value)
        if (value == UNASSIGNED) > is_listed[column]:
            list_column(simplex, column)
    if flips > 0:
        follow_flips(simplex)
    list_suspects(simplex)
    simplex.factor.steps += 2 * simplex.column_count
    return free_count
