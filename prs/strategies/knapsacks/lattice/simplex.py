"""A primal simplex method for the slices of a small polytope, in floats.

A slice keeps one point and a full set of edges from it. Both give a number for each form (a bounded linear function)
and then for each coordinate that is still free. Along an edge its holder grows by one and the other holders stay.
"""

from prs.native import Span, Struct, Vector, copy_items, inline, kernel
from prs.strategies.knapsacks.lattice.reduction import add_scaled

NEGLIGIBLE = 1e-11
PIVOTS_PER_FORM = 10
SURELY_SHORT = 0.98
LONGEST = 1e6


class Slice(Struct):
    dimension: int
    point: Vector[float]
    edges: Vector[float]
    holders: Vector[int]
    sides: Vector[int]  # by edge: 1 if its holder is at its upper bound, -1 at its lower bound, else 0
    lengths: Vector[float]  # by edge: an estimate of its square (Harris 1973)


class Polytope(Struct):
    lower: Vector[float]  # by form
    upper: Vector[float]
    work: int


@inline
def edge_of(part: Slice, edge: int) -> Span[float]:
    return part.edges[edge * len(part.point) : (edge + 1) * len(part.point)]


@kernel
def shape_slice(part: Slice, form_count: int, dimension: int) -> None:
    part.dimension = dimension
    part.point.resize(form_count + dimension)
    part.edges.resize(dimension * (form_count + dimension))
    part.holders.resize(dimension)
    part.sides.resize(dimension)
    for _ in range(dimension):
        part.lengths.push(1.0)


@inline
def steepest_edge(part: Slice, place: int, direction: int) -> int:
    """Among those that lead into the polytope; -1 if none helps."""
    best, best_square, best_length, size = -1, 0.0, 1.0, len(part.point)
    for edge in range(part.dimension):
        rate, side = part.edges[edge * size + place] * direction, part.sides[edge]
        rate = abs(rate) if side == 0 else -side * rate
        if (rate > NEGLIGIBLE) & (rate * rate * best_length > best_square * part.lengths[edge]):
            best, best_square, best_length = edge, rate * rate, part.lengths[edge]
    return best


@inline
def round_down(number: float) -> int:
    return int(number) - (int(number) > number)


@inline
def is_last_whole_value(polytope: Polytope, part: Slice, place: int, direction: int) -> bool:
    """Whether the next one is out of reach even if every holder could go to its better bound."""
    reached, size = direction * part.point[place], len(part.point)
    room = round_down(reached) + SURELY_SHORT - reached
    for edge in range(part.dimension):
        rate, holder = part.edges[edge * size + place] * direction, part.holders[edge]
        if holder >= len(polytope.lower):
            return False
        room -= max(
            rate * (polytope.upper[holder] - part.point[holder]), rate * (polytope.lower[holder] - part.point[holder])
        )
        if not room > 0:
            return False
    return True


@inline
def first_blocker(polytope: Polytope, point: Span[float], edge: Span[float], step: float) -> tuple[int, float]:
    """The form that first stops a step of that signed length, or -1, and the step that is left."""
    blocker, lower, upper = -1, polytope.lower[:], polytope.upper[:]
    for form in range(len(lower)):
        reached = point[form] + step * edge[form]
        if ((reached > upper[form]) | (reached < lower[form])) and abs(edge[form]) > NEGLIGIBLE:
            allowed = ((upper[form] if step * edge[form] > 0 else lower[form]) - point[form]) / edge[form]
            if allowed * step <= 0:
                return form, 0.0
            if abs(allowed) < abs(step):
                blocker, step = form, allowed
    return blocker, step


@kernel
def change_holder(part: Slice, edge: int, holder: int) -> None:
    chosen = edge_of(part, edge)
    inverse = 1.0 / chosen[holder]
    for place in range(len(chosen)):
        chosen[place] *= inverse
    chosen[holder], part.holders[edge] = 1.0, holder
    length = part.lengths[edge] = min(LONGEST, max(1.0, part.lengths[edge] * inverse * inverse))
    for other in range(part.dimension):
        changed = edge_of(part, other)
        if other != edge:
            part.lengths[other] = max(part.lengths[other], length * changed[holder] * changed[holder])
            add_scaled(changed, chosen, -changed[holder])


@kernel
def move_towards(polytope: Polytope, part: Slice, place: int, value: float, is_rough: bool) -> bool:
    """Bring one number of the point to a value. If it cannot get there, the edges show why.

    A rough move also stops once it has passed the last whole number that it can reach.
    """
    point, direction = part.point[:], 1 if value > part.point[place] else -1
    for _ in range(PIVOTS_PER_FORM * len(point)):
        edge = steepest_edge(part, place, direction)
        if edge < 0 or (is_rough and is_last_whole_value(polytope, part, place, direction)):
            return False
        along = edge_of(part, edge)
        wanted = (value - point[place]) / along[place]
        blocker, step = first_blocker(polytope, point, along, wanted)
        add_scaled(point, along, step)
        polytope.work += 4 + len(point) // 8
        if blocker < 0:
            part.sides[edge] = 0
            return True
        part.sides[edge] = 1 if wanted * along[blocker] > 0 else -1
        if blocker != part.holders[edge]:
            change_holder(part, edge, blocker)
            polytope.work += len(part.edges) // 48
    return False


@kernel
def cut_slice(polytope: Polytope, part: Slice, child: Slice) -> None:
    """The child is where the last coordinate stays as it is at the point."""
    last, dropped, best_rate = len(part.point) - 1, 0, 0.0
    for edge in range(part.dimension):
        rate = abs(edge_of(part, edge)[last]) * (100.0 if part.sides[edge] == 0 else 1.0)
        if rate > best_rate:
            dropped, best_rate = edge, rate
    pivot = edge_of(part, dropped)
    copy_items(child.point, part.point[:last])
    for kept in range(child.dimension):
        edge = kept + (kept >= dropped)
        source, target = edge_of(part, edge), edge_of(child, kept)
        copy_items(target, source[:last])
        if best_rate > 0:
            add_scaled(target, pivot, -source[last] / pivot[last])
        child.holders[kept], child.sides[kept] = part.holders[edge], part.sides[edge]
        child.lengths[kept] = 1.0
    polytope.work += 4 + len(part.edges) // 32
