"""The states of a knapsack, one item at a time (Nemhauser and Ullmann 1969; Pisinger 1997).

A state is what some flips of the items so far add to the weight, cost and count of a first choice. It is dropped if a
bound shows that it leads to nothing within the limit, or if another with its count has no less weight at no more cost.
A layer is sorted by count and then by falling weight, so the next one is a merge of two copies.
"""

from prs.native import Int32, Struct, Vector, copy_items, entry, inline

TOO_COSTLY, TOO_LIGHT = -1, -2  # the fates of the states that one of the two bounds drops


class State(Struct):
    """Python reads a layer of them as plain numbers, in this order."""

    weight: int
    cost: int
    count: int


class Bound(Struct):
    """It drops a state if `per_cost * (cost - limit) - per_weight * weight - per_count * count > allowance`."""

    per_cost: int
    per_weight: int
    per_count: int
    allowance: int


class Layers(Struct):
    need: int  # of weight
    limit: int  # of cost; it falls with each solution
    item: State  # what the next flip adds
    for_heavy: Bound
    for_light: Bound
    states: Vector[State]
    following: Vector[State]
    # An arc is twice the place of a state in its layer, plus 1 with a flip.
    arcs: Vector[Int32]  # that lead to the states of all layers
    starts: Vector[int]  # in the arcs, by item
    best_arc: int
    best_item: int  # the last that the best solution may flip on its arcs
    best_partner: int  # a later item that it flips, or 0
    keeps_fates: bool
    fates: Vector[int]  # by arc: the place of a state that is at least as good, or why there is none


@inline
def is_dropped(bound: Bound, excess: int, weight: int, count: int) -> bool:
    return bound.per_cost * excess - bound.per_weight * weight - bound.per_count * count > bound.allowance


@inline
def comes_first(plain: State, flipped: State, item: State) -> bool:
    if plain.count != flipped.count + item.count:
        return plain.count < flipped.count + item.count
    if plain.weight != flipped.weight + item.weight:
        return plain.weight > flipped.weight + item.weight
    return plain.cost <= flipped.cost + item.cost


@inline
def follow_arc(layers: Layers, arc: int) -> int:
    """Returns its fate."""
    source, item, flip, following = layers.states[arc >> 1], layers.item, arc & 1, layers.following
    weight, cost = source.weight + flip * item.weight, source.cost + flip * item.cost
    count = source.count + flip * item.count
    if weight >= layers.need and cost <= layers.limit:
        layers.limit, layers.best_arc, layers.best_item = cost - 1, arc, len(layers.starts) - 1
        layers.best_partner = 0
    if is_dropped(layers.for_heavy, cost - layers.limit, weight, count):
        return TOO_COSTLY
    if is_dropped(layers.for_light, cost - layers.limit, weight, count):
        return TOO_LIGHT
    if len(following) == 0 or following.last().count != count or following.last().cost > cost:
        state = following.push_new()
        state.weight, state.cost, state.count = weight, cost, count
        layers.arcs.push(arc)
    return len(following) - 1


@entry
def add_layer(layers: Layers) -> None:
    states, plain, flipped = layers.states[:], 0, 0
    layers.starts.push(len(layers.arcs))
    layers.following.clear()
    if layers.keeps_fates:
        layers.fates.resize(2 * len(states))
    for _ in range(2 * len(states)):
        if flipped == len(states) or (plain < len(states) and comes_first(states[plain], states[flipped], layers.item)):
            arc, plain = 2 * plain, plain + 1
        else:
            arc, flipped = 2 * flipped + 1, flipped + 1
        fate = follow_arc(layers, arc)
        if layers.keeps_fates:
            layers.fates[arc] = fate
    layers.states.resize(len(layers.following))
    copy_items(layers.states, layers.following)
