"""Going back to an earlier basis: from a whole copy with its solution, or from the few numbers that name it."""

from prs.native import Int32, Span, Vector, copy_items, entry, kernel
from prs.propagate.engine import NONE
from prs.strategies.lp.simplex.refreshing import refresh
from prs.strategies.lp.simplex.state import BASIC, HIGH, LOW, Simplex, Vertex, count_work
from prs.strategies.lp.simplex.updating import undo_updates


@kernel
def copy_vertex(simplex: Simplex, target: Vertex, source: Vertex) -> None:
    target.basics.resize(len(source.basics))
    target.sides.resize(max(len(target.sides), len(source.sides)))
    target.fixed.resize(len(target.sides))
    target.reduced_costs.resize(len(target.sides))
    copy_items(target.basics, source.basics)
    copy_items(target.sides, source.sides)
    copy_items(target.fixed, source.fixed)
    copy_items(target.reduced_costs, source.reduced_costs)
    target.objective, target.age = source.objective, source.age
    simplex.factor.steps += 50 + 2 * len(source.basics) + len(source.sides) // 2


@entry
def save_vertex(simplex: Simplex, saved: Vertex) -> None:
    copy_vertex(simplex, saved, simplex.vertex)
    saved.version = simplex.factor.versions.last()


@kernel
def shares_factor(simplex: Simplex, saved: Vertex) -> bool:
    """Whether the factor has only gained updates since."""
    updates, versions = len(saved.basics) - simplex.factor.size, simplex.factor.versions[:]
    return 0 <= updates < len(versions) and versions[updates] == saved.version


@entry
def restore_vertex(simplex: Simplex, saved: Vertex) -> None:
    vertex, factor = simplex.vertex, simplex.factor
    copy_vertex(simplex, vertex, saved)
    simplex.is_interrupted = False
    if shares_factor(simplex, saved):
        undo_updates(factor, len(saved.basics) - factor.size)
        return
    for logical in range(len(saved.sides), len(vertex.sides)):
        vertex.sides[logical] = BASIC
    refresh(simplex)


@kernel
def name_basis(simplex: Simplex, saved: Vertex, names: Vector[Int32]) -> None:
    """Append the basic columns and the tight rows."""
    for basic in saved.basics:
        if basic.variable != NONE and basic.variable < simplex.column_count:
            names.push(basic.variable)
    for logical in range(simplex.column_count, len(saved.sides)):
        if saved.sides[logical] != BASIC:
            names.push(logical)


@kernel
def take_basis(simplex: Simplex, names: Span[Int32]) -> None:
    vertex, values = simplex.vertex, simplex.relaxation.search.engine.values[:]
    for column in range(simplex.column_count):
        vertex.fixed[column] = value = values[2 * column]
        vertex.sides[column] = -value if value != 0 else HIGH if vertex.sides[column] == HIGH else LOW
    for logical in range(simplex.column_count, len(vertex.sides)):
        vertex.sides[logical] = BASIC
    for variable in names:
        vertex.sides[variable] = BASIC if variable < simplex.column_count else HIGH
    refresh(simplex)
    count_work(simplex)
