"""Rows against the subtours that an objective makes tempting.

Positions that grow along each arc rule out subtours, but give the relaxation next to nothing. The rows that do, one for
each set of nodes (Dantzig, Fulkerson and Johnson 1954), are too many, so only some sets get theirs. That holds for a
circuit, and for order variables that the user wrote: chosen arcs along which integers grow have no cycle, so if each
node has at most one of them leaving it, a set holds fewer arcs than nodes.
"""

from collections.abc import Iterator

from prs.encode.encoder import IMPLIED, Comparison, Encoder, Guard, Tour
from prs.encode.linear import require
from prs.encode.sums import Integer, weighted
from prs.problem.packing import PACKED_ROW, unpack_rows
from prs.problem.rows import AT_MOST, EQUAL, Rows

FEWEST_NODES = 6
MOST_NODES = 200
DEPOT = -1  # a node that is in no set


def forbid_subtour(encoder: Encoder, tour: Tour, nodes: frozenset[int], inner: list[int]) -> None:
    """`inner` has the literals of the arcs between those nodes."""
    key = (tour.guard, len(nodes), *inner)
    if len(inner) >= len(nodes) and not tour.visited <= nodes and key not in encoder.subtours:
        require(encoder, weighted([(1, literal) for literal in inner], 1 - len(nodes)), AT_MOST, tour.guard)
        encoder.subtours.add(key)


def forbid_tempting_subtours(encoder: Encoder, costs: dict[int, int]) -> None:
    """The costs are those of positive literals."""
    is_climbing_priced = any(literal & ~1 in costs for literal in encoder.climbs)
    for tour in [*encoder.tours, _tour_by_order(encoder)] if is_climbing_priced else encoder.tours:
        if FEWEST_NODES <= tour.node_count <= MOST_NODES and any(arc[2] & ~1 in costs for arc in tour.arcs):
            from prs.encode.separation import tempting_sets  # it imports HiGHS

            for nodes in tempting_sets(tour, costs):
                forbid_subtour(encoder, tour, nodes, [x for tail, head, x in tour.arcs if {tail, head} <= nodes])


def climbs_of(comparison: Comparison) -> Iterator[tuple[int, tuple[Integer, Integer]]]:
    """Literals each of which makes one integer exceed another, with the lesser and the greater."""
    total, excuses = comparison.total, comparison.guard.literals
    if len(total.integers) == 2 and not sum(total.integers.values()):
        lesser, greater = sorted(total.integers, key=total.integers.__getitem__)
        most = total.constant + sum([weight for weight in total.literals.values() if weight > 0])
        if len(excuses) == 1 and most < 0:
            yield excuses[0] ^ 1, (lesser, greater)
        for literal, weight in total.literals.items() if not excuses else ():
            if most < abs(weight):
                yield literal ^ (weight > 0), (lesser, greater)


def _tour_by_order(encoder: Encoder) -> Tour:
    choices = [choice for choice in _choices(encoder.problem.rows) if not encoder.climbs.keys().isdisjoint(choice)]
    exits: dict[Integer, set[int]] = {}
    for literal, (lesser, _) in encoder.climbs.items():
        exits.setdefault(lesser, set()).add(literal)
    sets = [set(choice) for choice in choices] if len(exits) <= MOST_NODES else []
    places = {x: place for place, x in enumerate(x for x in exits if any(exits[x] <= choice for choice in sets))}
    arcs = [(places[x], places[y], each) for each, (x, y) in encoder.climbs.items() if x in places and y in places]
    return Tour(len(places), arcs, choices, {DEPOT}, Guard(IMPLIED))


def _choices(rows: Rows) -> Iterator[list[int]]:
    """Literals of which a row says that exactly one holds."""
    heads = enumerate(PACKED_ROW.iter_unpack(rows.packed.rows.raw()))
    for row in unpack_rows(
        rows, [index for index, (_, bound, _, relation) in heads if (relation, bound) == (EQUAL, 1)]
    ):
        if all(weight == 1 for weight, _ in row.terms):
            yield [literal for _, literal in row.terms]
